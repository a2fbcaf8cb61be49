/* exported withMemory */

/**
 * Returns a WebAssembly program with other limits on its memory. A large initial size is cheap,
 * since growing takes time and memory that is never touched costs nothing. At the maximum, Go
 * reports where it ran out, and the browser does not close the tab.
 * @param {Bytes} wasm
 * @param {{initial: number, maximum: number}} megabytes
 * @returns {Bytes}
 */
function withMemory(wasm, { initial, maximum }) {
  const headerLength = 8;
  const memorySection = 5;
  const pagesInAMegabyte = 16;
  let offset = headerLength;

  // WebAssembly writes numbers in LEB128: seven bits to a byte, whose top bit says that more follow.
  function readNumber() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = wasm[offset++];
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }
  /** @type {(n: number) => number[]} */
  const encodeNumber = (n) => n < 128 ? [n] : [n & 127 | 128, ...encodeNumber(n >> 7)];

  /** Reads the memory section, and returns the one that replaces it. */
  function newSection() {
    offset += 2; // there is one memory, and it has no maximum
    const neededPages = readNumber();
    /** @param {number} size in megabytes */
    const encodeSize = (size) => encodeNumber(Math.max(neededPages, size * pagesInAMegabyte));
    const memoryCount = 1;
    const hasMaximum = 1;
    const content = [memoryCount, hasMaximum, ...encodeSize(initial), ...encodeSize(maximum)];
    return [memorySection, content.length, ...content];
  }

  while (offset < wasm.length) {
    const start = offset;
    const id = wasm[offset++];
    const length = readNumber();
    const end = offset + length;
    if (id === memorySection) {
      const section = newSection();
      const changed = new Uint8Array(wasm.length - (end - start) + section.length);
      changed.set(wasm.subarray(0, start));
      changed.set(section, start);
      changed.set(wasm.subarray(end), start + section.length);
      return changed;
    }
    offset = end;
  }
  throw new Error("The program has no memory section.");
}
