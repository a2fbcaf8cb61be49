/* global memoryFiles, newGo, spawn, unpack, release, withMemory */
/* exported openToolchain */

/** @type {OpenToolchain} */
function openToolchain(manifest, loadPart) {
  /**
   * Keeps what a part was made into. A failure is not kept, so the next run tries again.
   * @template T
   * @param {(bytes: Bytes) => T | Promise<T>} make
   * @returns {(part: string) => Promise<T>}
   */
  function once(make) {
    /** @type {Map<string, Promise<T>>} */
    const known = new Map();
    return (part) => {
      const made = known.get(part) ?? loadPart(part).then(unpack).then(make);
      known.set(part, made);
      made.catch(() => known.delete(part));
      return made;
    };
  }
  const bytesOf = once((bytes) => bytes), textOf = once((bytes) => new TextDecoder().decode(bytes));
  const moduleOf = once(WebAssembly.compile), toolOf = once((bytes) => {
    const roomy = withMemory(bytes, { first: 400, most: 1024 });
    release(bytes);
    return WebAssembly.compile(roomy).finally(() => release(roomy));
  });

  /** @type {(parts: Record<string, string> | null) => Promise<Files>} */
  const filesOf = async (parts) => new Map(await Promise.all(Object.entries(parts ?? {}).map(async ([path, part]) => /** @type {const} */ ([path, await bytesOf(part)]))));

  /** @returns {Promise<Kernel>} a new one for each run, so that nothing is remembered */
  async function startKernel() {
    const { go, global } = newGo(memoryFiles("/", new Map()), { set: setTimeout, clear: clearTimeout });
    go.run(await WebAssembly.instantiate(await moduleOf(manifest.Kernel), go.importObject));
    return global;
  }

  /** @type {Map<string, {source: string, ending: Promise<Ending>}>} by tool */
  const latest = new Map();

  /**
   * Readies a process. A tool's latest work is used again if it was on the same source, even if it is still going on.
   * @type {(process: Process, source: string, readersFiles: Files, signal: AbortSignal) => Promise<Start>}
   */
  async function prepare(process, source, readersFiles, signal) {
    const earlier = latest.get(process.Tool), done = earlier?.source === source && await earlier.ending.catch(() => null);
    if (done && done.exit.Code === 0) return async () => done;

    const [tool, files] = await Promise.all([process.Tool ? toolOf(process.Tool) : null, filesOf(process.Tool ? process.Parts : manifest.Files)]);
    for (const [path, bytes] of tool ? [] : readersFiles) files.set(path, bytes);
    for (const [path, text] of Object.entries(process.Texts ?? {})) files.set(path, new TextEncoder().encode(text));
    const start = spawn({ ...process, tool, files }, signal);
    return (inherited, onWrite) => {
      const ending = start(inherited, onWrite);
      if (tool) latest.set(process.Tool, { source, ending });
      return ending;
    };
  }

  /** @type {Toolchain["run"]} */
  async function run({ cells, files, signal, onStage, onChanges, buildOnly }) {
    const [kernel, library] = await Promise.all([startKernel(), textOf(manifest.Library)]);
    /** @type {Plan} */
    const plan = JSON.parse(kernel.begin(library, JSON.stringify(cells)));
    const processes = (plan.Processes ?? []).filter((p) => p.Tool || !buildOnly), source = JSON.stringify(processes[0]);

    let timer = 0;
    function show() {
      clearTimeout(timer);
      timer = 0;
      onChanges(JSON.parse(kernel.changes()));
    }
    /** @type {OnWrite} */
    function write(stream, bytes) {
      kernel.write(stream, bytes);
      timer ||= setTimeout(show, 40);
    }

    /** @type {Result} */
    let result = { Fault: plan.Fault, Solved: false, made: new Map() };
    const leftovers = new AbortController(), ended = AbortSignal.any([signal, leftovers.signal]);
    try {
      let ready = processes[0] && prepare(processes[0], source, files, ended);
      for (const [i, { Stage }] of processes.entries()) {
        const start = await ready;
        signal.throwIfAborted();
        const running = start(result.made, write);
        onStage(Stage);
        // The next gets ready while this one runs. If that fails, it is reported when its turn comes.
        if (processes[i + 1]) (ready = prepare(processes[i + 1], source, files, ended)).catch(() => {});
        const { exit, made } = await running;
        result = { ...JSON.parse(kernel.end(JSON.stringify(exit))), made };
        if (result.Fault) break;
      }
    } finally {
      leftovers.abort();
      show();
    }
    return result;
  }

  return { run, files: () => filesOf(manifest.Files) };
}
