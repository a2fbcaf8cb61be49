/* global make, button, edits */
/* exported strayOf, offerOf */

/**
 * Shows an edit whose cell is no longer on the page, and lets the reader say where it belongs.
 * @param {StoredEdit} stored
 * @param {Cell[]} cells
 */
function strayOf(stored, cells) {
  const { edit } = stored;
  const lines = new Set(edit.original.split("\n"));
  const likeness = (/** @type {Cell} */ cell) => cell.original.split("\n").filter((line) => lines.has(line)).length;
  const likeliest = cells.reduce((best, cell) => likeness(cell) > likeness(best) ? cell : best, cells[cells.length - 1]);
  const choice = make("select", { "aria-label": "The cell to put it in" }, ...cells.map((cell) => new Option(`cell ${cell.number}`, "", false, cell === likeliest)));
  function drop() {
    edits.discard(stored);
    notice.remove();
  }
  function move() {
    const cell = cells[choice.selectedIndex];
    const question = `Replace your edit of cell ${cell.number}? It stays under Earlier versions.`;
    if (cell.source() !== cell.original && !confirm(question)) return;
    if (cell.adopt(edit.source)) drop();
    cell.select(1);
  }
  const notice = make("div", { class: "stray" },
    make("p", {}, "This code of yours has no cell here: the handout has changed, or you added the cell elsewhere."),
    make("pre", { tabindex: "0" }, edit.source),
    make("p", {}, button("Put it in", move), " ", choice, " ", button("Set it aside", drop),
      " It then stays under Earlier versions of your own cell."));
  return notice;
}

/**
 * Offers work that may have been done on this handout.
 * @type {(other: OtherHandout, copy: () => void) => HTMLElement}
 */
function offerOf({ stored }, copy) {
  const { name, path } = stored[0].edit;
  const words = `This browser has your edits of ${name}, made at ${path}.html. `;
  return make("p", { class: "stray" }, words, button("Copy them here", copy));
}
