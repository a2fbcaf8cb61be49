/* exported unpack, withMemoryLimit */

/**
 * Undoes what part.go did.
 * @param {{length: number, text: string}} delivered
 * @returns {Promise<Bytes>}
 */
async function unpack({ length, text }) {
  const zipped = new Uint8Array(length);
  for (let i = 0, at = 0, bits = 0, count = 0; at < length; at++) {
    if (count < 8) {
      bits = (bits << 15) | (text.charCodeAt(i++) - 0x4000);
      count += 15;
    }
    zipped[at] = bits >> (count -= 8);
  }
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Gives a WebAssembly program's memory a maximum. Go then reports where it ran out, and the browser does not lose the tab.
 * @param {Bytes} wasm
 * @param {number} megabytes
 * @returns {Bytes}
 */
function withMemoryLimit(wasm, megabytes) {
  const memorySection = 5, pagesInAMegabyte = 16;
  let at = 8;
  function readNumber() {
    for (let value = 0, scale = 1; ; scale *= 128) {
      value += (wasm[at] & 127) * scale;
      if (!(wasm[at++] & 128)) return value;
    }
  }
  /** @type {(n: number) => number[]} */
  const number = (n) => n < 128 ? [n] : [n & 127 | 128, ...number(n >> 7)];

  while (at < wasm.length) {
    const from = at, id = wasm[at++], to = readNumber() + at;
    if (id === memorySection) {
      at += 2; // there is one memory, and it has no maximum
      const least = readNumber(), limits = [1, 1, ...number(least), ...number(Math.max(least, megabytes * pagesInAMegabyte))];
      const section = [id, limits.length, ...limits], limited = new Uint8Array(wasm.length - (to - from) + section.length);
      limited.set(wasm.subarray(0, from));
      limited.set(section, from);
      limited.set(wasm.subarray(to), from + section.length);
      return limited;
    }
    at = to;
  }
  return wasm;
}
