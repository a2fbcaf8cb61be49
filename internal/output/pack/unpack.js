/* exported unpackBase64 */

/** @param {string} base64 */
function fromBase64(base64) {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

/** @param {string} packed gzipped, in base64 */
function unpackBase64(packed) {
  const zipped = new Blob([fromBase64(packed)]);
  return new Response(zipped.stream().pipeThrough(new DecompressionStream("gzip")));
}
