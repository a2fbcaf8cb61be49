/* global make, button, difference, counted */
/* exported newHistory */

/**
 * A button, and the list of a cell's earlier versions that it opens.
 * @param {() => string} present the cell's code
 * @param {(source: string) => void} restore
 */
function newHistory(present, restore) {
  /** @type {Version[]} */
  let all = [];
  const list = make("div", { class: "versions", hidden: "" });
  const toggle = button("Earlier versions", () => show(Boolean(list.hidden)),
    { class: "history", "aria-expanded": "false", hidden: "" });

  /** @param {boolean} open */
  function show(open) {
    list.hidden = !open;
    toggle.ariaExpanded = String(open);
    list.replaceChildren(...open ? entries() : []);
  }

  /** @param {Version} version */
  function entry({ source, time }) {
    const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });
    const back = button("Restore", () => {
      show(false);
      restore(source);
    });
    const size = counted(source.split("\n").length, "line");
    return make("div", {}, make("p", {}, back, ` ${when}, ${size}`), make("pre", { tabindex: "0" }, source));
  }

  // Each corrected slip leaves a version. Those would bury the others, so they are folded.
  function entries() {
    const main = [], slight = [];
    let newer = present();
    for (const version of all.filter(({ source }) => source !== present())) {
      if (main.length && difference(version.source, newer).removed <= 3) slight.push(entry(version));
      else main.push(entry(version));
      newer = version.source;
    }
    const summary = make("summary", {}, `${slight.length} more, from before small corrections`);
    const rest = make("details", {}, summary, ...slight);
    const opening = main.length ? "If you restore one, the cell's present code is added to this list."
      : "The cell holds its only version.";
    return [make("p", {}, opening), ...main, ...slight.length ? [rest] : []];
  }

  return {
    toggle,
    list,
    /** @param {Version[]} versions the newest first */
    set(versions) {
      all = versions;
      toggle.hidden = !all.length;
      if (!list.hidden && !list.contains(document.activeElement)) show(true);
    },
  };
}
