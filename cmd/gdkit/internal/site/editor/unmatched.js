/* global make, button, scrollablePre, edits */
/* exported unmatchedNotice, copyOffer, storageFullNotice */
// The notices about stored edits that no cell of the page shows.

/**
 * Returns the cell that was handed out with the most lines of this code, or else the last cell.
 * @param {string} original
 * @param {Cell[]} cells
 */
function mostSimilarCell(original, cells) {
  const lines = new Set(original.split("\n"));
  /** @param {Cell} cell */
  const sharedLines = (cell) => cell.original.split("\n").filter((line) => lines.has(line)).length;
  let best = cells[cells.length - 1];
  for (const cell of cells) {
    if (sharedLines(cell) > sharedLines(best)) best = cell;
  }
  return best;
}

/**
 * Shows an edit whose cell is no longer on the page, and lets the reader say where it belongs.
 * @param {StoredEdit} stored
 * @param {Cell[]} cells
 */
function unmatchedNotice(stored, cells) {
  const { edit } = stored;
  const similar = mostSimilarCell(edit.original, cells);
  const select = make("select", { "aria-label": "The cell to put it in" });
  for (const cell of cells) {
    select.append(new Option(`cell ${cell.number}`, "", false, cell === similar));
  }

  function discard() {
    edits.discard(stored);
    notice.remove();
  }

  function move() {
    const cell = cells[select.selectedIndex];
    if (cell.source() !== cell.original) {
      const question = `Replace your edit of cell ${cell.number}? It stays under Earlier versions.`;
      const agrees = confirm(question);
      if (!agrees) return;
    }
    const isSaved = cell.setSource(edit.source);
    if (isSaved) discard();
    cell.select(1);
  }

  const explanation = make("p", {},
    "This code of yours has no cell here: " +
    "the handout has changed, or you added the cell elsewhere.");
  const actions = make("p", {},
    button("Put it in", move), " ", select, " ",
    button("Set it aside", discard), " It then stays under Earlier versions of your own cell.");
  const notice = make("div", { class: "stray" }, explanation, scrollablePre(edit.source), actions);
  return notice;
}

/**
 * Offers to copy work that may have been done on this handout.
 * @type {(other: OtherHandout, copy: () => void) => HTMLElement}
 */
function copyOffer({ stored }, copy) {
  const { name, path } = stored[0].edit;
  const text = `This browser has your edits of ${name}, made at ${path}.html. `;
  return make("p", { class: "stray" }, text, button("Copy them here", copy));
}

function storageFullNotice() {
  return make("p", { class: "stray", role: "alert" },
    "The browser's storage is full, so not all of your edits could be copied. " +
    "Save your work, at the end of the page.");
}
