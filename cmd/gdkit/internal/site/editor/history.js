/* global make, button, scrollablePre, difference, counted */
/* exported newHistory */

/**
 * A button, and the list of a cell's earlier versions that it opens.
 * @param {() => string} currentSource
 * @param {(source: string) => void} restore
 */
function newHistory(currentSource, restore) {
  /** @type {Version[]} */
  let all = [];
  const list = make("div", { class: "versions", hidden: "" });
  const toggle = button("Earlier versions", () => setOpen(Boolean(list.hidden)), {
    class: "history",
    "aria-expanded": "false",
    hidden: "",
  });

  /** @param {boolean} open */
  function setOpen(open) {
    list.hidden = !open;
    toggle.ariaExpanded = String(open);
    list.replaceChildren(...(open ? entries() : []));
  }

  /** @param {Version} version */
  function entry({ source, time }) {
    const restoreButton = button("Restore", () => {
      setOpen(false);
      restore(source);
    });
    const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });
    const size = counted(source.split("\n").length, "line");
    const heading = make("p", {}, restoreButton, ` ${when}, ${size}`);
    return make("div", {}, heading, scrollablePre(source));
  }

  // Each corrected typo leaves a version. Those would crowd out the others, so they are collapsed.
  function entries() {
    const major = [];
    const minor = [];
    let newer = currentSource();
    for (const version of all.filter(({ source }) => source !== currentSource())) {
      const isMinor = major.length > 0 && difference(version.source, newer).removed <= 3;
      if (isMinor) minor.push(entry(version));
      else major.push(entry(version));
      newer = version.source;
    }
    const opening = major.length
      ? "If you restore one, the cell's present code is added to this list."
      : "The cell holds its only version.";
    /** @type {HTMLElement[]} */
    const shown = [make("p", {}, opening), ...major];
    if (minor.length) {
      const summary = make("summary", {}, `${minor.length} more, from before small corrections`);
      shown.push(make("details", {}, summary, ...minor));
    }
    return shown;
  }

  return {
    toggle,
    list,
    /** @param {Version[]} versions the newest first */
    set(versions) {
      all = versions;
      toggle.hidden = !all.length;
      if (!list.hidden && !list.contains(document.activeElement)) setOpen(true);
    },
  };
}
