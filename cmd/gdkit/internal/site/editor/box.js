/* global make, reveal */
/* exported newBox */

let tabIsMovingFocus = false;
addEventListener("keydown", (event) => { tabIsMovingFocus = event.key === "Tab" && !event.defaultPrevented; });
addEventListener("focusin", () => { tabIsMovingFocus = false; });
addEventListener("keyup", () => { tabIsMovingFocus = false; });

/**
 * Lays a clear text area over highlighted code, which then follows what is typed.
 * @param {HTMLElement} pre
 * @param {{label: string, tokens: RegExp, onInput: () => void, onRun: () => void}} options
 */
function newBox(pre, { label, tokens, onInput, onRun }) {
  const area = make("textarea", { "aria-label": label, wrap: "off", spellcheck: "false", autocapitalize: "off", autocorrect: "off", autocomplete: "off" });
  const element = make("div", { class: "box" });
  area.value = pre.textContent;
  pre.replaceWith(element);
  element.append(pre, area);
  pre.inert = true;

  function paint() {
    const code = area.value, painted = make("code", {});
    let at = 0;
    for (const match of code.matchAll(tokens)) {
      const [kind, text] = Object.entries(match.groups ?? {}).find(([, group]) => group) ?? [];
      if (!kind || !text) continue;
      painted.append(code.slice(at, match.index), make("span", { class: kind }, text));
      at = match.index + text.length;
    }
    painted.append(code.slice(at) + "\n"); // or an empty last line would have no height
    pre.replaceChildren(painted);
    follow();
  }
  function follow() {
    area.scrollTop = 0;
    pre.scrollLeft = area.scrollLeft;
  }

  /** @type {(text: string, from: number, to: number) => void} */
  function replace(text, from, to) {
    area.setSelectionRange(from, to);
    // Only this old call keeps the caret in sight, as typing does.
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    area.setRangeText(text, from, to, "end");
    area.dispatchEvent(new Event("input"));
  }
  const lineStart = () => area.value.slice(0, area.selectionStart).lastIndexOf("\n") + 1;

  /** @param {boolean} back */
  function indent(back) {
    const { selectionStart: from, selectionEnd: to, value } = area, start = lineStart();
    if (!back && !value.slice(from, to).includes("\n")) return replace("\t", from, to);
    const end = from === to ? (value + "\n").indexOf("\n", to) : to, lines = value.slice(start, end);
    const moved = back ? lines.replace(/^(\t| {1,4})/gm, "") : lines.replace(/^(?=[^%!\n])/gm, "\t");
    if (moved === lines) return;
    replace(moved, start, end);
    const last = Math.max(start, to + moved.length - lines.length);
    area.setSelectionRange(from === to ? last : start, last);
  }

  // Tab passes through a box that it led into, and out of one after Escape, until something else is pressed.
  let passing = false;
  area.addEventListener("pointerdown", () => { passing = false; });
  area.addEventListener("focus", () => { passing = tabIsMovingFocus; });
  area.addEventListener("keydown", (event) => {
    if (event.isComposing || event.key === "Shift") return;
    if (event.key === "Tab" && !passing && !event.ctrlKey && !event.altKey && !event.metaKey) {
      indent(event.shiftKey);
    } else if (event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey)) {
      onRun();
    } else if (event.key === "Enter") {
      const before = area.value.slice(lineStart(), area.selectionStart);
      replace("\n" + before.replace(/\S.*/, "") + (/[{(]$/.test(before) ? "\t" : ""), area.selectionStart, area.selectionEnd);
    } else if (event.key === "}" && /^\s*\t$/.test(area.value.slice(lineStart(), area.selectionStart))) {
      replace("}", area.selectionStart - 1, area.selectionEnd);
    } else {
      passing = event.key === "Escape";
      return;
    }
    passing = false;
    event.preventDefault();
  });
  area.addEventListener("scroll", follow);
  area.addEventListener("input", () => {
    paint();
    onInput();
  });
  if (!area.value) paint();

  return {
    element,
    area,
    /** @param {string} source */
    set(source) {
      if (area.value === source) return; // or the caret would move
      area.value = source;
      paint();
    },
    /** @param {number} line from 1 */
    select(line) {
      const lines = area.value.split("\n"), from = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
      reveal(element);
      area.focus();
      area.setSelectionRange(from, from + (lines[line - 1] ?? "").length);
    },
  };
}
