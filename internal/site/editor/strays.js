/* global make, button, partOf, edits */
/* exported strayOf, offerOf */

/**
 * Shows an edit whose cell is no longer on the page, and lets the reader say where it belongs.
 * @param {StoredEdit} stored
 * @param {Cell[]} cells
 */
function strayOf({ name, edit }, cells) {
  const lines = new Set(edit.original.split("\n"));
  const likeness = (/** @type {Cell} */ cell) => cell.tags.includes("solution") ? -1 : cell.original.split("\n").filter((line) => lines.has(line)).length;
  const likeliest = cells.reduce((best, cell) => likeness(cell) > likeness(best) ? cell : best, cells[cells.length - 1]);
  const choice = make("select", { "aria-label": "The cell to put it in" }, ...cells.map((cell) => new Option(`cell ${cell.number}`, "", false, cell === likeliest)));
  function drop() {
    edits.discard(name);
    notice.remove();
  }
  function move() {
    const cell = cells[choice.selectedIndex];
    if (cell.source() !== cell.original && !confirm(`Replace your edit of cell ${cell.number}?`)) return;
    if (cell.adopt(edit.source)) drop();
    cell.select(1);
  }
  const notice = make("div", { class: "stray" },
    make("p", {}, "This handout has changed, and the cell in which you wrote this is no longer as it was. Your code is kept here."),
    make("pre", { tabindex: "0" }, edit.source),
    make("p", {}, button("Put it in", move), " ", choice, " ", button("Discard it", () => { if (confirm("Discard this code for good?")) drop(); })));
  return notice;
}

/**
 * Offers the edits that were made of this handout when it lay in another folder, if there are any.
 * @param {Cell[]} cells
 * @param {() => void} restore shows what is stored
 * @returns {HTMLElement[]}
 */
function offerOf(cells, restore) {
  const elsewhere = edits.ofNamesakes();
  return [...new Set(elsewhere.map(({ page }) => page))].flatMap((page) => {
    const stored = elsewhere.filter((s) => s.page === page);
    // Any page has the reader's own cell, so only another shows that it is the same handout.
    if (!edits.place(cells.slice(0, -1), stored).placed.size) return [];
    function copy() {
      try {
        for (const { edit } of stored) edits.keep(edit);
      } catch {
        partOf(document, "main").prepend(make("p", { class: "stray", role: "alert" }, "The browser's storage is full, so not all of your edits could be copied."));
      }
      restore();
    }
    return [make("p", { class: "stray" }, `This browser has your edits of ${decodeURIComponent(page)}.html. `, button("Copy them here", copy))];
  });
}
