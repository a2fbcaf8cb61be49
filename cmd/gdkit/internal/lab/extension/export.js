/* global pageOption, isGoNotebook */
/* exported keepFiguresInExports */

/**
 * A user's own Jupyter lacks our server extension, so nbconvert makes the page. Its sanitiser
 * drops the figures and unfolds the solutions, so this unticks that box when the dialog opens.
 * @param {App} app
 */
function keepFiguresInExports(app) {
  if (pageOption("gdkitExport")) return;

  app.commands.commandExecuted.connect((_, { id, args, result }) => {
    const isHTML = id === "notebook:export-to-format" && args.format === "html";
    if (!isHTML || !isGoNotebook(app.shell.currentWidget)) return;

    const observer = new MutationObserver(() => {
      const box = document.querySelector(".jp-Input-Dialog input[type=checkbox]");
      if (!(box instanceof HTMLInputElement)) return;
      box.checked = false;
      observer.disconnect();
    });
    observer.observe(document.body, { childList: true });
    void result.finally(() => observer.disconnect());
  });
}
