/* global edits, versions, items, database, digest */
/* exported mergeEdit, isNoOlder, isTaken, otherHandouts, takeFrom */

/**
 * Brings in an edit from elsewhere. Whichever code does not end up in the cell becomes an earlier version.
 * @param {string} handout
 * @param {Edit} incoming
 * @param {(incoming: Edit, present: Edit) => boolean} wins
 * @returns {string | undefined} the item, if it was written
 */
function mergeEdit(handout, incoming, wins) {
  if (incoming.undo) versions.save(handout, { ...incoming, source: incoming.undo.source });
  const present = edits.place([incoming], edits.of(handout)).placed.get(incoming);
  if (!present) return edits.keep(handout, incoming);
  if (present.edit.source === incoming.source) {
    return edits.keep(handout, { ...present.edit, solved: present.edit.solved || incoming.solved }, present.item);
  }
  if (incoming.source !== incoming.original && wins(incoming, present.edit)) {
    versions.save(handout, present.edit);
    return edits.keep(handout, incoming, present.item);
  }
  versions.save(handout, incoming);
}

/** @type {(incoming: Edit, present: Edit) => boolean} */
function isNoOlder(incoming, present) {
  return (incoming.time ?? 0) >= (present.time ?? 0);
}

/**
 * The item that says that an edit has been copied. The edit itself stays, for a page that still reads it.
 * @type {(stored: StoredEdit, handout: string) => string}
 */
function takenMark({ item, edit }, handout) {
  return `gdkit-taken/1/${digest(item + JSON.stringify(edit))}#${handout}`;
}

/** @type {(stored: StoredEdit, handout?: string) => boolean} by that handout, or by any */
function isTaken(stored, handout = "") {
  return items.names(takenMark(stored, handout)).length > 0;
}

/**
 * Finds work on this page that is kept under another identity: by an earlier release, which went by
 * the address, or before the notebook was renamed or retitled. What is surest comes last.
 * @param {Here} here
 * @param {Cell[]} cells
 * @returns {OtherHandout[]}
 */
function otherHandouts(here, cells) {
  // Any page has the reader's own cell, so only another shows that it is the same handout.
  const handedOut = cells.filter((cell) => cell.keys[0] !== "own");
  const others = Map.groupBy(edits.all().filter(({ handout }) => handout !== here.handout), ({ handout }) => handout);
  const found = [...others].flatMap(([handout, all]) => {
    const byAddress = handout.startsWith("address:");
    const sameName = all.some(({ edit }) => edit.name === here.name);
    const samePlace = all.some(({ edit }) => edit.path === here.path) && (sameName || byAddress);
    const sameCode = edits.place(handedOut, all).placed.size > 0;
    const sameCodeAndProse = all.some(({ edit }) => handedOut.some((cell) => cell.keys[0] === edit.keys[0]));

    const isSure = samePlace || byAddress && sameName && sameCodeAndProse;
    const isLikely = sameCodeAndProse || sameName && (sameCode || byAddress);
    const stored = isSure || isLikely ? all.filter((s) => !isTaken(s, here.handout)) : [];
    return stored.length ? [{ handout, stored, isSure, samePlace }] : [];
  });
  // Of Moodle's addresses, the one with the highest revision number is the latest.
  return found.sort((a, b) => Number(a.samePlace) - Number(b.samePlace) ||
    a.handout.localeCompare(b.handout, "en", { numeric: true }));
}

/**
 * Copies that work to this handout. The edits are there at once, and the rest when the promise is fulfilled.
 * @type {(other: OtherHandout, handout: string) => Promise<void>}
 */
async function takeFrom(other, handout) {
  for (const stored of other.stored) {
    if (!edits.isUnkept(mergeEdit(handout, stored.edit, isNoOlder))) items.set(takenMark(stored, handout), "");
  }
  for (const version of await versions.of(other.handout)) await versions.adopt({ ...version, handout });
  const present = new Set((await database.values("files", handout)).map(({ name }) => name));
  for (const file of await database.values("files", other.handout)) {
    if (!present.has(file.name)) await database.set("files", [handout, file.name], { ...file, handout });
  }
}
