/* global isGoNotebook */
/* exported offerNews */

// Package workcopy writes it.
const newsFile = "whats-new.md";

/**
 * Says once that the course has changed. In Docker and on a hub, nobody sees the terminal.
 * @param {App} app
 */
function offerNews(app) {
  const folders = new Set();

  async function look() {
    const panel = app.shell.currentWidget;
    await panel?.context?.ready;
    if (!isGoNotebook(panel)) return;
    const folder = panel.context.path.replace(/\/?[^/]*$/, "");
    if (folders.has(folder)) return;
    folders.add(folder);

    const { content } = await app.serviceManager.contents.get(folder);
    const news = content.find((file) => file.name === newsFile);
    if (!news) return;
    const seenKey = `gdkit-news/1 ${news.path}`;
    if (localStorage.getItem(seenKey) === news.last_modified) return;
    localStorage.setItem(seenKey, news.last_modified);

    const read = { label: "What is new", commandId: "markdownviewer:open", args: { path: news.path } };
    await app.commands.execute("apputils:notify", {
      message: "The course has been updated.",
      type: "info",
      options: { autoClose: false, actions: [read] },
    });
  }

  void app.restored.then(() => {
    app.shell.currentChanged.connect(look);
    return look();
  });
}
