/* global goLoader, memoryFiles, statsOf, withCallback, withMemory, newGo, runProcess */
/* exported spawn */

// A browser takes seconds to end a busy worker, and two linkers at once would double the memory. So
// a tool that is no longer wanted gets this long to finish, and the next process waits for it.
const graceMilliseconds = 4000;

/** It is fulfilled when the worker that was started last has been terminated. */
let lastTerminated = Promise.resolve();

/** @type {string | undefined} */
let workerURL;

/** Makes the workers' script, of runProcess and every function that it needs. */
function newWorkerURL() {
  const needed = [goLoader, memoryFiles, statsOf, withCallback, withMemory, newGo];
  const script = `"use strict"; ${needed.join(" ")} onmessage = ${runProcess}`;
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

/**
 * Prepares a process in a worker of its own, so that it can be stopped and its memory is freed at
 * once.
 * @param {Launch} launch
 * @param {AbortSignal} signal
 * @returns {Start}
 */
function spawn(launch, signal) {
  signal.throwIfAborted();
  workerURL ??= newWorkerURL();
  const worker = new Worker(workerURL);

  /** @type {(files: Files, rest?: object) => void} */
  function send(files, rest) {
    // To copy and transfer is several times quicker than to let postMessage copy.
    const copies = new Map([...files].map(([path, bytes]) => [path, bytes.slice()]));
    const buffers = [...copies.values()].map((bytes) => bytes.buffer);
    worker.postMessage({ ...rest, files: copies }, buffers);
  }
  send(launch.files, launch);

  /** @type {OnWrite | undefined} It is set when the process starts. */
  let listener;
  /** @type {Promise<Ending>} */
  const ended = new Promise((resolve, reject) => {
    worker.onerror = (event) => {
      reject(new Error(event.message || "The browser would not start a worker."));
    };
    worker.onmessage = (/** @type {MessageEvent<ProcessReport>} */ { data }) => {
      if ("exit" in data) resolve(data);
      else if (!signal.aborted) listener?.(data.stream, data.bytes);
    };
    signal.addEventListener("abort", () => {
      const isRunningTool = listener && launch.tool;
      setTimeout(reject, isRunningTool ? graceMilliseconds : 0, signal.reason);
    });
  });
  const terminate = () => worker.terminate();
  const terminated = ended.then(terminate, terminate);

  return async (inherited, onWrite) => {
    await lastTerminated;
    signal.throwIfAborted();
    lastTerminated = terminated;
    listener = onWrite;
    send(inherited);
    return ended;
  };
}
