/* exported withMemory */

/**
 * Sets the sizes of a WebAssembly program's memory. Each time that it grows costs time, and what is not touched
 * costs nothing. At the maximum Go reports where it ran out, and the browser does not lose the tab.
 * @param {Bytes} wasm
 * @param {{first: number, most: number}} megabytes
 * @returns {Bytes}
 */
function withMemory(wasm, { first, most }) {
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
      const least = readNumber(), limits = [1, 1, ...[first, most].flatMap((size) => number(Math.max(least, size * pagesInAMegabyte)))];
      const section = [id, limits.length, ...limits], limited = new Uint8Array(wasm.length - (to - from) + section.length);
      limited.set(wasm.subarray(0, from));
      limited.set(section, from);
      limited.set(wasm.subarray(to), from + section.length);
      return limited;
    }
    at = to;
  }
  throw new Error("The program has no memory section.");
}
