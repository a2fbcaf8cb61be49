/* exported newScheduler */

/** How long typing must pause before the cell is built. */
const pauseMilliseconds = 200;

/**
 * A browser speeds up the tools as they run, and a half-typed cell would not reach the linker. So
 * this is built first.
 * @type {JobCell[]}
 */
const warmUpCells = [{
  Number: 1,
  Source: "%%\nshow.Display(gdkit.Must(gdkit.Minimize(objective.Bowl(), nil, gdkit.Descent{})))",
  Original: "",
  Tags: [],
}];

/**
 * Lets one cell run at a time. Between runs it builds the cell that is being edited, so that Run
 * has less to do.
 * @param {Compiler} compiler
 * @returns {JobScheduler}
 */
function newScheduler(compiler) {
  /** @type {{controller: AbortController, stopsOnEdit: boolean} | undefined} */
  let current;
  /** @type {JobCell[] | undefined} what to build when nothing is running and typing has paused */
  let queued;
  let isWarm = false;
  let pauseTimer = 0;

  /**
   * @param {PageJob} job
   * @param {AbortController} controller
   * @param {boolean} stopsOnEdit
   */
  async function start(job, controller, stopsOnEdit) {
    current?.controller.abort();
    const started = { controller, stopsOnEdit };
    current = started;
    isWarm = true;
    const result = await compiler.run({ ...job, signal: controller.signal });
    if (current === started) current = undefined;
    buildQueued();
    return result;
  }

  /** @param {JobCell[]} cells */
  function build(cells) {
    const job = { cells, onStage() {}, onChanges() {}, buildOnly: true };
    start(job, new AbortController(), cells !== warmUpCells);
  }

  function buildQueued() {
    if (current || pauseTimer || !queued) return;
    build(queued);
    queued = undefined;
  }

  return {
    run(job, controller) {
      queued = undefined;
      return start(job, controller, false);
    },
    edited(cells) {
      if (current?.stopsOnEdit) current.controller.abort();
      if (!isWarm) build(warmUpCells);
      queued = cells;
      clearTimeout(pauseTimer);
      pauseTimer = setTimeout(() => {
        pauseTimer = 0;
        buildQueued();
      }, pauseMilliseconds);
    },
  };
}
