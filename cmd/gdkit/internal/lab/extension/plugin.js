/* global redirectPlaygroundLinks, followSectionLinks, notifyOfUpdates, keepFiguresInExports */
/* exported register, pageOption, isGoNotebook */

/**
 * Returns an option of JupyterLab's page configuration, which the server writes.
 * @type {(name: string) => unknown}
 */
function pageOption(name) {
  const config = document.getElementById("jupyter-config-data")?.textContent ?? "{}";
  return JSON.parse(config)[name];
}

/** @type {(widget: Widget | null | undefined) => widget is NotebookPanel} */
function isGoNotebook(widget) {
  return widget?.context?.model.getMetadata?.("kernelspec")?.language === "go";
}

/** @param {App} app */
function activate(app) {
  redirectPlaygroundLinks(app);
  followSectionLinks(app);
  notifyOfUpdates(app);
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
