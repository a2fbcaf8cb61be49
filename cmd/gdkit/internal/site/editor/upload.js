/* global digest, counted, mergeEdit, notebookOf, unpackingComment, asideHeading */
/* exported openNotebook */

/** @param {NotebookCell} cell */
const sourceOf = (cell) => [cell.source].flat().join("").replaceAll("\r\n", "\n");

/**
 * Describes each code cell by where it stands: beneath which of the shared prose, and how far beneath it.
 * @param {NotebookCell[]} cells
 * @param {Set<string>} shared
 */
function positions(cells, shared) {
  let prose = "", rank = 0;
  return cells.flatMap((cell, index) => {
    const source = sourceOf(cell);
    if (source.startsWith(unpackingComment)) return [];
    if (cell.cell_type === "code") return [{ cell, source, index, prose, rank: rank++ }];
    if (shared.has(source)) [prose, rank] = [source, 0];
    return [];
  });
}

/**
 * Puts the code of a notebook back into the page's cells. Code that has no cell is shown at the top.
 * @param {{file: string, theirs: NotebookCell[]}} notebook
 * @param {{settings: Settings, here: Here, cells: Cell[]}} page
 * @returns {Promise<string>} what to tell the reader
 */
async function openNotebook({ file, theirs }, { settings, here, cells }) {
  const ours = (await notebookOf(settings)).cells;
  const telling = new Set(ours.filter((cell) => !cell.metadata?.tags?.includes("setup")).map(sourceOf));
  const shared = new Set(theirs.map(sourceOf).filter((source) => source.trim() && telling.has(source)));
  const marks = theirs.flatMap((cell) => cell.metadata?.gdkit ?? []);
  if (marks.some((mark) => mark.version > 1)) throw new Error("it was saved by a later version of these pages.");
  if (!shared.size && !marks.some((mark) => mark.handout === here.handout) && file !== here.name + ".ipynb") {
    throw new Error("it is not this handout's notebook. Open it on its own page.");
  }

  const ourCode = positions(ours, shared), theirCode = positions(theirs, shared);
  /** @type {(position: (typeof theirCode)[0]) => string[] | undefined} */
  function keysOf({ cell, prose, rank }) {
    if (Array.isArray(cell.metadata?.gdkit?.keys)) return cell.metadata.gdkit.keys.map(String);
    // An earlier release's download has no marks, and nor has a copy that the lecturer handed out.
    const twin = ourCode.find((our) => our.prose === prose &&
      (cell.id && our.cell.id ? our.cell.id === cell.id : our.rank === rank));
    if (twin) return cells.find(({ number }) => number === settings.Numbers?.[twin.index])?.keys;
    return cell === theirCode.findLast(({ source }) => source.trim())?.cell ? ["own"] : undefined;
  }

  /** @type {Map<string, {keys: string[], source: string}>} */
  const found = new Map();
  /** @type {(source: string, keys?: string[]) => void} */
  function note(source, keys) {
    if (!keys?.[0] || found.has(keys[0])) keys = ["added-" + digest(source)];
    found.set(keys[0], { keys, source });
  }
  for (const position of theirCode) {
    const { cell, source } = position, mark = cell.metadata?.gdkit;
    const isUntouched = mark ? mark.original === digest(source) : ourCode.some((our) => our.source === source);
    if (source.trim() && !isUntouched) note(source, keysOf(position));
  }
  for (const source of theirs.map(sourceOf).filter((text) => text.startsWith(asideHeading))) {
    note(source.slice(asideHeading.length).replace(/^ {4}/gm, ""));
  }

  for (const { keys, source } of found.values()) {
    const original = cells.find((cell) => cell.keys[0] === keys[0])?.original ?? "";
    mergeEdit(here.handout, { keys, original, source, name: here.name, path: here.path, time: Date.now() }, () => true);
  }
  return `It had your code for ${counted(found.size, "cell")}. Its prose is not taken.`;
}
