/* global partOf, edits, download, saveWork, openWork, openNotebook */
/* exported connectTools */

/**
 * Connects the controls that download the reader's work, and open it again.
 * @param {HTMLElement} tools
 * @param {Page} page
 */
function connectTools(tools, { settings, here, cells, compiler, added, showAll }) {
  const largestFile = 400e6; // a browser cannot read a much longer text
  const status = partOf(tools, ".said");

  function unmatchedCode() {
    const { unmatched } = edits.match(cells, edits.of(here.handout));
    return unmatched.map(({ edit }) => edit.source);
  }

  /**
   * Shows the sentence that the work returns, or else the failure and its reason.
   * @type {(failure: string, work: () => Promise<string>) => Promise<void>}
   */
  async function report(failure, work) {
    try {
      status.textContent = await work();
    } catch (error) {
      status.textContent = `${failure}: ${error instanceof Error ? error.message : error}`;
    }
  }

  async function downloadNotebook() {
    const names = [...(await added.read()).keys()];
    const notes = [`${settings.Name}.ipynb has your edits, and no solutions.`];
    if (names.length) {
      notes.push(`Your own files are not in it; put ${names.join(", ")} beside it.`);
    }
    const files = await compiler.files().catch(() => {
      notes.push("Without the compiler's folder, it lacks any data files that the handout reads.");
      return new Map();
    });
    await download(settings, { cells, files, unmatched: unmatchedCode() });
    return notes.join(" ");
  }

  /** @param {File} file */
  async function open(file) {
    if (file.size > largestFile) throw new Error(`it has more than ${largestFile / 1e6} MB.`);
    const content = await new Response(file).json().catch(() => null);
    const before = cells.map((cell) => cell.source());
    let summary;
    if (content?.format === "gdkit-work") {
      summary = await openWork(content, here, added);
    } else if (Array.isArray(content?.cells)) {
      const opened = content.cells.filter(Boolean);
      summary = await openNotebook(file.name, opened, { settings, here, cells });
    } else {
      throw new Error("it is neither a whole file of saved work nor a notebook.");
    }
    await showAll();

    const notes = [`${file.name} is open.`, summary];
    const replaced = cells.filter((cell, i) => {
      const wasEdited = before[i] !== cell.original;
      return wasEdited && before[i] !== cell.source();
    });
    const numbers = replaced.map((cell) => cell.number).join(", ");
    if (numbers) notes.push(`What you had in cell ${numbers} is under Earlier versions.`);
    if (unmatchedCode().length) notes.push("Code that has no cell here is at the top of the page.");
    if (edits.anyUnsaved()) notes.push("The browser's storage is full or off, so keep the file.");
    return notes.join(" ");
  }

  partOf(tools, ".download").onclick = () => {
    report("The notebook could not be saved", downloadNotebook);
  };
  partOf(tools, ".save").onclick = () => {
    report("Your work could not be saved", () => saveWork(here, added));
  };
  const input = /** @type {HTMLInputElement} */ (partOf(tools, ".open"));
  input.onchange = async () => {
    const [file] = input.files ?? [];
    if (file) await report(`${file.name} was not opened`, () => open(file));
    input.value = "";
  };
}
