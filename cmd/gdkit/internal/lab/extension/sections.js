/* global isGoNotebook */
/* exported leadToSections */

/**
 * JupyterLab looks for a section once, and a notebook that has just been opened has no headings
 * yet. Figures and formulas then go on moving it. So this looks again for a few seconds.
 * @param {NotebookPanel} panel
 * @param {string} hash
 */
async function scrollToSection(panel, hash) {
  const reader = new AbortController();
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    window.addEventListener(type, () => reader.abort(), { capture: true, signal: reader.signal });
  }
  // Only the "heading" kind finds a cell that is not drawn.
  const name = decodeURIComponent(hash.slice(1));
  const fragments = name.includes("=") ? [hash] : [`#heading=${name}`, `#${name}`];

  for (let turn = 0; turn < 30 && !reader.signal.aborted && !panel.isDisposed; turn++) {
    for (const fragment of fragments) await panel.content.setFragment(fragment);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  reader.abort();
}

/** @param {App} app */
function leadToSections(app) {
  app.commands.commandExecuted.connect(async (_, { id, args, result }) => {
    if (id !== "rendermime:handle-local-link" || typeof args.id !== "string" || !args.id) return;
    await result;
    const panel = [...app.shell.widgets("main")].find((widget) => widget.context?.path === args.path);
    await panel?.context?.ready;
    if (isGoNotebook(panel)) await scrollToSection(panel, args.id);
  });

  // JupyterLab would take the first heading of that name in any open notebook.
  window.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[href^='#']");
    const panel = app.shell.currentWidget;
    if (!(link instanceof HTMLAnchorElement) || !isGoNotebook(panel)) return;
    if (!panel.node.contains(link) || link.matches(".jp-InternalAnchorLink")) return;
    void scrollToSection(panel, link.hash);
  }, { capture: true });
}
