/* exported holdStill, reveal */

/**
 * Keeps a fold where it is on the screen while the reader works in it, however the outputs above it change.
 * Not every browser would, and editor.css stops those that would from doing it as well.
 * @param {Element} fold
 * @param {HTMLElement} outputs
 */
function holdStill(fold, outputs) {
  /** @type {number | undefined} */
  let height;
  new ResizeObserver(([{ contentRect }]) => {
    const growth = contentRect.height - (height ?? contentRect.height);
    height = contentRect.height;
    if (fold.contains(document.activeElement) && fold.getBoundingClientRect().top - growth < innerHeight) scrollBy(0, growth);
  }).observe(outputs);
}

/**
 * Opens the folds that an element is in.
 * @param {Element} element
 * @param {Element} [watched] stays where it is on the screen
 */
function reveal(element, watched) {
  const top = watched?.getBoundingClientRect().top ?? 0;
  for (let above = element.parentElement; above; above = above.parentElement) {
    if (above instanceof HTMLDetailsElement) above.open = true;
  }
  if (watched) scrollBy(0, watched.getBoundingClientRect().top - top);
}
