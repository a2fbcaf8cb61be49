/* global make */
/* exported newCompiler */

/**
 * The compiler in the folder beside the page. Nothing is loaded until it is needed.
 * @param {Settings} settings
 * @param {AddedFiles} added
 * @returns {Compiler}
 */
function newCompiler({ Manifest, Version }, added) {
  const folder = Manifest.slice(0, Manifest.indexOf("/"));
  // The page's policy lets a script with this nonce load, even if the host redirects it.
  const nonce = document.currentScript?.nonce ?? "";

  /** @param {string} src */
  const missingFile = (src) => new Error(
    `Running a cell needs the folder “${folder}” beside this page, ` +
    `and ${decodeURIComponent(src)} is missing or damaged. ` +
    "Keep the handouts' folder whole, and if it came as a zip file, unpack it first.");

  /**
   * Runs a script of the folder, and returns the value that it leaves on its own element.
   * @type {(src: string) => Promise<any>}
   */
  const load = (src) => new Promise((resolve, reject) => {
    /** @type {HTMLScriptElement & {delivered?: unknown}} */
    const script = make("script", { src, nonce });
    function settle() {
      script.remove();
      if (script.delivered) resolve(script.delivered);
      else reject(missingFile(src));
      delete script.delivered;
    }
    script.onload = settle;
    script.onerror = settle;
    document.head.append(script);
  });

  /** @param {string} name */
  const loadPart = (name) => load(`${folder}/parts/${name}.js`);

  async function open() {
    /** @type {Manifest} */
    const manifest = await load(Manifest);
    if (manifest.Version !== Version) {
      throw new Error(`The folder “${folder}” is from another version of gdkit than this page. ` +
        "Get both again, or reload the page.");
    }
    /** @type {OpenToolchain} */
    const openToolchain = await loadPart(manifest.Script);
    return openToolchain(manifest, loadPart);
  }

  /** @type {Promise<Toolchain> | undefined} */
  let opened;
  /** Opens the toolchain once. After a failure, the next call tries again. */
  function openOnce() {
    opened ??= open().catch((error) => {
      opened = undefined;
      throw error;
    });
    return opened;
  }

  return {
    async run(job) {
      try {
        const toolchain = await openOnce();
        const files = job.buildOnly ? new Map() : await added.read();
        return await toolchain.run({ ...job, files });
      } catch (error) {
        const Problem = error instanceof Error ? error.message : String(error);
        return { Fault: { Cell: 0, Line: 0, Problem }, Solved: false, made: new Map() };
      }
    },
    async files() {
      const toolchain = await openOnce();
      return toolchain.files();
    },
  };
}
