/* global goLoader, memoryFiles, withMemory */
/* exported serve */

/**
 * Readies Go's loader with a global object that holds only what the standard library asks for.
 * @param {ReturnType<typeof memoryFiles>} system
 * @param {Timers} timers
 */
function newGo({ fs, path, process }, timers) {
  const present = true; // the loader only looks that these exist
  /** @type {any} */
  const global = { fs, path, process, Object, Array, Uint8Array, Date, crypto: present, performance: present, TextEncoder: present, TextDecoder: present };
  goLoader(global, fs, timers.set, timers.clear);
  return { global, go: /** @type {Go} */ (new global.Go()) };
}

/**
 * Runs one process, in a worker. It gets ready at once, and starts when a second message brings the rest of its files.
 * @param {MessageEvent<Launch>} event
 */
async function serve({ data: { tool, files, Args, Env, Dir, Pipe } }) {
  /** @type {Promise<Files>} */
  const inherited = new Promise((resolve) => { self.onmessage = ({ data }) => resolve(data.files); });
  /** @type {(report: ProcessReport, transfer?: Transferable[]) => void} */
  const report = (message, transfer) => self.postMessage(message, { transfer });
  let over = false;
  /** @param {Exit} exit */
  function end(exit) {
    if (over) return;
    over = true;
    const made = system.made();
    report({ exit, made }, [...made.values()].map((bytes) => bytes.buffer));
  }

  // A busy worker cannot be told to slow down, so it counts what it sends.
  /** @type {(stream: string, maxBytes: number, maxWrites: number) => (bytes: Uint8Array) => void} */
  const device = (stream, maxBytes, maxWrites) => (bytes) => {
    if (over) return;
    report({ stream, bytes: bytes.slice(0, stream === "pipe" ? undefined : maxBytes) });
    if ((maxBytes -= bytes.length) < 0 || --maxWrites < 0) end({ Thrown: "Error: flood" });
  };
  const system = memoryFiles(Dir, new Map([
    ["/dev/stdout", device("stdout", 1 << 20, 20_000)], ["/dev/stderr", device("stderr", 1 << 20, 20_000)], [Pipe, device("pipe", 64 << 20, 5_000)],
  ]));

  const timers = new Set();
  const thrown = (/** @type {unknown} */ error) => end({ Thrown: String(error) });
  /** @param {() => void} step */
  function enter(step) {
    try {
      step();
      if (!over && timers.size === 0) {
        // Nothing can wake the program now. Go's loader for Node has it report a deadlock in this way.
        go._pendingEvent = { id: 0 };
        go._resume();
      }
    } catch (error) {
      thrown(error);
    }
  }
  const { go } = newGo(system, {
    set(wake, delay) {
      const timer = setTimeout(() => enter(() => { timers.delete(timer); wake(); }), delay);
      timers.add(timer);
      return timer;
    },
    clear(timer) {
      timers.delete(timer);
      clearTimeout(timer);
    },
  });
  go.argv = Args;
  go.env = Object.fromEntries(Env.map((setting) => setting.split(/=(.*)/s, 2)));
  go.exit = (Code) => end({ Code });
  try {
    const module = tool ?? await WebAssembly.compile(withMemory(/** @type {Bytes} */ ((await inherited).get(Args[0])), { first: 64, most: 400 }));
    const instance = await WebAssembly.instantiate(module, go.importObject);
    system.add(files);
    system.add(await inherited);
    go.run(instance).catch(thrown);
    queueMicrotask(() => enter(() => {})); // after a failure of that first stretch has been reported
  } catch (error) {
    thrown(error);
  }
}
