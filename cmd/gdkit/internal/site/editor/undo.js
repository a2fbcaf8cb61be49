/* global difference */
/* exported newUndo, onUndoKeys */

/**
 * One cell's undo. The browser's own is shared by all the cells, and knows nothing of a change
 * that was not typed, such as a reset.
 */
function newUndo() {
  /** @type {string[]} */
  const past = [];
  /** @type {string[]} */
  let future = [];
  // The growth is 1 if one character was typed, -1 if one was deleted, and otherwise 0.
  let last = { growth: 0, time: 0 };

  return {
    /** @type {(before: string, after: string) => void} */
    record(before, after) {
      if (before === after) return;
      // Characters that are typed or deleted one after another are one step.
      const { removed, added } = difference(before, after);
      const growth = removed + added === 1 ? added - removed : 0;
      const continues = growth !== 0 && growth === last.growth && Date.now() - last.time < 1000;
      if (!continues) past.push(before);
      future = [];
      last = { growth, time: Date.now() };
    },
    /**
     * Undoes or redoes a step, if there is one, and returns the text after it.
     * @type {(isUndo: boolean, present: string) => string | undefined}
     */
    step(isUndo, present) {
      const [from, to] = isUndo ? [past, future] : [future, past];
      const source = from.pop();
      if (source !== undefined) to.push(present);
      last.growth = 0;
      return source;
    },
  };
}

/** @type {(cell: HTMLElement, step: (isUndo: boolean) => void) => void} */
function onUndoKeys(cell, step) {
  cell.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    const isUndoOrRedo = key === "z" || (key === "y" && event.ctrlKey);
    if (!isCommand || !isUndoOrRedo) return;
    event.preventDefault();
    step(key === "z" && !event.shiftKey);
  });
  // This comes from a menu or a gesture, and also from keys that were pressed outside the cell.
  cell.addEventListener("beforeinput", (event) => {
    if (!event.inputType.startsWith("history")) return;
    event.preventDefault();
    if (cell.contains(document.activeElement)) step(event.inputType === "historyUndo");
  });
}
