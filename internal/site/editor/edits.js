/* exported edits */

// Version 1 of the stored edits; docs/handouts.md describes it. Each edit is an item of its own, so two tabs
// do not undo each other's work. All pages on a disk may share one storage, so the name holds the page's path.
const edits = (() => {
  const opening = "gdkit-edit/1/", here = location.pathname.replace(/\.html$/, "");

  /** @returns {StoredEdit[]} those of every page */
  function all() {
    try {
      return Object.keys(localStorage).filter((name) => name.startsWith(opening)).sort().flatMap(read);
    } catch {
      return []; // storage is off, which the first attempt to keep an edit will report
    }
  }

  /** @type {(name: string) => StoredEdit[]} */
  function read(name) {
    const page = name.slice(opening.length, name.lastIndexOf("#")), text = localStorage.getItem(name) ?? "";
    try {
      const edit = JSON.parse(text);
      if (Array.isArray(edit.keys) && typeof edit.source === "string" && typeof edit.original === "string") return [{ name, page, edit }];
    } catch {
      // It is damaged. As the edit of no cell, the reader will at least see it.
    }
    return [{ name, page, edit: { keys: [], original: "", source: text } }];
  }

  /**
   * Gives each cell the edit that was made of it: by the first key, or else by the second.
   * @template {{keys: string[]}} Cell
   * @param {Cell[]} cells
   * @param {StoredEdit[]} stored
   */
  function place(cells, stored) {
    /** @type {Map<Cell, StoredEdit>} */
    const placed = new Map(), left = new Set(stored);
    for (const rank of [0, 1]) {
      for (const cell of cells.filter((c) => !placed.has(c) && c.keys[rank])) {
        const found = [...left].find(({ edit }) => edit.keys[rank] === cell.keys[rank]);
        if (found && left.delete(found)) placed.set(cell, found);
      }
    }
    return { placed, strays: [...left].filter(({ edit }) => edit.source !== edit.original) };
  }

  const fileName = (/** @type {string} */ page) => page.slice(page.lastIndexOf("/"));
  return {
    place,
    ofThisPage: () => all().filter(({ page }) => page === here),
    ofNamesakes: () => all().filter(({ page }) => page !== here && fileName(page) === fileName(here)),
    discard: (/** @type {string} */ name) => localStorage.removeItem(name),
    /**
     * Throws if storage is full or off.
     * @param {Edit} edit
     * @param {string} [formerName] where it was kept before
     * @returns {string} where it is kept now
     */
    keep(edit, formerName) {
      const name = `${opening}${here}#${edit.keys[0]}`;
      if (edit.source !== edit.original || edit.solved || edit.undo) localStorage.setItem(name, JSON.stringify(edit));
      else localStorage.removeItem(name);
      if (formerName && formerName !== name) localStorage.removeItem(formerName);
      return name;
    },
  };
})();
