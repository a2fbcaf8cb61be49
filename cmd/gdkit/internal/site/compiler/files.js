/* exported memoryFiles */

/**
 * A file system in memory, with the calls that Go makes of Node's. It is sent to workers as text, so it stands alone.
 * @param {string} dir the working folder
 * @param {Map<string, (bytes: Uint8Array) => void>} devices files whose writes are handed on
 */
function memoryFiles(dir, devices) {
  const constants = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024, O_DIRECTORY: 65536 };
  /** @typedef {{bytes: Uint8Array, size: number, folder?: boolean, changed?: boolean, device?: (bytes: Uint8Array) => void}} Entry */
  /** @type {Map<string, Entry>} */
  const entries = new Map();
  const home = dir;
  /** @type {() => Entry} */
  const blank = () => ({ bytes: new Uint8Array(), size: 0 });
  const parent = (/** @type {string} */ path) => resolve(path + "/..");
  /** @type {(code: string) => never} */
  const fail = (code) => { throw { code }; };
  const find = (/** @type {string} */ path) => entries.get(resolve(path)) ?? fail("ENOENT");
  const children = (/** @type {string} */ path) => [...entries.keys()].filter((p) => p !== "/" && parent(p) === resolve(path));

  /** @param {string} path */
  function resolve(path) {
    const names = [];
    for (const name of (path.startsWith("/") ? path : `${dir}/${path}`).split("/")) {
      if (name === "..") names.pop();
      else if (name && name !== ".") names.push(name);
    }
    return "/" + names.join("/");
  }

  /** @type {(path: string, entry: Entry) => void} */
  function put(path, entry) {
    entries.set(resolve(path), entry);
    if (!entries.has(parent(path))) put(parent(path), { ...blank(), folder: true });
  }

  /** @type {(path: string, entry: Entry) => void} */
  const create = (path, entry) => put(find(parent(path)).folder ? path : fail("ENOTDIR"), entry);

  /** @type {(entry: Entry, size: number) => void} */
  function resize(entry, size) {
    if (size > entry.bytes.length) {
      const larger = new Uint8Array(Math.max(size, 2 * entry.size));
      larger.set(entry.bytes);
      entry.bytes = larger;
    }
    entry.bytes.fill(0, size, entry.size);
    Object.assign(entry, { size, changed: true });
  }

  const describe = (/** @type {Entry} */ { size, folder = false }) => ({
    size, mode: folder ? 0o40755 : 0o100644, isDirectory: () => folder,
    dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 4096, blocks: 0, atimeMs: 0, mtimeMs: 0, ctimeMs: 0,
  });

  for (const folder of [dir, "/tmp"]) put(folder, { ...blank(), folder: true });
  for (const [path, device] of devices) put(path, { ...blank(), device });
  const opened = ["stdin", "stdout", "stderr"].map((name) => ({ entry: entries.get("/dev/" + name) ?? blank(), at: 0, append: false }));

  const calls = {
    /** @type {(path: string, flags: number) => number} */
    open(path, flags) {
      if (flags & constants.O_CREAT && !entries.has(resolve(path))) create(path, { ...blank(), changed: true });
      else if (flags & constants.O_EXCL) fail("EEXIST");
      const entry = find(path);
      if (entry.folder ? flags & (constants.O_WRONLY | constants.O_RDWR) : flags & constants.O_DIRECTORY) fail(entry.folder ? "EISDIR" : "ENOTDIR");
      if (flags & constants.O_TRUNC) resize(entry, 0);
      return opened.push({ entry, at: 0, append: Boolean(flags & constants.O_APPEND) }) - 1;
    },
    /** @type {(fd: number, into: Uint8Array, offset: number, length: number, position: number | null) => number} */
    read(fd, into, offset, length, position) {
      const file = opened[fd], from = position ?? file.at;
      if (file.entry.folder) fail("EISDIR");
      const bytes = file.entry.bytes.subarray(from, Math.min(from + length, file.entry.size));
      into.set(bytes, offset);
      if (position === null) file.at += bytes.length;
      return bytes.length;
    },
    /** @type {(fd: number, bytes: Uint8Array, offset: number, length: number, position: number | null) => number} */
    write(fd, bytes, offset, length, position) {
      const file = opened[fd], { entry } = file, to = file.append ? entry.size : position ?? file.at;
      if (entry.device) {
        entry.device(bytes.slice(offset, offset + length));
        return length;
      }
      resize(entry, Math.max(entry.size, to + length));
      entry.bytes.set(bytes.subarray(offset, offset + length), to);
      if (position === null) file.at = to + length;
      return length;
    },
    /** @type {(from: string, to: string) => void} */
    rename(from, to) {
      const entry = find(from);
      create(entry.folder ? fail("ENOSYS") : to, { ...entry, changed: true });
      if (resolve(from) !== resolve(to)) entries.delete(resolve(from));
    },
    fstat: (/** @type {number} */ fd) => describe(opened[fd].entry),
    stat: (/** @type {string} */ path) => describe(find(path)),
    lstat: (/** @type {string} */ path) => describe(find(path)),
    readdir: (/** @type {string} */ path) => children(path).map((p) => p.slice(p.lastIndexOf("/") + 1)),
    mkdir: (/** @type {string} */ path) => create(entries.has(resolve(path)) ? fail("EEXIST") : path, { ...blank(), folder: true }),
    unlink: (/** @type {string} */ path) => entries.delete(find(path).folder ? fail("EISDIR") : resolve(path)),
    rmdir: (/** @type {string} */ path) => entries.delete(!find(path).folder ? fail("ENOTDIR") : children(path).length ? fail("ENOTEMPTY") : resolve(path)),
    ftruncate: (/** @type {number} */ fd, /** @type {number} */ size) => resize(opened[fd].entry, size),
    close() {}, fsync() {}, chmod() {}, fchmod() {},
  };

  /** @type {Record<string, unknown>} */
  const fs = { constants, writeSync: (/** @type {number} */ fd, /** @type {Uint8Array} */ bytes) => calls.write(fd, bytes, 0, bytes.length, null) };
  const lacking = ["chown", "fchown", "lchown", "link", "readlink", "symlink", "truncate", "utimes"].map((name) => [name, () => fail("ENOSYS")]);
  for (const [name, call] of /** @type {[string, Function][]} */ ([...Object.entries(calls), ...lacking])) {
    fs[name] = (/** @type {any[]} */ ...args) => {
      const callback = args.pop();
      let result;
      try {
        result = call(...args);
      } catch (error) {
        return callback(error instanceof Error ? { code: "ENOSPC" } : error);
      }
      callback(null, result);
    };
  }

  const nobody = () => -1;
  return {
    fs,
    path: { resolve },
    process: {
      pid: -1, ppid: -1, getuid: nobody, getgid: nobody, geteuid: nobody, getegid: nobody,
      cwd: () => dir,
      chdir: (/** @type {string} */ path) => { dir = find(path).folder ? resolve(path) : fail("ENOTDIR"); },
    },
    /** @param {Files} files by path, from the working folder or from the root */
    add(files) {
      for (const [path, bytes] of files) put(path, { bytes, size: bytes.length });
    },
    /** @returns {Files} those that were written, by path from the first working folder if they are in it */
    made: () => new Map([...entries].filter(([, e]) => e.changed && !e.device)
      .map(([path, e]) => [path.startsWith(home + "/") ? path.slice(home.length + 1) : path, e.bytes.slice(0, e.size)])),
  };
}
