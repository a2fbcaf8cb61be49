/* global make, button, partOf, database */
/* exported newAddedFiles */

/**
 * The files that the reader has added to this handout.
 * @param {HTMLElement} tools
 * @param {string} handout
 * @returns {AddedFiles}
 */
function newAddedFiles(tools, handout) {
  /** @type {Files} those that the database would not take */
  const unkept = new Map();
  const input = /** @type {HTMLInputElement} */ (partOf(tools, ".add")), list = partOf(tools, ".files");

  async function read() {
    /** @type {StoredFile[]} */
    const stored = await database.values("files", handout);
    return new Map([...stored.map(({ name, bytes }) => /** @type {const} */ ([name, bytes])), ...unkept]);
  }

  /** @type {(name: string, bytes: Uint8Array | null) => Promise<void>} null removes the file */
  async function set(name, bytes) {
    const kept = await database.set("files", [handout, name], bytes && { handout, name, bytes });
    if (bytes && !kept) unkept.set(name, bytes);
    else unkept.delete(name);
  }

  /** @param {string} name */
  function row(name) {
    const remove = button("Remove", () => set(name, null).then(() => show()), { "aria-label": `Remove ${name}` });
    const warning = unkept.has(name) ? " The browser would not keep this file, so add it again after a reload." : "";
    return make("p", {}, make("code", {}, `datasets.Load(${JSON.stringify(name)})`), " ", remove, warning);
  }

  /** @param {string[]} problems */
  async function show(problems = []) {
    const names = [...(await read()).keys()];
    list.replaceChildren(...problems, ...names.length ? ["Any cell can read:"] : [], ...names.map(row));
  }

  let adding = Promise.resolve();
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
  input.onchange = () => { adding = add([...input.files ?? []]); };

  return { read: () => adding.then(read), set, show };
}
