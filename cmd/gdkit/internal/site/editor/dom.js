/* exported make, button, partOf */

/**
 * Makes an element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @type {(words: string, onclick: () => void, attributes?: Record<string, string>) => HTMLButtonElement} */
function button(words, onclick, attributes) {
  return Object.assign(make("button", { type: "button", ...attributes }, words), { onclick });
}

/** @type {(within: ParentNode, selector: string) => HTMLElement} */
function partOf(within, selector) {
  return /** @type {HTMLElement} */ (within.querySelector(selector));
}
