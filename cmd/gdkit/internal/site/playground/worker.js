/* global Go, gdkitScene, unpackBase64 */
// The solver runs in a worker, so that no formula can freeze the page.

/** @param {string} packed the WebAssembly, gzipped, in base64 */
async function load(packed) {
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(await unpackBase64(packed).arrayBuffer(), go.importObject);
  go.run(instance);
}

/** @type {Promise<void> | undefined} */
let loaded;

self.onmessage = async ({ data }) => {
  try {
    await (loaded ??= load(data.solver));
    self.postMessage({ scene: JSON.parse(gdkitScene(data.fragment, data.withBackdrop)) });
  } catch (error) {
    self.postMessage({ error: String(error) });
  }
};
