/* global memoryFiles, newGo, spawn, unpack, release, withMemory */
/* exported openToolchain */

/** How long a program's writes are collected before they are shown. */
const outputMilliseconds = 40;

/**
 * Compiles Go's compiler or its linker.
 * @param {Bytes} wasm
 */
function compileTool(wasm) {
  const resized = withMemory(wasm, { initial: 400, maximum: 1024 });
  release(wasm);
  return WebAssembly.compile(resized).finally(() => release(resized));
}

/** @type {OpenToolchain} */
function openToolchain(manifest, loadPart) {
  /**
   * Returns a function that loads and converts a part, and caches the result. A failure is not
   * cached, so the next run tries again.
   * @template T
   * @param {(bytes: Bytes) => T | Promise<T>} convert
   * @returns {(part: string) => Promise<T>}
   */
  function cachedLoader(convert) {
    /** @type {Map<string, Promise<T>>} */
    const cache = new Map();
    return (part) => {
      const converted = cache.get(part) ?? loadPart(part).then(unpack).then(convert);
      cache.set(part, converted);
      converted.catch(() => cache.delete(part));
      return converted;
    };
  }
  const loadBytes = cachedLoader((bytes) => bytes);
  const loadText = cachedLoader((bytes) => new TextDecoder().decode(bytes));
  const loadModule = cachedLoader(WebAssembly.compile);
  const loadTool = cachedLoader(compileTool);

  /** @type {(parts: Record<string, string> | null) => Promise<Files>} */
  async function loadFiles(parts) {
    const loading = Object.entries(parts ?? {}).map(async ([path, part]) => {
      return /** @type {const} */ ([path, await loadBytes(part)]);
    });
    return new Map(await Promise.all(loading));
  }

  /** @returns {Promise<Kernel>} a new one for each run, so that no state is left from the last */
  async function startKernel() {
    const system = memoryFiles("/", new Map());
    const { go, global } = newGo(system, { set: setTimeout, clear: clearTimeout });
    const module = await loadModule(manifest.Kernel);
    go.run(await WebAssembly.instantiate(module, go.importObject));
    return global;
  }

  /** @type {Map<string, {source: string, ending: Promise<Ending>}>} each tool's latest process */
  const latest = new Map();

  /**
   * Prepares a process. A tool's latest result is used again if it was for the same source, even
   * if the tool is still running.
   * @param {Process} process
   * @param {string} source identifies what is being built
   * @param {Files} readersFiles
   * @param {AbortSignal} signal
   * @returns {Promise<Start>}
   */
  async function prepare(process, source, readersFiles, signal) {
    const earlier = latest.get(process.Tool);
    if (earlier?.source === source) {
      const ending = await earlier.ending.catch(() => null);
      if (ending?.exit.Code === 0) return async () => ending;
    }

    const [tool, files] = await Promise.all([
      process.Tool ? loadTool(process.Tool) : null,
      loadFiles(process.Tool ? process.Parts : manifest.Files),
    ]);
    if (!tool) {
      for (const [path, bytes] of readersFiles) files.set(path, bytes);
    }
    for (const [path, text] of Object.entries(process.Texts ?? {})) {
      files.set(path, new TextEncoder().encode(text));
    }
    const start = spawn({ ...process, tool, files }, signal);
    return (inherited, onWrite) => {
      const ending = start(inherited, onWrite);
      if (tool) latest.set(process.Tool, { source, ending });
      return ending;
    };
  }

  /** @type {Toolchain["run"]} */
  async function run({ cells, files, signal, onStage, onChanges, buildOnly }) {
    const [kernel, library] = await Promise.all([startKernel(), loadText(manifest.Library)]);
    /** @type {Plan} */
    const plan = JSON.parse(kernel.begin(library, JSON.stringify(cells)));
    const processes = (plan.Processes ?? []).filter((p) => p.Tool || !buildOnly);
    const source = JSON.stringify(processes[0]);

    let timer = 0;
    function showChanges() {
      clearTimeout(timer);
      timer = 0;
      onChanges(JSON.parse(kernel.changes()));
    }
    /** @type {OnWrite} */
    function write(stream, bytes) {
      kernel.write(stream, bytes);
      timer ||= setTimeout(showChanges, outputMilliseconds);
    }

    // Aborting this ends a process that was prepared but never started.
    const cleanup = new AbortController();
    const stoppedOrEnded = AbortSignal.any([signal, cleanup.signal]);
    /** @param {Process} process */
    const prepareNext = (process) => prepare(process, source, files, stoppedOrEnded);

    /** @type {Result} */
    let result = { Fault: plan.Fault, Solved: false, made: new Map() };
    try {
      let prepared = processes[0] && prepareNext(processes[0]);
      for (const [i, { Stage }] of processes.entries()) {
        const start = await prepared;
        signal.throwIfAborted();
        const running = start(result.made, write);
        onStage(Stage);
        // The next process is prepared while this one runs.
        if (processes[i + 1]) {
          prepared = prepareNext(processes[i + 1]);
          prepared.catch(() => {}); // a failure is reported when it is awaited
        }
        const { exit, made } = await running;
        const outcome = JSON.parse(kernel.end(JSON.stringify(exit)));
        result = { ...outcome, made };
        if (result.Fault) break;
      }
    } finally {
      cleanup.abort();
      showChanges();
    }
    return result;
  }

  return { run, files: () => loadFiles(manifest.Files) };
}
