/* global goLoader, memoryFiles */
/* exported spawn */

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
 * Runs one process to its end, in a worker.
 * @param {MessageEvent<Launch>} event
 */
async function serve({ data: { module, files, Args, Env, Dir, Pipe } }) {
  /** @type {(report: ProcessReport, transfer?: Transferable[]) => void} */
  const report = (message, transfer) => self.postMessage(message, { transfer });
  let over = false;
  /** @param {Exit} exit */
  function end(exit) {
    const made = system.made();
    if (!over) report({ exit, made }, [...made.values()].map((bytes) => bytes.buffer));
    over = true;
  }

  // A busy worker cannot be told to slow down, so it counts what it sends.
  /** @type {(stream: string, maxBytes: number, maxWrites: number) => (bytes: Uint8Array) => void} */
  const device = (stream, maxBytes, maxWrites) => (bytes) => {
    if (over) return;
    report({ stream, bytes: bytes.slice(0, maxBytes) });
    if ((maxBytes -= bytes.length) < 0 || --maxWrites < 0) end({ Thrown: "Error: flood" });
  };
  const system = memoryFiles(files, Dir, new Map([
    ["/dev/stdout", device("stdout", 1 << 20, 20_000)], ["/dev/stderr", device("stderr", 1 << 20, 20_000)], [Pipe, device("pipe", 64 << 20, 5_000)],
  ]));

  const waiting = new Set();
  const thrown = (/** @type {unknown} */ error) => end({ Thrown: String(error) });
  /** @param {() => void} step */
  function enter(step) {
    try {
      step();
      if (!go.exited && waiting.size === 0) {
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
      const timer = setTimeout(() => enter(() => { waiting.delete(timer); wake(); }), delay);
      waiting.add(timer);
      return timer;
    },
    clear(timer) {
      waiting.delete(timer);
      clearTimeout(timer);
    },
  });
  go.argv = Args;
  go.env = Object.fromEntries(Env.map((setting) => setting.split(/=(.*)/s, 2)));
  go.exit = (Code) => end({ Code });
  try {
    go.run(await WebAssembly.instantiate(module, go.importObject)).catch(thrown);
    await null; // lets a failure of that first stretch come first
    if (!over) enter(() => {});
  } catch (error) {
    thrown(error);
  }
}

/** @type {string | undefined} */
let workerAddress;

/**
 * Runs a process in a worker of its own, so that it can be stopped and its memory is given back at once.
 * @param {Launch} launch
 * @param {(stream: string, bytes: Uint8Array) => void} onWrite
 * @param {AbortSignal} signal
 * @returns {Promise<{exit: Exit, made: Files}>}
 */
function spawn(launch, onWrite, signal) {
  signal.throwIfAborted();
  workerAddress ??= URL.createObjectURL(new Blob([`"use strict"; ${goLoader} ${memoryFiles} ${newGo} onmessage = ${serve}`], { type: "text/javascript" }));
  const worker = new Worker(workerAddress);
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = (event) => reject(new Error(event.message || "the browser would not start a worker"));
    worker.onmessage = (/** @type {MessageEvent<ProcessReport>} */ { data }) => "exit" in data ? resolve(data) : onWrite(data.stream, data.bytes);
    worker.postMessage(launch);
  }).finally(() => {
    worker.onmessage = null;
    worker.terminate();
  });
}
