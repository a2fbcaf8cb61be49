/* exported unpack, release */

/**
 * Undoes what part.go did.
 * @param {{length: number, text: string}} delivered
 * @returns {Promise<Bytes>}
 */
async function unpack({ length, text }) {
  const tilde = 0x7e, zipped = new Uint8Array(length);
  for (let i = 0, at = 0; at < length; at += 2) {
    let pair = text.charCodeAt(i++);
    if (pair === tilde) pair = text.charCodeAt(i++) ^ 0x4000;
    zipped[at] = pair;
    zipped[at + 1] = pair >> 8;
  }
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
