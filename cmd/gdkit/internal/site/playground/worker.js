/* global Go, gdkitScene, unpackBase64 */
// The solver runs in a worker, so that no formula can freeze the page.

/** @param {string} packed the WebAssembly, gzipped, in base64 */
async function load(packed) {
  const go = new Go();
  const wasm = await unpackBase64(packed).arrayBuffer();
  const { instance } = await WebAssembly.instantiate(wasm, go.importObject);
  go.run(instance);
}

/** @type {Promise<void> | undefined} */
let loaded;

self.onmessage = async ({ data }) => {
  try {
    loaded ??= load(data.solver);
    await loaded;
    const scene = JSON.parse(gdkitScene(data.fragment, data.withBackdrop));
    self.postMessage({ scene });
  } catch (error) {
    self.postMessage({ error: String(error) });
  }
};
