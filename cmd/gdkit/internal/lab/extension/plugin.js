/* global leadToPlayground, leadToSections, offerNews, keepFiguresInExports */
/* exported register, pageOption, isGoNotebook */

/** @type {(name: string) => unknown} reads what the server has told the page */
function pageOption(name) {
  return JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}")[name];
}

/** @type {(widget: Widget | null | undefined) => widget is NotebookPanel} */
function isGoNotebook(widget) {
  return widget?.context?.model.getMetadata?.("kernelspec")?.language === "go";
}

/** @param {App} app */
function activate(app) {
  leadToPlayground(app);
  leadToSections(app);
  offerNews(app);
  keepFiguresInExports(app);
}

// JupyterLab loads a prebuilt extension as a container of webpack's module federation. This one
// shares no module, so it needs no bundler.
function register() {
  const plugin = { id: "gdkit:course", autoStart: true, activate };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.gdkit = {
    init: () => {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
}
