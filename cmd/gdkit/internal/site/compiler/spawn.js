/* global goLoader, memoryFiles, withMemory, newGo, serve */
/* exported spawn */

/** @type {string | undefined} */
let workerAddress;

// A browser takes seconds to end a busy worker, and two linkers at once would double the memory. So a tool that
// is no longer wanted gets this long to finish by itself, and the next process waits for it.
const graceMilliseconds = 4000;
let vacated = Promise.resolve();

/**
 * Readies a process in a worker of its own, so that it can be stopped and its memory is given back at once.
 * @param {Launch} launch
 * @param {AbortSignal} signal
 * @returns {Start}
 */
function spawn(launch, signal) {
  signal.throwIfAborted();
  workerAddress ??= URL.createObjectURL(new Blob([`"use strict"; ${goLoader} ${memoryFiles} ${withMemory} ${newGo} onmessage = ${serve}`], { type: "text/javascript" }));
  const worker = new Worker(workerAddress);
  /** @type {(files: Files, rest?: object) => void} */
  function send(files, rest) {
    // To copy and hand over is several times quicker than to let postMessage copy.
    const copies = new Map([...files].map(([path, bytes]) => [path, bytes.slice()]));
    worker.postMessage({ ...rest, files: copies }, [...copies.values()].map((bytes) => bytes.buffer));
  }
  send(launch.files, launch);

  /** @type {OnWrite | undefined} */
  let listener;
  /** @type {Promise<Ending>} */
  const ended = new Promise((resolve, reject) => {
    worker.onerror = (event) => reject(new Error(event.message || "The browser would not start a worker."));
    worker.onmessage = (/** @type {MessageEvent<ProcessReport>} */ { data }) => {
      if ("exit" in data) resolve(data);
      else if (!signal.aborted) listener?.(data.stream, data.bytes);
    };
    signal.addEventListener("abort", () => setTimeout(reject, listener && launch.tool ? graceMilliseconds : 0, signal.reason));
  });
  const terminate = () => worker.terminate(), gone = ended.then(terminate, terminate);

  return async (inherited, onWrite) => {
    await vacated;
    signal.throwIfAborted();
    [vacated, listener] = [gone, onWrite];
    send(inherited);
    return ended;
  };
}
