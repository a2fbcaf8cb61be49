/* global make, partOf, edits, newCell, newCompiler, newTurns, strayOf, offerOf, download */
/* exported startEditor */

/** @param {Settings} settings */
function startEditor(settings) {
  const own = partOf(document, "section.own"), tokens = new RegExp(settings.Tokens, "gmu");
  /** @type {Files} */
  const files = new Map();
  /** @type {Cell[]} */
  const cells = [];
  const compiler = newCompiler(settings, files), turns = newTurns(compiler);
  for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".cell[data-keys]"))) {
    cells.push(newCell(element, { number: Number(element.dataset.cell ?? settings.Own), tokens, cells, turns }));
  }
  cells.sort((a, b) => a.number - b.number); // the set-up may be shown beneath a cell that it comes before
  own.hidden = false;

  const notices = make("div", {});
  partOf(document, "main").prepend(notices);
  function restore() {
    const stored = edits.ofThisPage(), { placed, strays } = edits.place(cells, stored);
    for (const cell of cells) cell.restore(placed.get(cell));
    notices.replaceChildren(...strays.map((stray) => strayOf(stray, cells)), ...stored.length ? [] : offerOf(cells, restore));
  }
  restore();
  addEventListener("storage", restore);

  const input = /** @type {HTMLInputElement} */ (partOf(own, "input[type=file]"));
  input.onchange = async () => {
    const problems = [];
    for (const file of [...input.files ?? []]) {
      try {
        files.set(file.name, new Uint8Array(await file.arrayBuffer()));
      } catch (error) {
        problems.push(`${file.name} could not be read: ${error}. `);
      }
    }
    input.value = "";
    const calls = [...files.keys()].flatMap((name) => [make("br", {}), make("code", {}, `datasets.Load(${JSON.stringify(name)})`)]);
    partOf(own, ".files").replaceChildren(...problems, "Until you leave the page, any cell can read:", ...calls);
  };

  partOf(own, ".download").onclick = async () => {
    const notes = files.size ? [`Your own files are not in it; put ${[...files.keys()].join(", ")} beside it.`] : [];
    const shipped = await compiler.files().catch(() => {
      notes.push("Without the compiler's folder, it lacks any data files that the handout reads.");
      return new Map();
    });
    await download(settings, { cells, files: shipped, strays: edits.place(cells, edits.ofThisPage()).strays.map(({ edit }) => edit.source) });
    partOf(own, ".downloaded").textContent = [`${settings.Name}.ipynb has your edits, and no solutions.`, ...notes].join(" ");
  };
}
