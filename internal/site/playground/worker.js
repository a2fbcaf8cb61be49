/* global Go, gdkitScene */
// The solver runs in a worker, so that no formula can freeze the page.

/** @param {string} packed the WebAssembly, gzipped, in base64 */
async function load(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(await new Response(unpacked).arrayBuffer(), go.importObject);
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
