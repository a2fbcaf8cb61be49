/* global make, button, partOf, database */
/* exported newAddedFiles */

/**
 * The files that the reader has added to this handout.
 * @param {HTMLElement} tools
 * @param {string} handout
 * @returns {AddedFiles}
 */
function newAddedFiles(tools, handout) {
  /** @type {Files} the files that the database would not take */
  const unsaved = new Map();
  const input = /** @type {HTMLInputElement} */ (partOf(tools, ".add"));
  const list = partOf(tools, ".files");

  async function read() {
    /** @type {StoredFile[]} */
    const stored = await database.values("files", handout);
    const entries = stored.map(({ name, bytes }) => /** @type {const} */ ([name, bytes]));
    return new Map([...entries, ...unsaved]);
  }

  /** @type {(name: string, bytes: Uint8Array | null) => Promise<void>} null removes the file */
  async function set(name, bytes) {
    const file = bytes && { handout, name, bytes };
    const isSaved = await database.set("files", [handout, name], file);
    if (bytes && !isSaved) unsaved.set(name, bytes);
    else unsaved.delete(name);
  }

  /** @param {string} name */
  function row(name) {
    async function remove() {
      await set(name, null);
      await show();
    }
    const call = make("code", {}, `datasets.Load(${JSON.stringify(name)})`);
    const removeButton = button("Remove", remove, { "aria-label": `Remove ${name}` });
    const warning = unsaved.has(name)
      ? " The browser would not keep this file, so add it again after a reload."
      : "";
    return make("p", {}, call, " ", removeButton, warning);
  }

  /** @param {string[]} problems */
  async function show(problems = []) {
    const files = await read();
    list.replaceChildren(...problems);
    if (files.size) list.append("Any cell can read:", ...[...files.keys()].map(row));
  }

  /** @param {File[]} files */
  async function add(files) {
    const problems = [];
    for (const file of files) {
      try {
        await set(file.name, new Uint8Array(await file.arrayBuffer()));
      } catch (error) {
        problems.push(`${file.name} could not be read: ${error}. `);
      }
    }
    input.value = "";
    await show(problems);
  }

  // A cell that is run while files are being added waits for them.
  let adding = Promise.resolve();
  input.onchange = () => {
    adding = add([...input.files ?? []]);
  };

  return { read: () => adding.then(read), set, show };
}
