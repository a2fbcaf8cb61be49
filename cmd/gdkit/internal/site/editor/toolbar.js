/* global make, button */
/* exported newToolbar */

const unsavedWarning =
  "This edit is not being kept, since the browser's storage is full or off. " +
  "“Save all my work”, at the end of the page, saves it.";

/**
 * A screen reader says each change of a live region, so the text is set only if it differs.
 * @type {(region: HTMLElement, text: string) => void}
 */
function announce(region, text) {
  if (region.textContent !== text) region.textContent = text;
}

/**
 * The buttons and the status beneath a cell's code.
 * @param {number} number the cell's
 * @param {HTMLElement} historyButton
 * @param {{onRun: () => void, onStop: () => void, onReset: () => void}} handlers
 */
function newToolbar(number, historyButton, { onRun, onStop, onReset }) {
  const name = `Cell ${number}`;
  const runButton = button("Run", onRun, { class: "run" });
  const stopButton = button("Stop", onStop, { class: "stop" });
  const resetButton = button("Reset", onReset, { class: "reset" });
  const status = make("span", { class: "status", role: "status" });
  const solved = make("span", { class: "solved" });
  const warning = make("span", { class: "unkept", role: "alert" });

  const element = make("div", { class: "bar", role: "group", "aria-label": name });
  element.append(
    runButton,
    stopButton,
    resetButton,
    historyButton,
    status,
    make("span", { class: "keys" }, "Shift+Enter runs · Esc, Tab leaves"),
    make("a", { class: "kept", href: "#gdkit-work" }, "Kept in this browser"),
    solved,
    make("span", {}, name),
    warning,
  );

  return {
    element,
    /**
     * @param {Edit} edit
     * @param {{isEdited: boolean, isRunning: boolean, isUnsaved: boolean}} state
     */
    update(edit, { isEdited, isRunning, isUnsaved }) {
      // A button that is disabled loses the focus.
      if (!isRunning && document.activeElement === stopButton) runButton.focus();
      stopButton.disabled = !isRunning;
      resetButton.textContent = edit.undo ? "Undo reset" : "Reset";
      resetButton.disabled = !isEdited && !edit.undo && !edit.solved;
      solved.textContent = edit.solved ? "✓ Solved" : "";
      announce(warning, isUnsaved ? unsavedWarning : "");
    },
    /** @param {string} text */
    setStatus(text) {
      announce(status, text);
    },
  };
}
