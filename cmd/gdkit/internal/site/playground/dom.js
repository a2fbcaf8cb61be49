/* exported byId, element */
// Whatever a link or a reader wrote reaches the page only as text or as a control's value.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement & HTMLCanvasElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}
