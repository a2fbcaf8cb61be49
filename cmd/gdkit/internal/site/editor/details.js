/* exported anchorScroll, reveal */

/**
 * Keeps a details element where it is on the screen while the reader works in it, however the
 * outputs above it change. Not every browser has scroll anchoring, so editor.css turns it off in
 * those that do.
 * @param {Element} details
 * @param {HTMLElement} outputs
 */
function anchorScroll(details, outputs) {
  /** @type {number | undefined} */
  let height;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const growth = contentRect.height - (height ?? contentRect.height);
    height = contentRect.height;
    if (!details.contains(document.activeElement)) return;
    const formerTop = details.getBoundingClientRect().top - growth;
    if (formerTop < innerHeight) scrollBy(0, growth);
  });
  observer.observe(outputs);
}

/**
 * Opens the details elements that an element is in.
 * @param {Element} element
 * @param {Element} [anchor] stays where it is on the screen
 */
function reveal(element, anchor) {
  const top = anchor?.getBoundingClientRect().top ?? 0;
  for (let ancestor = element.parentElement; ancestor; ancestor = ancestor.parentElement) {
    if (ancestor instanceof HTMLDetailsElement) ancestor.open = true;
  }
  if (anchor) scrollBy(0, anchor.getBoundingClientRect().top - top);
}
