/* global isGoNotebook */
/* exported followSectionLinks */

/**
 * JupyterLab looks for a section once, and a notebook that has just been opened has no headings
 * yet. Figures and formulas then go on moving it. So this scrolls again for a few seconds, or
 * until the user does something.
 * @param {NotebookPanel} panel
 * @param {string} hash
 */
async function scrollToSection(panel, hash) {
  const controller = new AbortController();
  const { signal } = controller;
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    window.addEventListener(type, () => controller.abort(), { capture: true, signal });
  }
  // Only the "heading" kind finds a cell that is not drawn.
  const name = decodeURIComponent(hash.slice(1));
  const fragments = name.includes("=") ? [hash] : [`#heading=${name}`, `#${name}`];

  for (let attempt = 0; attempt < 30 && !signal.aborted && !panel.isDisposed; attempt++) {
    for (const fragment of fragments) await panel.content.setFragment(fragment);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  controller.abort();
}

/** @param {App} app */
function followSectionLinks(app) {
  app.commands.commandExecuted.connect(async (_, { id, args, result }) => {
    if (id !== "rendermime:handle-local-link" || typeof args.id !== "string" || !args.id) return;
    await result;
    const widgets = [...app.shell.widgets("main")];
    const panel = widgets.find((widget) => widget.context?.path === args.path);
    await panel?.context?.ready;
    if (isGoNotebook(panel)) await scrollToSection(panel, args.id);
  });

  /**
   * JupyterLab would take the first heading of that name in any open notebook.
   * @param {Event} event
   */
  function followLinkWithinNotebook(event) {
    const link = event.target instanceof Element && event.target.closest("a[href^='#']");
    const panel = app.shell.currentWidget;
    if (!(link instanceof HTMLAnchorElement) || !isGoNotebook(panel)) return;
    if (!panel.node.contains(link) || link.matches(".jp-InternalAnchorLink")) return;
    void scrollToSection(panel, link.hash);
  }
  window.addEventListener("click", followLinkWithinNotebook, { capture: true });
}
