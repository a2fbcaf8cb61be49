/* global goLoader, memoryFiles, withMemory */
/* exported runProcess */
// These functions are sent to workers as text, so they may use only what spawn.js sends with them.

/**
 * Sets up Go's loader with a global object that holds only what the standard library asks for.
 * @param {ReturnType<typeof memoryFiles>} system
 * @param {Timers} timers
 */
function newGo({ fs, path, process }, timers) {
  /** @type {any} */
  const global = {
    fs, path, process,
    Object, Array, Uint8Array, Date,
    // The loader only checks that these exist.
    crypto: true, performance: true, TextEncoder: true, TextDecoder: true,
  };
  goLoader(global, fs, timers.set, timers.clear);
  return { global, go: /** @type {Go} */ (new global.Go()) };
}

/**
 * Runs one process, in a worker. It gets ready at once, and starts when a second message brings
 * the files that the process before it made.
 * @param {MessageEvent<Launch>} event
 */
async function runProcess({ data: { tool, files, Args, Env, Dir, Pipe } }) {
  /** @type {Promise<Files>} */
  const inherited = new Promise((resolve) => {
    self.onmessage = ({ data }) => resolve(data.files);
  });

  /** @type {(report: ProcessReport, transfer?: Transferable[]) => void} */
  const report = (message, transfer) => self.postMessage(message, { transfer });

  let hasEnded = false;
  /** @param {Exit} exit */
  function end(exit) {
    if (hasEnded) return;
    hasEnded = true;
    const made = system.made();
    const buffers = [...made.values()].map((bytes) => bytes.buffer);
    report({ exit, made }, buffers);
  }
  /** @param {unknown} error */
  const endWithError = (error) => end({ Thrown: String(error) });

  /**
   * A busy worker cannot be told to slow down, so it limits what it sends.
   * @type {(stream: string, bytesLeft: number, writesLeft: number) => Device}
   */
  const limitedStream = (stream, bytesLeft, writesLeft) => (bytes) => {
    if (hasEnded) return;
    // Part of a message in the pipe could not be decoded, so only text is cut.
    const length = stream === "pipe" ? bytes.length : bytesLeft;
    report({ stream, bytes: bytes.slice(0, length) });
    bytesLeft -= bytes.length;
    writesLeft--;
    if (bytesLeft < 0 || writesLeft < 0) end({ Thrown: "Error: flood" });
  };
  const megabyte = 1 << 20;
  const system = memoryFiles(Dir, new Map([
    ["/dev/stdout", limitedStream("stdout", megabyte, 20_000)],
    ["/dev/stderr", limitedStream("stderr", megabyte, 20_000)],
    [Pipe, limitedStream("pipe", 64 * megabyte, 5_000)],
  ]));

  const timers = new Set();
  /**
   * Lets the program run until it blocks, and then checks that something can still wake it.
   * @param {() => void} resume
   */
  function runUntilBlocked(resume) {
    try {
      resume();
      if (!hasEnded && timers.size === 0) {
        // Go's loader for Node has the program report a deadlock in this way.
        go._pendingEvent = { id: 0 };
        go._resume();
      }
    } catch (error) {
      endWithError(error);
    }
  }
  const { go } = newGo(system, {
    set(callback, delay) {
      const timer = setTimeout(() => {
        timers.delete(timer);
        runUntilBlocked(callback);
      }, delay);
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

  /** Compiles the program that the linker has made. */
  async function compileProgram() {
    const wasm = /** @type {Bytes} */ ((await inherited).get(Args[0]));
    return WebAssembly.compile(withMemory(wasm, { initial: 64, maximum: 400 }));
  }

  try {
    const module = tool ?? await compileProgram();
    const instance = await WebAssembly.instantiate(module, go.importObject);
    system.add(files);
    system.add(await inherited);
    go.run(instance).catch(endWithError);
    // The check for a deadlock must wait until a failure of go.run has been reported.
    queueMicrotask(() => runUntilBlocked(() => {}));
  } catch (error) {
    endWithError(error);
  }
}
