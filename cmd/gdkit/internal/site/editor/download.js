/* global saveFile, unpackBase64, toBase64, digest */
/* exported download, originalNotebook */

// By these, upload.js recognises the cells that a download adds. They are part of the stored format.
const unpackingComment = "// This writes the handout's data files beside the notebook, unless they are there.";
const unmatchedHeading = "An edit of a cell that is not in this notebook:\n\n";

/**
 * A cell that writes the handout's data files, so that the notebook runs wherever it is put.
 * @param {Files} files
 */
function unpackingCell(files) {
  const entries = [...files].map(([name, bytes]) => {
    return `\t${JSON.stringify(name)}: "${toBase64(bytes)}",`;
  });
  return `${unpackingComment}
%%
for name, packed := range map[string]string{
${entries.join("\n")}
} {
\tif _, err := os.Stat(name); err != nil {
\t\tcontent, _ := base64.StdEncoding.DecodeString(packed)
\t\tif err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, content, 0o644)); err != nil {
\t\t\tpanic(err)
\t\t}
\t}
}`;
}

/**
 * Returns the notebook as it was handed out. Its images are taken from the page; see Editor.Share.
 * @param {Settings} settings
 * @returns {Promise<Notebook>}
 */
async function originalNotebook(settings) {
  let text = await unpackBase64(settings.Notebook).text();
  for (const image of document.images) {
    const placeholder = image.dataset.image;
    if (!placeholder) continue;
    const base64 = image.src.replace(/.*?;base64,/, "");
    text = text.replaceAll(placeholder, base64);
  }
  return JSON.parse(text);
}

/**
 * Splits a source as a notebook stores it: into lines that keep their ends.
 * @param {string} source
 */
function splitLines(source) {
  return source.split(/(?<=\n)/);
}

/**
 * Saves the notebook as the reader has it.
 * @param {Settings} settings
 * @param {{cells: Cell[], unmatched: string[], files: Files}} work
 */
async function download(settings, { cells, unmatched, files }) {
  const notebook = await originalNotebook(settings);
  const numbers = settings.Numbers ?? [];

  let addedCount = 0;
  /** @type {(cell_type: string, source: string, metadata?: object) => NotebookCell} */
  function addedCell(cell_type, source, metadata = {}) {
    addedCount++;
    const id = notebook.nbformat_minor >= 5 ? { id: `added-${Date.now()}-${addedCount}` } : {};
    const notRun = cell_type === "code" ? { execution_count: null, outputs: [] } : {};
    return { cell_type, ...id, metadata, source: splitLines(source), ...notRun };
  }

  for (const cell of cells) {
    // With this the page can recognise the cell, even after Jupyter or a rebuild has moved it.
    const gdkit = {
      version: 1,
      handout: settings.Handout,
      keys: cell.keys,
      original: digest(cell.original),
    };
    const handedOut = notebook.cells[numbers.indexOf(cell.number)];
    if (handedOut) {
      handedOut.source = splitLines(cell.source());
      handedOut.metadata = { ...handedOut.metadata, gdkit };
    } else if (cell.source()) {
      notebook.cells.push(addedCell("code", cell.source(), { gdkit }));
    }
  }
  for (const source of unmatched) {
    const indented = source.replace(/^/gm, "    ");
    notebook.cells.push(addedCell("markdown", unmatchedHeading + indented));
  }
  if (files.size) {
    // The files are written before the first code cell, or after it if that is the set-up.
    const first = cells.find((cell) => numbers.includes(cell.number));
    let index = first ? numbers.indexOf(first.number) : 0;
    if (first?.tags.includes("setup")) index++;
    const metadata = { jupyter: { source_hidden: true } };
    notebook.cells.splice(index, 0, addedCell("code", unpackingCell(files), metadata));
  }
  saveFile(settings.Name + ".ipynb", JSON.stringify(notebook, null, 1) + "\n");
}
