/* global isGoNotebook */
/* exported notifyOfUpdates */

// Package workcopy writes it.
const newsFile = "whats-new.md";

/**
 * Notifies the user, once, that the course has changed. In Docker and on a hub, nobody sees the
 * terminal.
 * @param {App} app
 */
function notifyOfUpdates(app) {
  /** @type {Set<string>} */
  const checkedFolders = new Set();

  async function checkCurrentFolder() {
    const panel = app.shell.currentWidget;
    await panel?.context?.ready;
    if (!isGoNotebook(panel)) return;
    const folder = panel.context.path.replace(/\/?[^/]*$/, "");
    if (checkedFolders.has(folder)) return;
    checkedFolders.add(folder);

    const { content } = await app.serviceManager.contents.get(folder);
    const news = content.find((file) => file.name === newsFile);
    if (!news) return;
    const seenKey = `gdkit-news/1 ${news.path}`;
    if (localStorage.getItem(seenKey) === news.last_modified) return;
    localStorage.setItem(seenKey, news.last_modified);

    const openNews = {
      label: "What is new",
      commandId: "markdownviewer:open",
      args: { path: news.path },
    };
    await app.commands.execute("apputils:notify", {
      message: "The course has been updated.",
      type: "info",
      options: { autoClose: false, actions: [openNews] },
    });
  }

  void app.restored.then(() => {
    app.shell.currentChanged.connect(checkCurrentFolder);
    return checkCurrentFolder();
  });
}
