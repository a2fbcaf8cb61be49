/* global items, database, difference */
/* exported versions */

// The earlier versions of each cell. Code is saved here whenever a change would lose any of it,
// whatever made the change, and nothing here is ever deleted. docs/handouts.md has the format.
const versions = (() => {
  // A version waits in localStorage until the database has it, since the page may be closed before that.
  const waiting = "gdkit-version/1/";
  /** @type {Set<Version>} those that the database does not have yet */
  const inMemory = new Set();
  /** @type {Map<string, string>} the last that this tab saved of each cell */
  const latest = new Map();
  const events = new EventTarget();

  /** @type {(version: Version) => string[]} */
  const keyOf = ({ handout, keys, source }) => [handout, keys[0], source];

  /** @type {(version: Version, item: string) => Promise<void>} */
  async function moveToDatabase(version, item) {
    if (!await database.set("versions", keyOf(version), version)) return;
    items.set(item, null);
    inMemory.delete(version);
  }

  /** @returns {[Version, string][]} */
  const stillWaiting = () => items.names(waiting).flatMap((item) => {
    try {
      const version = JSON.parse(items.get(item) ?? "");
      return isVersion(version) ? [[version, item]] : [];
    } catch {
      return []; // another tab has just moved it
    }
  });

  /** @type {(value: any) => boolean} */
  const isVersion = (value) => [value?.handout, value?.keys?.[0], value?.source]
    .every((text) => typeof text === "string");

  /** @type {(handout: string, edit: Edit) => void} */
  function save(handout, { keys, source, original }) {
    if (source === original || !source.trim()) return;
    const version = { handout, keys, source, time: Date.now() }, item = `${waiting}${version.time}-${Math.random()}`;
    latest.set(handout + keys[0], source);
    inMemory.add(version);
    items.set(item, JSON.stringify(version));
    moveToDatabase(version, item);
    events.dispatchEvent(new Event("change"));
  }

  return {
    events,
    isVersion,
    save,
    /** @type {(handout: string, edit: Edit, next: string) => void} */
    saveIfLost(handout, edit, next) {
      const { removed } = difference(edit.source, next), saved = latest.get(handout + edit.keys[0]) ?? "";
      // While Backspace is held down, the version from before its first press has it all.
      const isCovered = saved === edit.source || removed === 1 && difference(edit.source, saved).removed === 0;
      if (removed > 0 && !isCovered) save(handout, edit);
    },
    /** @param {Version} version from a file or another handout */
    async adopt(version) {
      if (!await database.set("versions", keyOf(version), version)) inMemory.add(version);
    },
    /** @type {(handout?: string) => Promise<Version[]>} of one handout or of all, the newest first */
    async of(handout) {
      const outside = [...stillWaiting().map(([version]) => version), ...inMemory]
        .filter((v) => !handout || v.handout === handout);
      const all = [...await database.values("versions", handout), ...outside];
      return [...new Map(all.map((v) => [JSON.stringify(keyOf(v)), v])).values()].sort((a, b) => b.time - a.time);
    },
    finishSaving() {
      for (const [version, item] of stillWaiting()) moveToDatabase(version, item);
    },
  };
})();
