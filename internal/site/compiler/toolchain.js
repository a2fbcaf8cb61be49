/* global memoryFiles, newGo, spawn, unpack, withMemoryLimit */
/* exported openToolchain */

const programMegabytes = 400;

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
  const bytesOf = once((bytes) => bytes), moduleOf = once(WebAssembly.compile), textOf = once((bytes) => new TextDecoder().decode(bytes));

  /** @type {(parts: Record<string, string> | null) => Promise<Files>} */
  const filesOf = async (parts) => new Map(await Promise.all(Object.entries(parts ?? {}).map(async ([path, part]) => /** @type {const} */ ([path, await bytesOf(part)]))));

  /** @returns {Promise<Kernel>} a new one for each run, so that nothing is remembered */
  async function startKernel() {
    const { go, global } = newGo(memoryFiles(new Map(), "/", new Map()), { set: setTimeout, clear: clearTimeout });
    go.run(await WebAssembly.instantiate(await moduleOf(manifest.Kernel), go.importObject));
    return global;
  }

  /** @type {Toolchain["run"]} */
  async function run({ cells, files, signal, onStage, onChanges, buildOnly }) {
    const [kernel, library] = await Promise.all([startKernel(), textOf(manifest.Library)]);
    /** @type {Plan} */
    const plan = JSON.parse(kernel.begin(library, JSON.stringify(cells)));
    const steps = (plan.Processes ?? []).filter((p) => p.Tool || !buildOnly).map((process) => {
      const needs = Promise.all([process.Tool ? moduleOf(process.Tool) : null, filesOf(process.Tool ? process.Parts : manifest.Files)]);
      needs.catch(() => {}); // it is reported when its turn comes
      return { process, needs };
    });

    let timer = 0;
    function show() {
      clearTimeout(timer);
      timer = 0;
      onChanges(JSON.parse(kernel.changes()));
    }
    /** @type {(stream: string, bytes: Uint8Array) => void} */
    function write(stream, bytes) {
      kernel.write(stream, bytes);
      timer ||= setTimeout(show, 40);
    }

    /** @type {Result} */
    let result = { Fault: plan.Fault, Solved: false, made: new Map() };
    try {
      for (const { process, needs } of steps) {
        const [tool, given] = await needs;
        signal.throwIfAborted();
        onStage(process.Stage);
        const module = tool ?? await WebAssembly.compile(withMemoryLimit(/** @type {Bytes} */ (result.made.get(process.Args[0])), programMegabytes));
        for (const [path, bytes] of tool ? result.made : files) given.set(path, bytes);
        for (const [path, text] of Object.entries(process.Texts ?? {})) given.set(path, new TextEncoder().encode(text));
        const { exit, made } = await spawn({ ...process, module, files: given }, write, signal);
        result = { ...JSON.parse(kernel.end(JSON.stringify(exit))), made };
        if (result.Fault) break;
      }
    } finally {
      show();
    }
    return result;
  }

  return { run, files: () => filesOf(manifest.Files) };
}
