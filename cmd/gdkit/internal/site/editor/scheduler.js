/* exported newTurns */

/**
 * Lets one cell run at a time, and between runs builds the cell that is being edited, so that Run has less to do.
 * @param {Compiler} compiler
 * @returns {Turns}
 */
function newTurns(compiler) {
  const pauseMilliseconds = 200;
  // A browser speeds up the tools as they run, and a half-typed cell would not reach the linker. So this is built first.
  const practice = [{ Number: 1, Source: "%%\nshow.Display(gdkit.Must(gdkit.Minimize(objective.Bowl(), nil, gdkit.Descent{})))", Original: "", Tags: [] }];
  /** @type {{stop: AbortController, ahead: boolean} | undefined} */
  let current;
  /** @type {Job["cells"] | undefined} */
  let wanted;
  let practised = false, timer = 0;

  /** @type {(job: Omit<Job, "files" | "signal">, stop: AbortController, ahead: boolean) => Promise<Result>} */
  async function take(job, stop, ahead) {
    current?.stop.abort();
    const mine = current = { stop, ahead };
    practised = true;
    const result = await compiler.run({ ...job, signal: stop.signal });
    if (current === mine) current = undefined;
    buildWanted();
    return result;
  }

  /** @param {Job["cells"]} cells */
  const build = (cells) => take({ cells, onStage() {}, onChanges() {}, buildOnly: true }, new AbortController(), cells !== practice);

  function buildWanted() {
    if (current || timer || !wanted) return;
    build(wanted);
    wanted = undefined;
  }

  return {
    run(job, stop) {
      wanted = undefined;
      return take(job, stop, false);
    },
    edited(cells) {
      if (current?.ahead) current.stop.abort();
      if (!practised) build(practice);
      wanted = cells;
      clearTimeout(timer);
      timer = setTimeout(() => {
        timer = 0;
        buildWanted();
      }, pauseMilliseconds);
    },
  };
}
