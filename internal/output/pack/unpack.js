/* exported unpackBase64 */

/** @param {string} packed gzipped, in base64 */
function unpackBase64(packed) {
  const text = atob(packed), bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}
