/* global items, versions, digest */
/* exported edits */

// What each edited cell holds now. docs/handouts.md has the format.
// Each edit is an item of its own, so two tabs do not undo each other's work.
const edits = (() => {
  // An item's name is one of these prefixes, the handout, "#" and the cell's first key.
  const version1 = "gdkit-edit/1/";
  const version2 = "gdkit-edit/2/";
  /** @type {Map<string, string>} the items that the storage had no room for */
  const unsaved = new Map();

  /** @type {(value: any) => boolean} */
  function isEdit(value) {
    if (!Array.isArray(value?.keys)) return false;
    const texts = [value.keys[0], value.source, value.original, value.undo?.source ?? ""];
    return texts.every((text) => typeof text === "string");
  }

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
    const edit = parse(unsaved.get(item) ?? items.get(item) ?? "");
    if (!item.startsWith(version1)) return { item, handout: owner, edit };
    // Version 1 knew a handout only by its address.
    const file = owner.replace(/.*\//, "").replace(/[+&]/g, encodeURIComponent);
    const name = new URLSearchParams("name=" + file).get("name") ?? ""; // this decoder never throws
    return { item, handout: "address:" + owner, edit: { ...edit, name, path: owner, time: 0 } };
  }

  /** @type {(prefix: string) => StoredEdit[]} */
  function beginningWith(prefix) {
    const names = new Set([...items.names(prefix), ...unsaved.keys()]);
    return [...names].filter((item) => item.startsWith(prefix)).map(read);
  }

  /**
   * Gives each cell the edit that was made of it: by the first key, or else by the second. The
   * unmatched edits are those that have code of the reader's and no cell.
   * @template {{keys: string[]}} Cell
   * @param {Cell[]} cells
   * @param {StoredEdit[]} stored
   */
  function match(cells, stored) {
    /** @type {Map<Cell, StoredEdit>} */
    const matched = new Map();
    const remaining = new Set(stored);
    for (const index of [0, 1]) {
      for (const cell of cells) {
        const key = cell.keys[index];
        if (matched.has(cell) || !key) continue;
        const found = [...remaining].find(({ edit }) => edit.keys[index] === key);
        if (!found) continue;
        remaining.delete(found);
        matched.set(cell, found);
      }
    }
    const unmatched = [...remaining].filter(({ edit }) => edit.source !== edit.original);
    return { matched, unmatched };
  }

  /**
   * Every item is written here, so code that this tab has never seen is not lost either.
   * @param {string} handout
   * @param {string} item
   * @param {Edit | null} edit null removes the item
   * @returns {boolean} whether the storage took it
   */
  function write(handout, item, edit) {
    for (const text of [items.get(item), unsaved.get(item)]) {
      if (text) versions.saveIfLost(handout, parse(text), edit?.source ?? "");
    }
    const value = edit && JSON.stringify(edit);
    const isSaved = items.set(item, value);
    if (value && !isSaved) unsaved.set(item, value);
    else unsaved.delete(item);
    return isSaved;
  }

  /**
   * @param {string} handout
   * @param {Edit} edit
   * @param {string} [formerItem] where it was stored before
   * @returns {string} where it is stored now
   */
  function save(handout, edit, formerItem) {
    const item = `${version2}${handout}#${edit.keys[0]}`;
    const isWork = edit.source !== edit.original || edit.solved || edit.undo;
    const isSaved = write(handout, item, isWork ? edit : null);
    if (isSaved && formerItem && formerItem !== item) write(handout, formerItem, null);
    return item;
  }

  return {
    match,
    isEdit,
    save,
    /** @param {StoredEdit} stored */
    discard: ({ handout, item }) => write(handout, item, null),
    all: () => [...beginningWith(version1), ...beginningWith(version2)],
    /** @param {string} handout */
    of: (handout) => beginningWith(`${version2}${handout}#`),
    /** @param {string | null} key of a storage event, where null stands for all items */
    areAffectedBy: (key) => key?.startsWith(version2) ?? true,
    /** @param {string | undefined} item */
    isUnsaved: (item) => unsaved.has(item ?? ""),
    anyUnsaved: () => unsaved.size > 0,
  };
})();
