/* global partOf, edits, download, saveWork, openWork, openNotebook */
/* exported connectTools */

/**
 * Makes the buttons work that take the reader's work out of the page, and bring it back.
 * @param {HTMLElement} tools
 * @param {Page} page
 */
function connectTools(tools, { settings, here, cells, compiler, added, showAll }) {
  const largestFile = 400e6; // a browser cannot read a much longer text
  const status = partOf(tools, ".said");
  const strayCode = () => edits.place(cells, edits.of(here.handout)).strays.map(({ edit }) => edit.source);

  /** @type {(failure: string, work: () => Promise<string>) => Promise<void>} */
  async function report(failure, work) {
    try {
      status.textContent = await work();
    } catch (error) {
      status.textContent = `${failure}: ${error instanceof Error ? error.message : error}`;
    }
  }

  async function downloadNotebook() {
    const names = [...(await added.read()).keys()];
    const notes = names.length ? [`Your own files are not in it; put ${names.join(", ")} beside it.`] : [];
    const files = await compiler.files().catch(() => {
      notes.push("Without the compiler's folder, it lacks any data files that the handout reads.");
      return new Map();
    });
    await download(settings, { cells, files, strays: strayCode() });
    return [`${settings.Name}.ipynb has your edits, and no solutions.`, ...notes].join(" ");
  }

  /** @param {File} file */
  async function open(file) {
    if (file.size > largestFile) throw new Error(`it has more than ${largestFile / 1e6} MB.`);
    const content = await new Response(file).json().catch(() => null);
    const before = cells.map((cell) => cell.source());
    let said;
    if (content?.format === "gdkit-work") {
      said = await openWork(content, here, added);
    } else if (Array.isArray(content?.cells)) {
      const notebook = { file: file.name, theirs: content.cells.filter(Boolean) };
      said = await openNotebook(notebook, { settings, here, cells });
    } else {
      throw new Error("it is neither a whole file of saved work nor a notebook.");
    }
    await showAll();

    const notes = [`${file.name} is open.`, said];
    const replaced = cells.filter((cell, i) => before[i] !== cell.original && before[i] !== cell.source());
    const numbers = replaced.map((cell) => cell.number).join(", ");
    if (numbers) notes.push(`What you had in cell ${numbers} is under Earlier versions.`);
    if (strayCode().length) notes.push("Code that has no cell here is at the top of the page.");
    if (edits.anyUnkept()) notes.push("The browser's storage is full or off, so keep the file.");
    return notes.join(" ");
  }

  partOf(tools, ".download").onclick = () => report("The notebook could not be saved", downloadNotebook);
  partOf(tools, ".save").onclick = () => report("Your work could not be saved", () => saveWork(here, added));
  const input = /** @type {HTMLInputElement} */ (partOf(tools, ".open"));
  input.onchange = async () => {
    const [file] = input.files ?? [];
    if (file) await report(`${file.name} was not opened`, () => open(file));
    input.value = "";
  };
}
