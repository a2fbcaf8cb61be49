/* global items, database, difference */
/* exported versions */

// The earlier versions of each cell. Code is saved here whenever a change would lose any of it,
// whatever made the change, and nothing here is ever deleted. docs/handouts.md has the format.
const versions = (() => {
  // A version stays in localStorage until the database has it, since the page may be closed first.
  const pendingPrefix = "gdkit-version/1/";
  /** @type {Set<Version>} the versions that the database does not have yet */
  const inMemory = new Set();
  /** @type {Map<string, string>} the code that this tab last saved of each cell */
  const latest = new Map();
  const events = new EventTarget();

  /** @type {(version: Version) => string[]} */
  const keyOf = ({ handout, keys, source }) => [handout, keys[0], source];

  /** @type {(value: any) => boolean} */
  function isVersion(value) {
    const texts = [value?.handout, value?.keys?.[0], value?.source];
    return texts.every((text) => typeof text === "string");
  }

  /** @type {(version: Version, item: string) => Promise<void>} */
  async function moveToDatabase(version, item) {
    const isSaved = await database.set("versions", keyOf(version), version);
    if (!isSaved) return;
    items.set(item, null);
    inMemory.delete(version);
  }

  /** Returns the versions that are still in localStorage. */
  function pending() {
    /** @type {{version: Version, item: string}[]} */
    const found = [];
    for (const item of items.names(pendingPrefix)) {
      try {
        const version = JSON.parse(items.get(item) ?? "");
        if (isVersion(version)) found.push({ version, item });
      } catch {
        // Another tab has just moved it.
      }
    }
    return found;
  }

  /** @type {(handout: string, edit: Edit) => void} */
  function save(handout, { keys, source, original }) {
    if (source === original || !source.trim()) return;
    const version = { handout, keys, source, time: Date.now() };
    const item = `${pendingPrefix}${version.time}-${Math.random()}`;
    latest.set(handout + keys[0], source);
    inMemory.add(version);
    items.set(item, JSON.stringify(version));
    moveToDatabase(version, item);
    events.dispatchEvent(new Event("change"));
  }

  /**
   * Saves an edit if the code that comes next lacks some of it.
   * @type {(handout: string, edit: Edit, next: string) => void}
   */
  function saveIfLost(handout, edit, next) {
    const { removed } = difference(edit.source, next);
    const saved = latest.get(handout + edit.keys[0]) ?? "";
    if (removed === 0 || saved === edit.source) return;
    // While Backspace is held down, the version from before its first press has it all.
    if (removed === 1 && difference(edit.source, saved).removed === 0) return;
    save(handout, edit);
  }

  /** @param {Version} version from a file or another handout */
  async function add(version) {
    const isSaved = await database.set("versions", keyOf(version), version);
    if (!isSaved) inMemory.add(version);
  }

  /** @type {(handout?: string) => Promise<Version[]>} of one handout or of all, the newest first */
  async function versionsOf(handout) {
    const notInDatabase = [...pending().map(({ version }) => version), ...inMemory]
      .filter((version) => !handout || version.handout === handout);
    const inDatabase = await database.values("versions", handout);
    /** @type {Map<string, Version>} */
    const distinct = new Map();
    for (const version of [...inDatabase, ...notInDatabase]) {
      distinct.set(JSON.stringify(keyOf(version)), version);
    }
    return [...distinct.values()].sort((a, b) => b.time - a.time);
  }

  /** Moves to the database what a page that was closed has left in localStorage. */
  function finishSaving() {
    for (const { version, item } of pending()) moveToDatabase(version, item);
  }

  return { events, isVersion, save, saveIfLost, add, of: versionsOf, finishSaving };
})();
