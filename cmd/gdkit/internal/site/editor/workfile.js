/* global edits, versions, database, mergeEdit, isNoOlder, isTaken, toBase64, fromBase64, counted, save */
/* exported saveWork, openWork */

// Version 1 of the file that holds all of a reader's work. docs/handouts.md has the format.

/**
 * Saves the work on every handout that this page's storage has.
 * @type {(here: Here, added: AddedFiles) => Promise<string>} what to tell the reader
 */
async function saveWork(here, added) {
  /** @type {StoredFile[]} */
  const files = (await database.values("files")).filter(({ handout }) => handout !== here.handout);
  for (const [name, bytes] of await added.read()) files.push({ handout: here.handout, name, bytes });
  const isMigrated = (/** @type {StoredEdit} */ stored) => stored.handout.startsWith("address:") && isTaken(stored);
  /** @type {WorkFile} */
  const work = {
    format: "gdkit-work",
    version: 1,
    edits: edits.all().filter((stored) => !isMigrated(stored)).map(({ handout, edit }) => ({ handout, edit })),
    versions: await versions.of(),
    files: files.map(({ handout, name, bytes }) => ({ handout, name, content: toBase64(bytes) })),
  };
  const name = `gdkit-work-${new Date().toISOString().slice(0, 10)}.json`;
  save(name, JSON.stringify(work, null, 1) + "\n");
  const names = [...new Set(work.edits.map(({ edit }) => edit.name))].sort();
  const what = names.length ? `your code from ${names.join(", ")}` : "no edited cell";
  const earlier = counted(work.versions.length, "earlier version");
  return `${name} has ${what}, with ${earlier} and ${counted(files.length, "file")}.`;
}

/**
 * Adds a file's work to what the browser has. It changes nothing if the file is not whole.
 * @type {(work: WorkFile, here: Here, added: AddedFiles) => Promise<string>} what to tell the reader
 */
async function openWork(work, here, added) {
  if (work.version > 1) throw new Error("it was saved by a later version of these pages.");
  const isText = (/** @type {unknown} */ value) => typeof value === "string";
  const isWhole = work.version === 1 && [work.edits, work.versions, work.files].every(Array.isArray) &&
    work.edits.every((e) => isText(e?.handout) && edits.isEdit(e.edit)) && work.versions.every(versions.isVersion) &&
    work.files.every((f) => [f?.handout, f?.name, f?.content].every(isText));
  if (!isWhole) throw new Error("it is damaged.");
  const files = work.files.map(({ handout, name, content }) => ({ handout, name, bytes: fromBase64(content) }));

  // The reader is asking for the file's code on this page. On the others, later work should stay in sight.
  for (const { handout, edit } of work.edits) {
    mergeEdit(handout, edit, handout === here.handout ? () => true : isNoOlder);
  }
  await Promise.all(work.versions.map(versions.adopt));
  const notes = [];
  for (const file of files) {
    const present = (await database.values("files", file.handout)).find(({ name }) => name === file.name);
    if (present && toBase64(present.bytes) !== toBase64(file.bytes)) {
      notes.push(`This browser has another ${file.name}, so the saved one is now saved-${file.name}.`);
      file.name = "saved-" + file.name;
    }
    if (file.handout === here.handout) {
      await added.set(file.name, file.bytes);
    } else if (!await database.set("files", [file.handout, file.name], file)) {
      notes.push(`There was no room for ${file.name}.`);
    }
  }
  const mine = work.edits.filter(({ handout }) => handout === here.handout);
  const others = new Set(work.edits.filter((e) => !mine.includes(e)).map(({ edit }) => edit.name));
  if (others.size) notes.push(`It also had work on ${[...others].sort().join(", ")}.`);
  return [`It had your work on ${counted(mine.length, "cell")} of this handout.`, ...notes].join(" ");
}
