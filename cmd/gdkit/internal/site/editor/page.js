/* global make, partOf, edits, versions, newCell, newCompiler, newScheduler, newAddedFiles,
   unmatchedNotice, copyOffer, storageFullNotice, otherHandouts, copyWork, connectTools */
/* exported startEditor */

/** @param {Settings} settings */
function startEditor(settings) {
  const ownSection = partOf(document, "section.own");
  const workTools = partOf(ownSection, ".work");
  const tokens = new RegExp(settings.Tokens, "gmu");
  /** @type {Here} */
  const here = {
    handout: settings.Handout,
    name: settings.Name,
    path: location.pathname.replace(/\.html$/, ""),
  };
  const added = newAddedFiles(ownSection, here.handout);
  const compiler = newCompiler(settings, added);
  const scheduler = newScheduler(compiler);

  /** @type {Cell[]} */
  const cells = [];
  /** @type {NodeListOf<HTMLElement>} */
  const elements = document.querySelectorAll(".cell[data-keys]");
  for (const element of elements) {
    const number = Number(element.dataset.cell ?? settings.Own);
    cells.push(newCell(element, { number, here, tokens, cells, scheduler }));
  }
  // The set-up may be shown beneath a cell that it comes before.
  cells.sort((a, b) => a.number - b.number);
  ownSection.hidden = false;

  const notices = make("div", {});
  const offers = make("div", {});
  partOf(document, "main").prepend(notices);

  function showEdits() {
    const { matched, unmatched } = edits.match(cells, edits.of(here.handout));
    for (const cell of cells) cell.restore(matched.get(cell));
    notices.replaceChildren(...unmatched.map((stored) => unmatchedNotice(stored, cells)));
  }

  /**
   * The reader's own cell, which is the last, lists the versions of cells that the page has lost.
   * @param {Version} version
   */
  function cellOf({ keys }) {
    const byFirstKey = cells.find((cell) => cell.keys[0] === keys[0]);
    const bySecondKey = cells.find((cell) => keys[1] && cell.keys[1] === keys[1]);
    return byFirstKey ?? bySecondKey ?? cells.at(-1);
  }

  async function showVersions() {
    const byCell = Map.groupBy(await versions.of(here.handout), cellOf);
    for (const cell of cells) cell.listVersions(byCell.get(cell) ?? []);
  }

  const showVersionsAndFiles = () => Promise.all([showVersions(), added.show()]);

  /** @param {OtherHandout[]} others */
  function showOffers(others) {
    offers.replaceChildren(...others.map((other) => copyOffer(other, () => showAll([other]))));
    // To a reader who has begun here, an offer is of less interest.
    if (edits.of(here.handout).length) workTools.append(offers);
    else notices.after(offers);
  }

  /**
   * Shows all that is stored, after copying the work that belongs here from other handouts.
   * @param {OtherHandout[]} accepted the offers that the reader has accepted
   */
  async function showAll(accepted = []) {
    const others = otherHandouts(here, cells);
    const certain = others.filter((other) => other.isCertain);
    const copying = [...accepted, ...certain].map((other) => copyWork(other, here.handout));
    showEdits();
    if (copying.length && edits.anyUnsaved()) notices.append(storageFullNotice());

    const acceptedHandouts = new Set(accepted.map((other) => other.handout));
    showOffers(others.filter((other) => !other.isCertain && !acceptedHandouts.has(other.handout)));
    await Promise.all(copying);
    await showVersionsAndFiles();
  }

  versions.finishSaving();
  showAll();
  versions.events.addEventListener("change", showVersions);
  addEventListener("storage", ({ key }) => {
    if (edits.areAffectedBy(key)) showEdits();
  });
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted) showAll(); // a page in the back/forward cache gets no storage events
  });
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) showVersionsAndFiles();
  });
  addEventListener("beforeunload", (event) => {
    if (edits.anyUnsaved()) event.preventDefault();
  });
  connectTools(workTools, { settings, here, cells, compiler, added, showAll });
}
