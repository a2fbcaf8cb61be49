/* global edits, versions, items, database, digest */
/* exported mergeEdit, alwaysWins, isNoOlder, isCopied, otherHandouts, copyWork */

/**
 * Brings in an edit from elsewhere. Whichever code does not end up in the cell becomes an earlier
 * version.
 * @param {string} handout
 * @param {Edit} incoming
 * @param {(incoming: Edit, present: Edit) => boolean} wins
 * @returns {string | undefined} the item, if it was written
 */
function mergeEdit(handout, incoming, wins) {
  if (incoming.undo) versions.save(handout, { ...incoming, source: incoming.undo.source });
  const present = edits.match([incoming], edits.of(handout)).matched.get(incoming);
  if (!present) return edits.save(handout, incoming);
  if (present.edit.source === incoming.source) {
    const solved = present.edit.solved || incoming.solved;
    return edits.save(handout, { ...present.edit, solved }, present.item);
  }
  if (incoming.source !== incoming.original && wins(incoming, present.edit)) {
    versions.save(handout, present.edit);
    return edits.save(handout, incoming, present.item);
  }
  versions.save(handout, incoming);
}

function alwaysWins() {
  return true;
}

/** @type {(incoming: Edit, present: Edit) => boolean} */
function isNoOlder(incoming, present) {
  return (incoming.time ?? 0) >= (present.time ?? 0);
}

/**
 * Returns the item that says that an edit has been copied to a handout. The edit itself stays, for
 * a page that still reads it.
 * @type {(stored: StoredEdit, handout: string) => string}
 */
function copiedMarker({ item, edit }, handout) {
  return `gdkit-taken/1/${digest(item + JSON.stringify(edit))}#${handout}`;
}

/** @type {(stored: StoredEdit, handout?: string) => boolean} to that handout, or to any */
function isCopied(stored, handout = "") {
  return items.names(copiedMarker(stored, handout)).length > 0;
}

/**
 * Says how likely it is that the edits of another handout were made on this page.
 * @param {string} handout the other's identity
 * @param {StoredEdit[]} stored the other's edits
 * @param {Here} here
 * @param {Cell[]} cells
 */
function compareHandout(handout, stored, here, cells) {
  // Any page has the reader's own cell, so only another shows that it is the same handout.
  const handedOut = cells.filter((cell) => cell.keys[0] !== "own");
  const firstKeys = new Set(handedOut.map((cell) => cell.keys[0]));

  const byAddress = handout.startsWith("address:");
  const sameName = stored.some(({ edit }) => edit.name === here.name);
  const samePath = stored.some(({ edit }) => edit.path === here.path);
  const sameCode = edits.match(handedOut, stored).matched.size > 0;
  const sameCodeAndProse = stored.some(({ edit }) => firstKeys.has(edit.keys[0]));

  const samePlace = samePath && (sameName || byAddress);
  const isCertain = samePlace || (byAddress && sameName && sameCodeAndProse);
  const isLikely = sameCodeAndProse || (sameName && (sameCode || byAddress));
  return { samePlace, isCertain, isLikely };
}

/**
 * Finds work on this page that is stored under another identity: by an earlier release, which went
 * by the address, or before the notebook was renamed or retitled. The best match comes last.
 * @param {Here} here
 * @param {Cell[]} cells
 * @returns {OtherHandout[]}
 */
function otherHandouts(here, cells) {
  const elsewhere = edits.all().filter(({ handout }) => handout !== here.handout);
  const found = [];
  for (const [handout, all] of Map.groupBy(elsewhere, (stored) => stored.handout)) {
    const { samePlace, isCertain, isLikely } = compareHandout(handout, all, here, cells);
    if (!isCertain && !isLikely) continue;
    const stored = all.filter((one) => !isCopied(one, here.handout));
    if (stored.length) found.push({ handout, stored, isCertain, samePlace });
  }
  return found.sort((a, b) => {
    const byPlace = Number(a.samePlace) - Number(b.samePlace);
    // Of Moodle's addresses, the one with the highest revision number is the latest.
    return byPlace || a.handout.localeCompare(b.handout, "en", { numeric: true });
  });
}

/**
 * Copies another handout's work to this one. The edits are there at once, and the versions and
 * files when the promise is fulfilled.
 * @type {(other: OtherHandout, handout: string) => Promise<void>}
 */
async function copyWork(other, handout) {
  for (const stored of other.stored) {
    const item = mergeEdit(handout, stored.edit, isNoOlder);
    if (!edits.isUnsaved(item)) items.set(copiedMarker(stored, handout), "");
  }
  for (const version of await versions.of(other.handout)) {
    await versions.add({ ...version, handout });
  }
  const ownFiles = await database.values("files", handout);
  const ownNames = new Set(ownFiles.map(({ name }) => name));
  for (const file of await database.values("files", other.handout)) {
    if (ownNames.has(file.name)) continue;
    await database.set("files", [handout, file.name], { ...file, handout });
  }
}
