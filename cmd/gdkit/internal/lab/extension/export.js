/* global pageOption, isGoNotebook */
/* exported keepFiguresInExports */

/**
 * A user's own Jupyter has no part of ours in its server, so nbconvert makes the page. Its
 * sanitiser drops the figures and unfolds the solutions, so the dialog opens with that unticked.
 * @param {App} app
 */
function keepFiguresInExports(app) {
  if (pageOption("gdkitExport")) return;

  app.commands.commandExecuted.connect((_, { id, args, result }) => {
    const isHTML = id === "notebook:export-to-format" && args.format === "html";
    if (!isHTML || !isGoNotebook(app.shell.currentWidget)) return;

    const dialog = new MutationObserver(() => {
      const box = document.querySelector(".jp-Input-Dialog input[type=checkbox]");
      if (!(box instanceof HTMLInputElement)) return;
      box.checked = false;
      dialog.disconnect();
    });
    dialog.observe(document.body, { childList: true });
    void result.finally(() => dialog.disconnect());
  });
}
