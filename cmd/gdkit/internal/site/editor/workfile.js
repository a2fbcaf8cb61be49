/* global edits, versions, database, mergeEdit, alwaysWins, isNoOlder, isCopied, toBase64,
   fromBase64, counted, saveFile */
/* exported saveWork, openWork */

// Version 1 of the file that holds all of a reader's work. docs/handouts.md has the format.

/**
 * Saves the work on every handout that this page's storage has.
 * @type {(here: Here, added: AddedFiles) => Promise<string>} what to tell the reader
 */
async function saveWork(here, added) {
  /** @type {StoredFile[]} */
  const inDatabase = await database.values("files");
  // This handout may also have files that the database would not take.
  const files = inDatabase.filter(({ handout }) => handout !== here.handout);
  for (const [name, bytes] of await added.read()) {
    files.push({ handout: here.handout, name, bytes });
  }

  /** @param {StoredEdit} stored */
  const isMigrated = (stored) => stored.handout.startsWith("address:") && isCopied(stored);
  const current = edits.all().filter((stored) => !isMigrated(stored));

  /** @type {WorkFile} */
  const work = {
    format: "gdkit-work",
    version: 1,
    edits: current.map(({ handout, edit }) => ({ handout, edit })),
    versions: await versions.of(),
    files: files.map(({ handout, name, bytes }) => ({ handout, name, content: toBase64(bytes) })),
  };
  const date = new Date().toISOString().slice(0, 10);
  const name = `gdkit-work-${date}.json`;
  saveFile(name, JSON.stringify(work, null, 1) + "\n");

  const code = work.edits.length ? `your code from ${notebookNames(work.edits)}` : "no edited cell";
  const earlier = counted(work.versions.length, "earlier version");
  return `${name} has ${code}, with ${earlier} and ${counted(files.length, "file")}.`;
}

/**
 * Lists the notebooks that the edits are of.
 * @param {WorkFile["edits"]} saved
 */
function notebookNames(saved) {
  const names = new Set(saved.map(({ edit }) => edit.name));
  return [...names].sort().join(", ");
}

/** @param {WorkFile} work */
function isValidWork(work) {
  if (work.version !== 1) return false;
  if (![work.edits, work.versions, work.files].every(Array.isArray)) return false;
  const isText = (/** @type {unknown} */ value) => typeof value === "string";
  return work.edits.every((saved) => isText(saved?.handout) && edits.isEdit(saved.edit)) &&
    work.versions.every(versions.isVersion) &&
    work.files.every((file) => [file?.handout, file?.name, file?.content].every(isText));
}

/**
 * Stores the files of saved work. One that differs from a file of the same name is renamed.
 * @param {StoredFile[]} files
 * @param {Here} here
 * @param {AddedFiles} added
 * @returns {Promise<string[]>} what to tell the reader
 */
async function restoreFiles(files, here, added) {
  const notes = [];
  for (const file of files) {
    const stored = await database.values("files", file.handout);
    const present = stored.find(({ name }) => name === file.name);
    if (present && toBase64(present.bytes) !== toBase64(file.bytes)) {
      const renamed = "saved-" + file.name;
      notes.push(`This browser has another ${file.name}, so the saved one is now ${renamed}.`);
      file.name = renamed;
    }
    if (file.handout === here.handout) {
      await added.set(file.name, file.bytes);
    } else {
      const isSaved = await database.set("files", [file.handout, file.name], file);
      if (!isSaved) notes.push(`There was no room for ${file.name}.`);
    }
  }
  return notes;
}

/**
 * Adds a file's work to what the browser has. It changes nothing if the file is damaged.
 * @type {(work: WorkFile, here: Here, added: AddedFiles) => Promise<string>} what to tell the reader
 */
async function openWork(work, here, added) {
  if (work.version > 1) throw new Error("it was saved by a later version of these pages.");
  if (!isValidWork(work)) throw new Error("it is damaged.");
  // Decoding may throw, so it comes before any change.
  const files = work.files.map(({ handout, name, content }) => {
    return { handout, name, bytes: fromBase64(content) };
  });

  // The reader is asking for the file's code on this page. On the others, later work should stay.
  for (const { handout, edit } of work.edits) {
    mergeEdit(handout, edit, handout === here.handout ? alwaysWins : isNoOlder);
  }
  await Promise.all(work.versions.map(versions.add));
  const fileNotes = await restoreFiles(files, here, added);

  const elsewhere = work.edits.filter(({ handout }) => handout !== here.handout);
  const countHere = work.edits.length - elsewhere.length;
  const notes = [`It had your work on ${counted(countHere, "cell")} of this handout.`, ...fileNotes];
  if (elsewhere.length) notes.push(`It also had work on ${notebookNames(elsewhere)}.`);
  return notes.join(" ");
}
