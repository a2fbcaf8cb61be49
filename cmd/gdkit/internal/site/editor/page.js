/* global make, partOf, edits, versions, newCell, newCompiler, newTurns, newAddedFiles, strayOf, offerOf,
   otherHandouts, takeFrom, connectTools */
/* exported startEditor */

/** @param {Settings} settings */
function startEditor(settings) {
  const own = partOf(document, "section.own"), tokens = new RegExp(settings.Tokens, "gmu");
  /** @type {Here} */
  const here = { handout: settings.Handout, name: settings.Name, path: location.pathname.replace(/\.html$/, "") };
  /** @type {Cell[]} */
  const cells = [];
  const added = newAddedFiles(own, here.handout);
  const compiler = newCompiler(settings, added), turns = newTurns(compiler);
  for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".cell[data-keys]"))) {
    cells.push(newCell(element, { number: Number(element.dataset.cell ?? settings.Own), here, tokens, cells, turns }));
  }
  cells.sort((a, b) => a.number - b.number); // the set-up may be shown beneath a cell that it comes before
  own.hidden = false;

  const strays = make("div", {}), offers = make("div", {});
  partOf(document, "main").prepend(strays);

  function showEdits() {
    const placing = edits.place(cells, edits.of(here.handout));
    for (const cell of cells) cell.restore(placing.placed.get(cell));
    strays.replaceChildren(...placing.strays.map((stray) => strayOf(stray, cells)));
  }

  // The reader's own cell also lists the versions of cells that are no longer on the page.
  async function showVersions() {
    /** @type {(version: Version) => Cell | undefined} */
    const cellOf = ({ keys }) => cells.find((c) => c.keys[0] === keys[0]) ??
      cells.find((c) => keys[1] && c.keys[1] === keys[1]);
    const byCell = Map.groupBy(await versions.of(here.handout), (version) => cellOf(version) ?? cells.at(-1));
    for (const cell of cells) cell.listVersions(byCell.get(cell) ?? []);
  }

  /** @param {OtherHandout[]} accepted those that the reader has asked for */
  async function showAll(accepted = []) {
    const others = otherHandouts(here, cells);
    const taking = [...accepted, ...others.filter((o) => o.isSure)].map((other) => takeFrom(other, here.handout));
    showEdits();
    const unsure = others.filter((o) => !o.isSure && !accepted.some(({ handout }) => handout === o.handout));
    offers.replaceChildren(...unsure.map((other) => offerOf(other, () => showAll([other]))));
    if (taking.length && edits.anyUnkept()) {
      strays.append(make("p", { class: "stray", role: "alert" },
        "The browser's storage is full, so not all of your edits could be copied. " +
        "Save your work, at the end of the page."));
    }
    // To a reader who has begun here, an offer is of less interest.
    if (edits.of(here.handout).length) partOf(own, ".work").append(offers);
    else strays.after(offers);
    await Promise.all(taking);
    await Promise.all([showVersions(), added.show()]);
  }

  versions.finishSaving();
  showAll();
  versions.events.addEventListener("change", showVersions);
  addEventListener("storage", ({ key }) => edits.concerns(key) && showEdits());
  addEventListener("pageshow", ({ persisted }) => persisted && showAll()); // it heard nothing while it was away
  document.addEventListener("visibilitychange", () => document.hidden || Promise.all([showVersions(), added.show()]));
  addEventListener("beforeunload", (event) => edits.anyUnkept() && event.preventDefault());
  connectTools(partOf(own, ".work"), { settings, here, cells, compiler, added, showAll });
}
