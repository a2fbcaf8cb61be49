/* exported difference, digest, toBase64, counted */

/**
 * Describes a change of text as one range that was replaced.
 * @type {(before: string, after: string) => {at: number, removed: number, added: number}}
 */
function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let at = 0;
  while (at < shorter && before[at] === after[at]) at++;
  let tail = 0;
  while (at + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { at, removed: before.length - at - tail, added: after.length - at - tail };
}

/**
 * FNV-1a. It is part of the stored formats. The browser's own hashes need HTTPS.
 * @param {string} text
 */
function digest(text) {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(16);
}

/** @param {Uint8Array} bytes */
function toBase64(bytes) {
  const chunk = 8192; // a call can take only so many arguments
  let text = "";
  for (let at = 0; at < bytes.length; at += chunk) {
    text += String.fromCharCode(...bytes.subarray(at, at + chunk));
  }
  return btoa(text);
}

/** @type {(count: number, noun: string) => string} */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
