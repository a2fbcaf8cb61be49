/* global make, button, partOf, newBox, newUndo, onUndoKeys, newHistory, edits, versions, difference,
   showOutput, faultOf, fileOf, holdStill, reveal */
/* exported newCell */

const unkeptWarning = "This edit is not being kept, since the browser's storage is full or off. " +
  "“Save all my work”, at the end of the page, saves it.";

/**
 * Makes a cell of the page into one that can be edited and run.
 * @param {HTMLElement} element
 * @param {{number: number, here: Here, tokens: RegExp, cells: Cell[], turns: Turns}} page
 * @returns {Cell}
 */
function newCell(element, { number, here, tokens, cells, turns }) {
  const [keys, tags] = [element.dataset.keys ?? "", element.dataset.tags ?? ""].map((list) => list.split(/[ ,]/));
  const fold = element.querySelector(":scope > .source"); // the code of a hidden cell, beneath its outputs
  const box = newBox(partOf(fold ?? element, "pre"), { label: `Go code of cell ${number}`, tokens, onInput, onRun: run });
  const original = box.area.value, handedOut = [...element.querySelectorAll(":scope > .output, :scope > .collapsed")];
  /** @type {Edit} */
  let edit = { keys, original, source: original };
  /** @type {string | undefined} */
  let storedAs;
  let shownSource = original, isRestored = false;
  const undo = newUndo(), earlier = newHistory(() => edit.source, restoreVersion);
  /** @type {AbortController | undefined} */
  let running;

  const runButton = button("Run", run, { class: "run" }), stopButton = button("Stop", stop, { class: "stop" }), resetButton = button("Reset", reset, { class: "reset" });
  const status = make("span", { class: "status", role: "status" }), unkept = make("span", { class: "unkept", role: "alert" });
  const mark = make("span", { class: "solved" }), outputs = make("div", { class: "outputs" }, ...handedOut);
  const hint = make("span", { class: "keys" }, "Shift+Enter runs · Esc, Tab leaves");
  const whereKept = make("a", { class: "kept", href: "#gdkit-work" }, "Kept in this browser");
  const bar = make("div", { class: "bar", role: "group", "aria-label": `Cell ${number}` });
  bar.append(runButton, stopButton, resetButton, earlier.toggle, status, hint, whereKept, mark);
  bar.append(make("span", {}, `Cell ${number}`), unkept);
  box.element.after(bar, earlier.list);
  onUndoKeys(element, stepThroughUndo);
  element.insertBefore(outputs, fold);
  if (fold) holdStill(fold, outputs);

  /** @param {string} [said] */
  function refresh(said) {
    const edited = edit.source !== original, stale = edit.source !== shownSource && outputs.hasChildNodes();
    if (!running && document.activeElement === stopButton) runButton.focus();
    stopButton.disabled = !running;
    resetButton.textContent = edit.undo ? "Undo reset" : "Reset";
    resetButton.disabled = !edited && !edit.undo && !edit.solved;
    mark.textContent = edit.solved ? "✓ Solved" : "";
    const words = said ?? (running ? status.textContent : stale ? "The output is from before this edit." : "");
    if (status.textContent !== words) status.textContent = words; // a screen reader says each change
    const warning = edits.isUnkept(storedAs) ? unkeptWarning : "";
    if (unkept.textContent !== warning) unkept.textContent = warning;
    element.classList.toggle("edited", edited);
    element.classList.toggle("stale", stale);
    element.ariaBusy = String(Boolean(running));
  }

  /**
   * Every change of the cell passes through here, so none can lose code.
   * @param {Edit} next
   */
  function show(next) {
    versions.saveIfLost(here.handout, edit, next.source);
    edit = next;
    box.set(edit.source);
  }

  /** @param {Partial<Edit>} changes made in this tab */
  function change(changes) {
    show({ ...edit, ...changes, name: here.name, path: here.path, time: Date.now() });
    storedAs = edits.keep(here.handout, edit, storedAs);
    refresh();
  }

  /** @type {Cell["adopt"]} */
  function write(source) {
    undo.note(edit.source, source);
    change({ source, undo: undefined });
    return !edits.isUnkept(storedAs);
  }

  const withThoseAbove = () => cells.slice(0, cells.indexOf(cell) + 1).map((c) => ({ Number: c.number, Source: c.source(), Original: c.original, Tags: c.tags }));

  function onInput() {
    write(box.area.value);
    turns.edited(withThoseAbove());
  }

  function reset() {
    stop();
    if (!edit.undo) {
      outputs.replaceChildren(...handedOut);
      shownSource = original;
    }
    const { source, solved = false } = edit;
    undo.note(source, edit.undo?.source ?? original);
    versions.save(here.handout, edit);
    if (edit.undo) change({ ...edit.undo, undo: undefined });
    else change({ source: original, solved: false, undo: { source, solved } });
  }

  /** @param {boolean} back */
  function stepThroughUndo(back) {
    const before = edit.source, source = undo.step(back, before);
    if (source === undefined) return;
    const undoesReset = edit.undo?.source === source;
    change({ source, solved: undoesReset ? edit.undo?.solved : edit.solved, undo: undefined });
    const { at, added } = difference(before, source);
    box.area.setSelectionRange(at + added, at + added);
    turns.edited(withThoseAbove());
  }

  /** @param {string} source */
  function restoreVersion(source) {
    versions.save(here.handout, edit);
    write(source);
    box.area.focus();
  }

  function stop() {
    running?.abort();
  }

  async function run() {
    const mine = running = new AbortController(), { source } = edit, began = performance.now();
    let cleared = false;
    // The old output stays until there is a new one, so that the page does not jump.
    function clear() {
      if (!cleared) outputs.replaceChildren();
      cleared = true;
      shownSource = source;
    }
    mine.signal.addEventListener("abort", () => {
      if (running !== mine) return;
      running = undefined;
      refresh("Stopped.");
    });
    refresh("Getting ready…");
    const { Fault, Solved, made } = await turns.run({
      cells: withThoseAbove(),
      onStage(stage) {
        refresh(stage + "…");
        if (stage === "Running") setTimeout(() => running === mine && refresh("Still running. If a loop never ends, press Stop."), 8000);
      },
      onChanges(changes) {
        if (running !== mine || !changes.length) return;
        clear();
        for (const output of changes) showOutput(outputs, output);
      },
    }, mine);
    if (running !== mine) return;
    running = undefined;
    if (Fault?.Cell !== 0) clear();
    outputs.querySelector(":scope > .fault")?.remove();
    const named = cells.find((c) => c.number === Fault?.Cell);
    if (named) reveal(named.box, box.element);
    if (Fault) outputs.append(faultOf(Fault, named));
    else outputs.append(...[...made].slice(0, 20).map(([name, bytes]) => fileOf(name, /** @type {Bytes} */ (bytes))));
    if (Solved) change({ solved: true });
    refresh(Fault ? (fold ? "Failed. The reason is above the code." : "Failed.") : `Ran in ${((performance.now() - began) / 1000).toFixed(1)} s.`);
  }

  /** @type {Cell} */
  const cell = {
    number, keys, tags, original, box: box.element, select: box.select,
    source: () => edit.source,
    adopt: write,
    listVersions: earlier.set,
    restore(stored) {
      const next = { source: original, ...stored?.edit, keys, original };
      if (next.source !== original && next.source !== edit.source) reveal(box.element);
      if (isRestored) undo.note(edit.source, next.source);
      else if (next.undo) undo.note(next.undo.source, next.source); // so Ctrl+Z undoes a reset after a reload too
      isRestored = true;
      storedAs = stored?.item;
      show(next);
      if (edit.solved && edit.source !== shownSource) outputs.replaceChildren(); // it would still say "not yet"
      refresh();
    },
  };
  if (!original) box.area.placeholder = '%%\nfmt.Println("Hello")';
  return cell;
}
