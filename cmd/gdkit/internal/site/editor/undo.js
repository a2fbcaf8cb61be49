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
  let last = { growth: 0, time: 0 };

  return {
    /** @type {(before: string, after: string) => void} */
    note(before, after) {
      if (before === after) return;
      // Characters that are typed or deleted one after another are one step.
      const { removed, added } = difference(before, after);
      const growth = removed + added === 1 ? added - removed : 0;
      const continues = growth !== 0 && growth === last.growth && Date.now() - last.time < 1000;
      if (!continues) past.push(before);
      future = [];
      last = { growth, time: Date.now() };
    },
    /** @type {(back: boolean, present: string) => string | undefined} the text after that step, if there is one */
    step(back, present) {
      const source = (back ? past : future).pop();
      if (source !== undefined) (back ? future : past).push(present);
      last.growth = 0;
      return source;
    },
  };
}

/** @type {(cell: HTMLElement, step: (back: boolean) => void) => void} */
function onUndoKeys(cell, step) {
  cell.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase(), isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (!isCommand || key !== "z" && !(key === "y" && event.ctrlKey)) return;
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
