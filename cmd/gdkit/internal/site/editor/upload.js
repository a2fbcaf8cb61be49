/* global digest, counted, mergeEdit, alwaysWins, originalNotebook, unpackingComment,
   unmatchedHeading */
/* exported openNotebook */

/** @param {NotebookCell} cell */
const sourceOf = (cell) => [cell.source].flat().join("").replaceAll("\r\n", "\n");

/**
 * Returns the sources that two notebooks have in common. A set-up cell does not count, since every
 * notebook may have the same.
 * @param {NotebookCell[]} original
 * @param {NotebookCell[]} opened
 */
function sharedSources(original, opened) {
  const withoutSetUp = original.filter((cell) => !cell.metadata?.tags?.includes("setup"));
  const sources = new Set(withoutSetUp.map(sourceOf));
  return new Set(opened.map(sourceOf).filter((source) => source.trim() && sources.has(source)));
}

/**
 * Describes each code cell by its position beneath the prose that both notebooks have.
 * @param {NotebookCell[]} cells
 * @param {Set<string>} shared
 */
function positions(cells, shared) {
  /** @type {CellPosition[]} */
  const found = [];
  let prose = "";
  let rank = 0;
  for (const [index, cell] of cells.entries()) {
    const source = sourceOf(cell);
    if (source.startsWith(unpackingComment)) continue;
    if (cell.cell_type === "code") {
      found.push({ cell, source, index, prose, rank });
      rank++;
    } else if (shared.has(source)) {
      prose = source;
      rank = 0;
    }
  }
  return found;
}

/**
 * Cells of two notebooks correspond if they are under the same prose and have the same id. Without
 * ids, they must have the same rank.
 * @type {(a: CellPosition, b: CellPosition) => boolean}
 */
function correspond(a, b) {
  if (a.prose !== b.prose) return false;
  return a.cell.id && b.cell.id ? a.cell.id === b.cell.id : a.rank === b.rank;
}

/**
 * Returns the code that the reader has written in a notebook, with the keys of its cells.
 * @param {{original: NotebookCell[], opened: NotebookCell[], shared: Set<string>}} notebooks
 * @param {{settings: Settings, cells: Cell[]}} page
 */
function findReadersCode({ original, opened, shared }, { settings, cells }) {
  const originalCode = positions(original, shared);
  const openedCode = positions(opened, shared);
  const lastWithCode = openedCode.findLast(({ source }) => source.trim());

  /** @type {(position: CellPosition) => string[] | undefined} */
  function keysOf(position) {
    const recorded = position.cell.metadata?.gdkit?.keys;
    if (Array.isArray(recorded)) return recorded.map(String);
    // An earlier release's download has no keys, and nor has a copy that the lecturer handed out.
    const counterpart = originalCode.find((candidate) => correspond(candidate, position));
    if (counterpart) {
      const number = settings.Numbers?.[counterpart.index];
      return cells.find((cell) => cell.number === number)?.keys;
    }
    return position === lastWithCode ? ["own"] : undefined;
  }

  /** @param {CellPosition} position */
  function isUnchanged({ cell, source }) {
    const recorded = cell.metadata?.gdkit;
    if (recorded) return recorded.original === digest(source);
    return originalCode.some((candidate) => candidate.source === source);
  }

  /** @type {Map<string, {keys: string[], source: string}>} by the first key */
  const found = new Map();
  /** @type {(source: string, keys?: string[]) => void} */
  function add(source, keys) {
    if (!keys?.[0] || found.has(keys[0])) keys = ["added-" + digest(source)];
    found.set(keys[0], { keys, source });
  }

  for (const position of openedCode) {
    if (position.source.trim() && !isUnchanged(position)) add(position.source, keysOf(position));
  }
  for (const source of opened.map(sourceOf)) {
    if (!source.startsWith(unmatchedHeading)) continue;
    const indented = source.slice(unmatchedHeading.length);
    add(indented.replace(/^ {4}/gm, ""));
  }
  return [...found.values()];
}

/**
 * Puts the code of a notebook back into the page's cells. Code that has no cell is shown at the top.
 * @param {string} fileName
 * @param {NotebookCell[]} opened
 * @param {{settings: Settings, here: Here, cells: Cell[]}} page
 * @returns {Promise<string>} what to tell the reader
 */
async function openNotebook(fileName, opened, { settings, here, cells }) {
  const { cells: original } = await originalNotebook(settings);
  const shared = sharedSources(original, opened);
  const recorded = opened.flatMap((cell) => cell.metadata?.gdkit ?? []);
  if (recorded.some(({ version }) => version > 1)) {
    throw new Error("it was saved by a later version of these pages.");
  }
  const namesThisHandout = recorded.some(({ handout }) => handout === here.handout);
  if (!shared.size && !namesThisHandout && fileName !== here.name + ".ipynb") {
    throw new Error("it is not this handout's notebook. Open it on its own page.");
  }

  const found = findReadersCode({ original, opened, shared }, { settings, cells });
  for (const { keys, source } of found) {
    const edit = {
      keys,
      original: cells.find((cell) => cell.keys[0] === keys[0])?.original ?? "",
      source,
      name: here.name,
      path: here.path,
      time: Date.now(),
    };
    mergeEdit(here.handout, edit, alwaysWins);
  }
  return `It had your code for ${counted(found.length, "cell")}. Its prose is not taken.`;
}
