/* global make, partOf, newBox, newToolbar, newUndo, onUndoKeys, newHistory, edits, versions,
   difference, showOutput, faultNotice, writtenFileNotice, anchorScroll, reveal */
/* exported newCell */

const slowRunMilliseconds = 8000;
const maxFilesOffered = 20;

/**
 * Makes a cell of the page into one that can be edited and run.
 * @param {HTMLElement} element
 * @param {{
 *   number: number, here: Here, tokens: RegExp, cells: Cell[], scheduler: JobScheduler,
 * }} page
 * @returns {Cell}
 */
function newCell(element, { number, here, tokens, cells, scheduler }) {
  const keys = (element.dataset.keys ?? "").split(/[ ,]/);
  const tags = (element.dataset.tags ?? "").split(/[ ,]/);
  // A hidden cell has its code in a details element, beneath its outputs.
  const details = element.querySelector(":scope > .source");
  const box = newBox(partOf(details ?? element, "pre"), {
    label: `Go code of cell ${number}`,
    tokens,
    onInput,
    onRun: run,
  });
  const original = box.area.value;
  const originalOutputs = [...element.querySelectorAll(":scope > .output, :scope > .collapsed")];

  /** @type {Edit} */
  let edit = { keys, original, source: original };
  /** @type {string | undefined} the item of localStorage that holds the edit */
  let storedAs;
  /** The code that gave the outputs that are shown. */
  let outputSource = original;
  let isRestored = false;
  /** @type {AbortController | undefined} */
  let running;

  const undo = newUndo();
  const history = newHistory(() => edit.source, restoreVersion);
  const bar = newToolbar(number, history.toggle, { onRun: run, onStop: stop, onReset: reset });
  const outputs = make("div", { class: "outputs" }, ...originalOutputs);
  box.element.after(bar.element, history.list);
  onUndoKeys(element, undoOrRedo);
  element.insertBefore(outputs, details);
  if (details) anchorScroll(details, outputs);

  /** @param {string} [status] without one, a running cell keeps the status that it has */
  function refresh(status) {
    const isEdited = edit.source !== original;
    const isStale = edit.source !== outputSource && outputs.hasChildNodes();
    const isRunning = Boolean(running);
    bar.update(edit, { isEdited, isRunning, isUnsaved: edits.isUnsaved(storedAs) });
    if (status) bar.setStatus(status);
    else if (!isRunning) bar.setStatus(isStale ? "The output is from before this edit." : "");
    element.classList.toggle("edited", isEdited);
    element.classList.toggle("stale", isStale);
    element.ariaBusy = String(isRunning);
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
    storedAs = edits.save(here.handout, edit, storedAs);
    refresh();
  }

  /** @type {Cell["setSource"]} */
  function setSource(source) {
    undo.record(edit.source, source);
    change({ source, undo: undefined });
    return !edits.isUnsaved(storedAs);
  }

  /** @returns {JobCell[]} */
  function thisAndThoseAbove() {
    return cells.slice(0, cells.indexOf(cell) + 1).map((c) => ({
      Number: c.number,
      Source: c.source(),
      Original: c.original,
      Tags: c.tags,
    }));
  }

  function onInput() {
    setSource(box.area.value);
    scheduler.edited(thisAndThoseAbove());
  }

  /** Resets the cell, or undoes the reset if that was the last change. */
  function reset() {
    stop();
    const { source, solved = false, undo: beforeReset } = edit;
    if (!beforeReset) {
      outputs.replaceChildren(...originalOutputs);
      outputSource = original;
    }
    undo.record(source, beforeReset?.source ?? original);
    versions.save(here.handout, edit);
    if (beforeReset) change({ ...beforeReset, undo: undefined });
    else change({ source: original, solved: false, undo: { source, solved } });
  }

  /** @param {boolean} isUndo */
  function undoOrRedo(isUndo) {
    const before = edit.source;
    const source = undo.step(isUndo, before);
    if (source === undefined) return;
    const undoesReset = edit.undo?.source === source;
    const solved = undoesReset ? edit.undo?.solved : edit.solved;
    change({ source, solved, undo: undefined });
    const { at, added } = difference(before, source);
    box.area.setSelectionRange(at + added, at + added);
    scheduler.edited(thisAndThoseAbove());
  }

  /** @param {string} source */
  function restoreVersion(source) {
    versions.save(here.handout, edit);
    setSource(source);
    box.area.focus();
  }

  /** @type {Cell["restore"]} */
  function restore(stored) {
    const next = { source: original, ...stored?.edit, keys, original };
    if (next.source !== original && next.source !== edit.source) reveal(box.element);
    if (isRestored) {
      undo.record(edit.source, next.source);
    } else if (next.undo) {
      undo.record(next.undo.source, next.source); // so Ctrl+Z undoes a reset after a reload too
    }
    isRestored = true;
    storedAs = stored?.item;
    show(next);
    // The output that was handed out would still say "not yet".
    if (edit.solved && edit.source !== outputSource) outputs.replaceChildren();
    refresh();
  }

  function stop() {
    running?.abort();
  }

  async function run() {
    const controller = new AbortController();
    running = controller;
    const isCurrent = () => running === controller;
    const { source } = edit;
    const began = performance.now();

    // The old output stays until there is a new one, so that the page does not jump.
    let isCleared = false;
    function clearOldOutput() {
      if (!isCleared) outputs.replaceChildren();
      isCleared = true;
      outputSource = source;
    }

    function warnIfSlow() {
      if (isCurrent()) refresh("Still running. If a loop never ends, press Stop.");
    }

    /** @type {PageJob} */
    const job = {
      cells: thisAndThoseAbove(),
      onStage(stage) {
        refresh(stage + "…");
        if (stage === "Running") setTimeout(warnIfSlow, slowRunMilliseconds);
      },
      onChanges(changes) {
        if (!isCurrent() || !changes.length) return;
        clearOldOutput();
        for (const output of changes) showOutput(outputs, output);
      },
    };

    controller.signal.addEventListener("abort", () => {
      if (!isCurrent()) return;
      running = undefined;
      refresh("Stopped.");
    });
    refresh("Getting ready…");
    const result = await scheduler.run(job, controller);
    if (!isCurrent()) return;
    running = undefined;
    // Cell 0 means that the compiler itself failed, which says nothing about the old output.
    if (result.Fault?.Cell !== 0) clearOldOutput();
    showResult(result, began);
  }

  /**
   * @param {Result} result
   * @param {number} began by performance.now
   */
  function showResult({ Fault, Solved, made }, began) {
    outputs.querySelector(":scope > .fault")?.remove();
    if (Fault) {
      const faultyCell = cells.find((c) => c.number === Fault.Cell);
      if (faultyCell) reveal(faultyCell.box, box.element);
      outputs.append(faultNotice(Fault, faultyCell));
    } else {
      for (const [name, bytes] of [...made].slice(0, maxFilesOffered)) {
        outputs.append(writtenFileNotice(name, /** @type {Bytes} */ (bytes)));
      }
    }
    if (Solved) change({ solved: true });

    const seconds = (performance.now() - began) / 1000;
    if (!Fault) refresh(`Ran in ${seconds.toFixed(1)} s.`);
    else refresh(details ? "Failed. The reason is above the code." : "Failed.");
  }

  /** @type {Cell} */
  const cell = {
    number,
    keys,
    tags,
    original,
    box: box.element,
    source: () => edit.source,
    select: box.select,
    setSource,
    restore,
    listVersions: history.set,
  };
  if (!original) box.area.placeholder = '%%\nfmt.Println("Hello")';
  return cell;
}
