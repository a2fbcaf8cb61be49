/* global make, button, wake */
/* exported showOutput, faultOf, fileOf, save */

// All that gdkit's outputs are made of. None of these can load anything or lead anywhere, given the page's policy.
const harmless = new Set("b br button div image img input label option p path select small span svg table tbody td text th thead tr tspan".split(" "));

/**
 * Sets an element's HTML, without whatever could run or make a request: a cell's program can write any HTML.
 * @type {Fill}
 */
function fillSafely(screen, html) {
  const template = make("template", {});
  template.innerHTML = html;
  for (const element of template.content.querySelectorAll("*")) {
    if (!harmless.has(element.localName)) element.remove();
    for (const name of element.getAttributeNames()) {
      const addresses = /^(src|srcset|(xlink:)?href)$/.test(name) && !element.getAttribute(name)?.startsWith("data:");
      if (addresses || /^(on|id$|name$)/.test(name)) element.removeAttribute(name);
    }
  }
  screen.replaceChildren(template.content);
}

/**
 * Shows one output of a run.
 * @param {Element} outputs
 * @param {Change} change
 */
function showOutput(outputs, { Index, Text, HTML, Frames }) {
  const output = /** @type {HTMLElement} */ (outputs.children[Index] ?? outputs.appendChild(make("div", { class: "output" })));
  if (HTML) fillSafely(output, HTML);
  else output.replaceChildren(...Text ? [make("pre", { class: "printed", tabindex: "0" }, Text)] : []);
  if (Frames.Name) wake(Frames.Name, Frames.Packed, fillSafely);
}

/**
 * @param {Fault} fault
 * @param {Cell | undefined} cell the one that it names
 */
function faultOf({ Line, Problem, Trace }, cell) {
  const shown = make("div", { class: "fault", role: "alert" });
  const place = cell ? [button(`Cell ${cell.number}${Line ? ", line " + Line : ""}`, () => cell.select(Line || 1)), ": "] : [];
  shown.append(make("p", {}, ...place, Problem));
  const line = cell?.source().split("\n")[Line - 1]?.trim();
  if (line) shown.append(make("pre", { tabindex: "0" }, line));
  if (Trace) shown.append(make("details", {}, make("summary", {}, "What Go printed"), make("pre", { tabindex: "0" }, Trace)));
  return shown;
}

/** @type {(name: string, content: BlobPart) => void} */
function save(name, content) {
  // With this type a browser will not open the file as a page.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(name: string, bytes: Bytes) => HTMLElement} */
function fileOf(name, bytes) {
  return make("p", { class: "tools" }, `The cell wrote ${name}, which later runs will not see. `, button("Download it", () => save(name.replace(/.*\//, ""), bytes)));
}
