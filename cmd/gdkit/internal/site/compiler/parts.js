/* exported unpack, release */

/** @type {{indexOf: Uint16Array, short: number} | undefined} */
let alphabet;

/** The alphabet of encoding.go: each character's place in it, and how many characters hold only 15 bits. */
function newAlphabet() {
  const isLineEnd = (/** @type {number} */ byte) => byte === 10 || byte === 13;
  const indexOf = new Uint16Array(1 << 16);
  let size = 0;
  for (let c = 0; c < 1 << 16; c++) {
    const isSurrogate = c >= 0xd800 && c <= 0xdfff, isQuoteOrBackslash = c === 0x22 || c === 0x5c;
    if (!isSurrogate && !isQuoteOrBackslash && !isLineEnd(c & 255) && !isLineEnd(c >> 8)) indexOf[c] = size++;
  }
  return { indexOf, short: (1 << 16) - size };
}

/**
 * Undoes what encoding.go did.
 * @param {{length: number, text: string}} delivered
 * @returns {Bytes}
 */
function decode({ length, text }) {
  const { indexOf, short } = alphabet ??= newAlphabet();
  const bytes = new Uint8Array(length);
  let bits = 0, held = 0, at = 0;
  for (let i = 0; i < text.length; i++) {
    const index = indexOf[text.charCodeAt(i)];
    bits = index < short ? bits << 15 | index : bits << 16 | index + short;
    held += index < short ? 15 : 16;
    while (held >= 8) {
      held -= 8;
      bytes[at++] = bits >> held;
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
  const zipped = decode(delivered), { length } = zipped;
  const gunzip = new DecompressionStream("gzip"), writer = gunzip.writable.getWriter();
  writer.write(zipped).then(() => writer.close()).catch(() => {}); // the reader reports it
  // A gzip stream ends with the size of its content. Knowing it spares a copy.
  const bytes = new Uint8Array(new DataView(zipped.buffer).getUint32(length - 4, true)), reader = gunzip.readable.getReader();
  for (let at = 0, next; !(next = await reader.read()).done; at += next.value.length) bytes.set(next.value, at);
  release(zipped);
  return bytes;
}

/**
 * Gives memory back now, where the browser can. Left to the collector, it would still be held when the linker needs it.
 * @param {Bytes} bytes
 */
function release(bytes) {
  bytes.buffer.transfer?.(0);
}
