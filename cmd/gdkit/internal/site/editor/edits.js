/* global items, versions, digest */
/* exported edits */

// What each edited cell holds now. docs/handouts.md has the format.
// Each edit is an item of its own, so two tabs do not undo each other's work.
const edits = (() => {
  const version1 = "gdkit-edit/1/", version2 = "gdkit-edit/2/";
  /** @type {Map<string, string>} the items that the storage had no room for */
  const unkept = new Map();

  /** @type {(value: any) => boolean} */
  const isEdit = (value) => Array.isArray(value?.keys) &&
    [value.keys[0], value.source, value.original, value.undo?.source ?? ""].every((text) => typeof text === "string");

  /** @type {(text: string) => Edit} */
  function parse(text) {
    try {
      const edit = JSON.parse(text);
      if (isEdit(edit)) return edit;
    } catch {
      // It is damaged. As the edit of no cell, the reader will at least see it.
    }
    return { keys: ["damaged-" + digest(text)], original: "", source: text };
  }

  /** @type {(item: string) => StoredEdit} */
  function read(item) {
    const owner = item.slice(version2.length, item.lastIndexOf("#"));
    const edit = parse(unkept.get(item) ?? items.get(item) ?? "");
    if (!item.startsWith(version1)) return { item, handout: owner, edit };
    // Version 1 knew a handout only by its address.
    const file = owner.replace(/.*\//, "").replace(/[+&]/g, encodeURIComponent);
    const name = new URLSearchParams("name=" + file).get("name") ?? ""; // this decoder never throws
    return { item, handout: "address:" + owner, edit: { ...edit, name, path: owner, time: 0 } };
  }

  /** @type {(prefix: string) => StoredEdit[]} */
  function beginningWith(prefix) {
    const names = new Set([...items.names(prefix), ...unkept.keys()]);
    return [...names].filter((item) => item.startsWith(prefix)).map(read);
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

  /**
   * Every item is written here, so code that this tab has never seen is not lost either.
   * @type {(handout: string, item: string, edit: Edit | null) => boolean}
   */
  function write(handout, item, edit) {
    for (const text of [items.get(item), unkept.get(item)]) {
      if (text) versions.saveIfLost(handout, parse(text), edit?.source ?? "");
    }
    const value = edit && JSON.stringify(edit), kept = items.set(item, value);
    if (value && !kept) unkept.set(item, value);
    else unkept.delete(item);
    return kept;
  }

  return {
    place,
    isEdit,
    /** @param {string | null} item null stands for all */
    concerns: (item) => item?.startsWith(version2) ?? true,
    all: () => [...beginningWith(version1), ...beginningWith(version2)],
    of: (/** @type {string} */ handout) => beginningWith(`${version2}${handout}#`),
    isUnkept: (/** @type {string | undefined} */ item) => unkept.has(item ?? ""),
    anyUnkept: () => unkept.size > 0,
    discard: (/** @type {StoredEdit} */ { handout, item }) => write(handout, item, null),
    /**
     * @param {string} handout
     * @param {Edit} edit
     * @param {string} [formerItem] where it was kept before
     * @returns {string} where it is kept now
     */
    keep(handout, edit, formerItem) {
      const item = `${version2}${handout}#${edit.keys[0]}`;
      const isWork = edit.source !== edit.original || edit.solved || edit.undo;
      const kept = write(handout, item, isWork ? edit : null);
      if (kept && formerItem && formerItem !== item) write(handout, formerItem, null);
      return item;
    },
  };
})();
