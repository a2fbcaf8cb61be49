/* global save, unpackBase64, toBase64, digest */
/* exported download, notebookOf */

// By these, upload.js knows the cells that a download adds. They are part of the stored format.
const unpackingComment = "// This writes the handout's data files beside the notebook, unless they are there.";
const asideHeading = "An edit of a cell that is not in this notebook:\n\n";

/**
 * A cell that writes the handout's data files, so that the notebook runs wherever it is put.
 * @param {Files} files
 */
function unpackingCell(files) {
  return `${unpackingComment}
%%
for name, packed := range map[string]string{
${[...files].map(([name, bytes]) => `\t${JSON.stringify(name)}: "${toBase64(bytes)}",`).join("\n")}
} {
\tif _, err := os.Stat(name); err != nil {
\t\tcontent, _ := base64.StdEncoding.DecodeString(packed)
\t\tif err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, content, 0o644)); err != nil {
\t\t\tpanic(err)
\t\t}
\t}
}`;
}

/** @type {(settings: Settings) => Promise<{cells: NotebookCell[], nbformat_minor: number}>} as it was handed out */
async function notebookOf({ Notebook }) {
  let text = await unpackBase64(Notebook).text();
  for (const image of document.images) {
    if (image.dataset.image) text = text.replaceAll(image.dataset.image, image.src.replace(/.*?;base64,/, ""));
  }
  return JSON.parse(text);
}

/**
 * Saves the notebook as the reader has it.
 * @param {Settings} settings
 * @param {{cells: Cell[], strays: string[], files: Files}} work
 */
async function download(settings, { cells, strays, files }) {
  const { Handout, Name, Numbers } = settings;
  const notebook = await notebookOf(settings), lines = (/** @type {string} */ source) => source.split(/(?<=\n)/);

  let added = 0;
  /** @type {(cell_type: string, source: string, metadata?: object) => NotebookCell} */
  const addedCell = (cell_type, source, metadata = {}) => ({
    cell_type, ...notebook.nbformat_minor >= 5 && { id: `added-${Date.now()}-${++added}` }, metadata, source: lines(source),
    ...cell_type === "code" && { execution_count: null, outputs: [] },
  });
  for (const cell of cells) {
    // With this the page can take the cell back, even after Jupyter or a rebuild has moved it.
    const gdkit = { version: 1, handout: Handout, keys: cell.keys, original: digest(cell.original) };
    const handedOut = notebook.cells[Numbers?.indexOf(cell.number) ?? -1];
    if (handedOut) {
      handedOut.source = lines(cell.source());
      handedOut.metadata = { ...handedOut.metadata, gdkit };
    } else if (cell.source()) {
      notebook.cells.push(addedCell("code", cell.source(), { gdkit }));
    }
  }
  for (const source of strays) notebook.cells.push(addedCell("markdown", asideHeading + source.replace(/^/gm, "    ")));
  if (files.size) {
    const first = cells.find((c) => Numbers?.includes(c.number)), at = first ? Numbers?.indexOf(first.number) ?? 0 : 0;
    notebook.cells.splice(at + Number(first?.tags.includes("setup") ?? 0), 0, addedCell("code", unpackingCell(files), { jupyter: { source_hidden: true } }));
  }
  save(Name + ".ipynb", JSON.stringify(notebook, null, 1) + "\n");
}
