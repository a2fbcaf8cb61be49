/* exported make, button, scrollablePre, partOf, saveFile */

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

/**
 * @param {string} label
 * @param {() => void} onClick
 * @param {Record<string, string>} [attributes]
 */
function button(label, onClick, attributes) {
  const element = make("button", { type: "button", ...attributes }, label);
  element.onclick = onClick;
  return element;
}

/**
 * Makes a pre element that takes the focus, so that the keyboard can scroll it.
 * @param {string} text
 */
function scrollablePre(text) {
  return make("pre", { tabindex: "0" }, text);
}

/**
 * Finds an element that the page is known to have.
 * @type {(within: ParentNode, selector: string) => HTMLElement}
 */
function partOf(within, selector) {
  return /** @type {HTMLElement} */ (within.querySelector(selector));
}

/**
 * Has the browser download a file.
 * @type {(name: string, content: BlobPart) => void}
 */
function saveFile(name, content) {
  // With this type a browser will not open the file as a page.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
