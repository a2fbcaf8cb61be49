/* global make, button, scrollablePre, saveFile, wake */
/* exported showOutput, faultNotice, writtenFileNotice */

// All that gdkit's outputs are made of. Given the page's policy, none of these can load anything
// or lead anywhere.
const allowedElements = new Set([
  "b", "br", "button", "div", "image", "img", "input", "label", "option", "p", "path", "select",
  "small", "span", "svg", "table", "tbody", "td", "text", "th", "thead", "tr", "tspan",
]);

/** @type {(element: Element, name: string) => boolean} */
function isUnsafeAttribute(element, name) {
  const isURL = /^(src|srcset|(xlink:)?href)$/.test(name);
  const makesRequest = isURL && !element.getAttribute(name)?.startsWith("data:");
  const isHandlerOrName = /^(on|id$|name$)/.test(name);
  return makesRequest || isHandlerOrName;
}

/**
 * Sets an element's HTML, without whatever could run or make a request, since a cell's program can
 * write any HTML.
 * @type {(target: HTMLElement, html: string) => void}
 */
function setSanitizedHTML(target, html) {
  const template = make("template", {});
  template.innerHTML = html;
  for (const element of template.content.querySelectorAll("*")) {
    if (!allowedElements.has(element.localName)) element.remove();
    for (const name of element.getAttributeNames()) {
      if (isUnsafeAttribute(element, name)) element.removeAttribute(name);
    }
  }
  target.replaceChildren(template.content);
}

/**
 * Shows one output of a run.
 * @param {Element} outputs
 * @param {Change} change
 */
function showOutput(outputs, { Index, Text, HTML, Frames }) {
  let output = /** @type {HTMLElement | undefined} */ (outputs.children[Index]);
  if (!output) {
    output = make("div", { class: "output" });
    outputs.append(output);
  }
  if (HTML) setSanitizedHTML(output, HTML);
  else if (Text) output.replaceChildren(make("pre", { class: "printed", tabindex: "0" }, Text));
  else output.replaceChildren();
  if (Frames.Name) wake(Frames.Name, Frames.Packed, setSanitizedHTML);
}

/**
 * Says why a run failed, with a button that selects the line.
 * @param {Fault} fault
 * @param {Cell | undefined} cell the one that the fault names
 */
function faultNotice({ Line, Problem, Trace }, cell) {
  const message = make("p", {}, Problem);
  const notice = make("div", { class: "fault", role: "alert" }, message);
  if (cell) {
    const place = Line ? `Cell ${cell.number}, line ${Line}` : `Cell ${cell.number}`;
    message.prepend(button(place, () => cell.select(Line || 1)), ": ");
    const code = cell.source().split("\n")[Line - 1]?.trim();
    if (code) notice.append(scrollablePre(code));
  }
  if (Trace) {
    const summary = make("summary", {}, "What Go printed");
    notice.append(make("details", {}, summary, scrollablePre(Trace)));
  }
  return notice;
}

/**
 * Offers a file that a cell has written.
 * @type {(path: string, bytes: Bytes) => HTMLElement}
 */
function writtenFileNotice(path, bytes) {
  const name = path.replace(/.*\//, "");
  const text = `The cell wrote ${path}, which later runs will not see. `;
  return make("p", { class: "tools" }, text, button("Download it", () => saveFile(name, bytes)));
}
