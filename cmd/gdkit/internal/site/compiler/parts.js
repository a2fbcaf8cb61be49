/* exported unpack, release */

/** @type {{indexOf: Uint16Array, short: number} | undefined} */
let alphabet;

/** The alphabet of encoding.go: each character's index, and how many of them hold only 15 bits. */
function newAlphabet() {
  const isLineEnd = (/** @type {number} */ byte) => byte === 10 || byte === 13;
  const indexOf = new Uint16Array(1 << 16);
  let size = 0;
  for (let c = 0; c < 1 << 16; c++) {
    const isSurrogate = c >= 0xd800 && c <= 0xdfff;
    const isQuoteOrBackslash = c === 0x22 || c === 0x5c;
    const hasLineEnd = isLineEnd(c & 255) || isLineEnd(c >> 8);
    if (!isSurrogate && !isQuoteOrBackslash && !hasLineEnd) indexOf[c] = size++;
  }
  return { indexOf, short: (1 << 16) - size };
}

/**
 * Undoes what encoding.go did.
 * @param {{length: number, text: string}} delivered
 * @returns {Bytes}
 */
function decode({ length, text }) {
  alphabet ??= newAlphabet();
  const { indexOf, short } = alphabet;
  const bytes = new Uint8Array(length);
  let written = 0;
  let bits = 0;
  let bitCount = 0; // how many of the low bits are not written yet
  for (let i = 0; i < text.length; i++) {
    const index = indexOf[text.charCodeAt(i)];
    if (index < short) {
      bits = (bits << 15) | index;
      bitCount += 15;
    } else {
      bits = (bits << 16) | (index + short);
      bitCount += 16;
    }
    while (bitCount >= 8) {
      bitCount -= 8;
      bytes[written++] = bits >> bitCount;
    }
  }
  return bytes;
}

/**
 * Returns the content of a part.
 * @param {{length: number, text: string}} delivered
 * @returns {Promise<Bytes>}
 */
async function unpack(delivered) {
  const zipped = decode(delivered);
  const { length } = zipped;
  const gunzip = new DecompressionStream("gzip");
  const writer = gunzip.writable.getWriter();
  writer.write(zipped).then(() => writer.close()).catch(() => {}); // reading reports the error

  // A gzip stream ends with the size of its content. Knowing it saves a copy.
  const size = new DataView(zipped.buffer).getUint32(length - 4, true);
  const bytes = new Uint8Array(size);
  const reader = gunzip.readable.getReader();
  let written = 0;
  for (;;) {
    const chunk = await reader.read();
    if (chunk.done) break;
    bytes.set(chunk.value, written);
    written += chunk.value.length;
  }
  release(zipped);
  return bytes;
}

/**
 * Frees memory now, where the browser can. Left to the garbage collector, it would still be held
 * when the linker needs it.
 * @param {Bytes} bytes
 */
function release(bytes) {
  bytes.buffer.transfer?.(0);
}
