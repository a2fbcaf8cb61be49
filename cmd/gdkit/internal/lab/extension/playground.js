/* global pageOption, isGoNotebook */
/* exported redirectPlaygroundLinks */

/**
 * As in a handout, a link to playground.html in any folder leads to ours. Left alone, JupyterLab
 * would look for it among the user's files, and drop the scene that follows the #.
 * @param {App} app
 */
function redirectPlaygroundLinks(app) {
  const page = `${pageOption("fullLabextensionsUrl")}/gdkit/playground.html`;

  /** @param {Event} event */
  function redirect(event) {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link || link.origin !== location.origin) return;
    if (!link.pathname.endsWith("/playground.html")) return;
    const panel = [...app.shell.widgets("main")].find((widget) => widget.node.contains(link));
    if (!isGoNotebook(panel)) return;

    link.href = page + link.hash;
    link.target = "_blank";
    link.rel = "noopener";
    // The browser then follows the link, and JupyterLab does not.
    if (event.type === "click") event.stopPropagation();
  }

  // The other two are for opening the link in a new tab, and for copying it.
  for (const type of ["click", "auxclick", "contextmenu"]) {
    window.addEventListener(type, redirect, { capture: true });
  }
}
