/* exported connectKeys */
// What Tab, Enter and a closing brace do in a cell's text area.

let tabIsMovingFocus = false;
addEventListener("keydown", (event) => {
  tabIsMovingFocus = event.key === "Tab" && !event.defaultPrevented;
});
addEventListener("focusin", () => { tabIsMovingFocus = false; });
addEventListener("keyup", () => { tabIsMovingFocus = false; });

/**
 * @param {HTMLTextAreaElement} area
 * @param {() => void} onRun
 */
function connectKeys(area, onRun) {
  const lineStart = () => area.value.slice(0, area.selectionStart).lastIndexOf("\n") + 1;
  const lineBeforeCaret = () => area.value.slice(lineStart(), area.selectionStart);

  /** @type {(text: string, from: number, to: number) => void} */
  function replace(text, from, to) {
    area.setSelectionRange(from, to);
    // Only this deprecated call keeps the caret in sight, as typing does.
    const succeeded = document.execCommand(text ? "insertText" : "delete", false, text);
    if (succeeded) return;
    area.setRangeText(text, from, to, "end");
    area.dispatchEvent(new Event("input"));
  }

  /**
   * Types a tab, or moves the selected lines. Special lines stay at the margin.
   * @param {boolean} outdent
   */
  function indent(outdent) {
    const { selectionStart: from, selectionEnd: to, value } = area;
    const spansLines = value.slice(from, to).includes("\n");
    if (!outdent && !spansLines) {
      replace("\t", from, to);
      return;
    }
    const isCaret = from === to;
    const start = lineStart();
    const end = isCaret ? (value + "\n").indexOf("\n", to) : to;
    const lines = value.slice(start, end);
    const moved = outdent
      ? lines.replace(/^(\t| {1,4})/gm, "")
      : lines.replace(/^(?=[^%!\n])/gm, "\t");
    if (moved === lines) return;
    replace(moved, start, end);
    const newEnd = Math.max(start, to + moved.length - lines.length);
    area.setSelectionRange(isCaret ? newEnd : start, newEnd);
  }

  /** Begins a line with the indentation of this one, and more if this one opens a bracket. */
  function breakLine() {
    const before = lineBeforeCaret();
    const indentation = before.replace(/\S.*/, "");
    const deeper = /[{(]$/.test(before) ? "\t" : "";
    replace("\n" + indentation + deeper, area.selectionStart, area.selectionEnd);
  }

  // Tab leaves an area that it has led into, and one in which Escape was pressed, until another
  // key is pressed.
  let tabLeaves = false;
  area.addEventListener("pointerdown", () => { tabLeaves = false; });
  area.addEventListener("focus", () => { tabLeaves = tabIsMovingFocus; });
  area.addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, altKey, metaKey } = event;
    if (event.isComposing || key === "Shift") return;
    if (key === "Tab" && !tabLeaves && !ctrlKey && !altKey && !metaKey) {
      indent(shiftKey);
    } else if (key === "Enter" && (shiftKey || ctrlKey || metaKey)) {
      onRun();
    } else if (key === "Enter") {
      breakLine();
    } else if (key === "}" && /^\s*\t$/.test(lineBeforeCaret())) {
      replace("}", area.selectionStart - 1, area.selectionEnd); // in place of the last tab
    } else {
      tabLeaves = key === "Escape";
      return;
    }
    tabLeaves = false;
    event.preventDefault();
  });
}
