/* global save, unpackBase64 */
/* exported download */

/**
 * A cell that writes the handout's data files, so that the notebook runs wherever it is put.
 * @param {Files} files
 */
function unpackingCell(files) {
  const base64 = (/** @type {Uint8Array} */ bytes) => btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(""));
  return `// This writes the handout's data files beside the notebook, unless they are there.
%%
for name, packed := range map[string]string{
${[...files].map(([name, bytes]) => `\t${JSON.stringify(name)}: "${base64(bytes)}",`).join("\n")}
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
 * Saves the notebook as the reader has it.
 * @param {Settings} settings
 * @param {{cells: Cell[], strays: string[], files: Files}} work
 */
async function download({ Name, Notebook, Numbers }, { cells, strays, files }) {
  let text = await unpackBase64(Notebook).text();
  for (const image of document.images) {
    if (image.dataset.image) text = text.replaceAll(image.dataset.image, image.src.replace(/.*?;base64,/, ""));
  }
  const notebook = JSON.parse(text), lines = (/** @type {string} */ source) => source.split(/(?<=\n)/);

  let added = 0;
  /** @type {(cell_type: string, source: string, metadata?: object) => object} */
  const addedCell = (cell_type, source, metadata = {}) => ({
    cell_type, ...notebook.nbformat_minor >= 5 && { id: `added-${Date.now()}-${++added}` }, metadata, source: lines(source),
    ...cell_type === "code" && { execution_count: null, outputs: [] },
  });
  const aside = [...strays];
  for (const cell of cells.filter((c) => c.source() !== c.original)) {
    const at = Numbers?.indexOf(cell.number) ?? -1;
    if (at >= 0) notebook.cells[at].source = lines(cell.source());
    else if (cell.tags.includes("solution")) aside.push(cell.source());
    else notebook.cells.push(addedCell("code", cell.source()));
  }
  for (const source of aside) {
    notebook.cells.push(addedCell("markdown", "An edit of a cell that is not in this notebook:\n\n" + source.replace(/^/gm, "    ")));
  }
  if (files.size) {
    const first = cells.find((c) => Numbers?.includes(c.number)), at = first ? Numbers?.indexOf(first.number) ?? 0 : 0;
    notebook.cells.splice(at + Number(first?.tags.includes("setup") ?? 0), 0, addedCell("code", unpackingCell(files), { jupyter: { source_hidden: true } }));
  }
  save(Name + ".ipynb", JSON.stringify(notebook, null, 1) + "\n");
}
