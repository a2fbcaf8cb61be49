/* exported memoryFiles */
// These functions are sent to workers as text, so they may use only what spawn.js sends with them.

/**
 * A file system in memory, with the calls that Go makes of Node's fs, path and process.
 * @param {string} dir the working folder
 * @param {Map<string, Device>} devices files whose writes are passed to a function
 */
function memoryFiles(dir, devices) {
  const constants = {
    O_WRONLY: 1,
    O_RDWR: 2,
    O_CREAT: 64,
    O_EXCL: 128,
    O_TRUNC: 512,
    O_APPEND: 1024,
    O_DIRECTORY: 65536,
  };
  const firstDir = dir;
  /** @type {Map<string, Entry>} by absolute path */
  const entries = new Map();

  /** @type {() => Entry} */
  const emptyFile = () => ({ bytes: new Uint8Array(), size: 0 });
  /** @type {() => Entry} */
  const emptyFolder = () => ({ ...emptyFile(), folder: true });

  /** @type {(code: string) => never} */
  const fail = (code) => { throw { code }; };

  /** @type {(path: string) => string} */
  function resolve(path) {
    const absolute = path.startsWith("/") ? path : `${dir}/${path}`;
    const names = [];
    for (const name of absolute.split("/")) {
      if (name === "..") names.pop();
      else if (name && name !== ".") names.push(name);
    }
    return "/" + names.join("/");
  }

  /** @type {(path: string) => string} */
  const parent = (path) => resolve(path + "/..");

  /** @type {(path: string) => Entry} */
  const find = (path) => entries.get(resolve(path)) ?? fail("ENOENT");

  /** @type {(path: string) => string[]} */
  function children(path) {
    const folder = resolve(path);
    return [...entries.keys()].filter((p) => p !== "/" && parent(p) === folder);
  }

  /** @type {(path: string, entry: Entry) => void} It also makes the folders above the path. */
  function put(path, entry) {
    entries.set(resolve(path), entry);
    if (!entries.has(parent(path))) put(parent(path), emptyFolder());
  }

  /** @type {(path: string, entry: Entry) => void} The folder above the path must exist. */
  function create(path, entry) {
    if (!find(parent(path)).folder) fail("ENOTDIR");
    put(path, entry);
  }

  /** @type {(entry: Entry, size: number) => void} */
  function resize(entry, size) {
    if (size > entry.bytes.length) {
      const larger = new Uint8Array(Math.max(size, 2 * entry.size));
      larger.set(entry.bytes);
      entry.bytes = larger;
    }
    entry.bytes.fill(0, size, entry.size);
    entry.size = size;
    entry.changed = true;
  }

  put(dir, emptyFolder());
  put("/tmp", emptyFolder());
  for (const [path, device] of devices) put(path, { ...emptyFile(), device });

  // A file descriptor is an index into this list.
  const opened = ["stdin", "stdout", "stderr"].map((name) => ({
    entry: entries.get("/dev/" + name) ?? emptyFile(),
    position: 0,
    append: false,
  }));

  const calls = {
    /** @type {(path: string, flags: number) => number} */
    open(path, flags) {
      if (flags & constants.O_CREAT && !entries.has(resolve(path))) {
        create(path, { ...emptyFile(), changed: true });
      } else if (flags & constants.O_EXCL) {
        fail("EEXIST");
      }
      const entry = find(path);
      if (entry.folder && flags & (constants.O_WRONLY | constants.O_RDWR)) fail("EISDIR");
      if (!entry.folder && flags & constants.O_DIRECTORY) fail("ENOTDIR");
      if (flags & constants.O_TRUNC) resize(entry, 0);
      opened.push({ entry, position: 0, append: Boolean(flags & constants.O_APPEND) });
      return opened.length - 1;
    },
    /** @type {ReadOrWrite} */
    read(fd, buffer, offset, length, position) {
      const file = opened[fd];
      const { entry } = file;
      if (entry.folder) fail("EISDIR");
      const start = position ?? file.position;
      const bytes = entry.bytes.subarray(start, Math.min(start + length, entry.size));
      buffer.set(bytes, offset);
      if (position === null) file.position += bytes.length;
      return bytes.length;
    },
    /** @type {ReadOrWrite} */
    write(fd, buffer, offset, length, position) {
      const file = opened[fd];
      const { entry } = file;
      if (entry.device) {
        entry.device(buffer.slice(offset, offset + length));
        return length;
      }
      const start = file.append ? entry.size : position ?? file.position;
      resize(entry, Math.max(entry.size, start + length));
      entry.bytes.set(buffer.subarray(offset, offset + length), start);
      if (position === null) file.position = start + length;
      return length;
    },
    /** @type {(from: string, to: string) => void} */
    rename(from, to) {
      const entry = find(from);
      if (entry.folder) fail("ENOSYS");
      create(to, { ...entry, changed: true });
      if (resolve(from) !== resolve(to)) entries.delete(resolve(from));
    },
    /** @param {string} path */
    mkdir(path) {
      if (entries.has(resolve(path))) fail("EEXIST");
      create(path, emptyFolder());
    },
    /** @param {string} path */
    unlink(path) {
      if (find(path).folder) fail("EISDIR");
      entries.delete(resolve(path));
    },
    /** @param {string} path */
    rmdir(path) {
      if (!find(path).folder) fail("ENOTDIR");
      if (children(path).length) fail("ENOTEMPTY");
      entries.delete(resolve(path));
    },
    /** @param {string} path */
    readdir: (path) => children(path).map((p) => p.slice(p.lastIndexOf("/") + 1)),
    /** @param {string} path */
    stat: (path) => statsOf(find(path)),
    /** @param {string} path */
    lstat: (path) => statsOf(find(path)),
    /** @param {number} fd */
    fstat: (fd) => statsOf(opened[fd].entry),
    /** @type {(fd: number, size: number) => void} */
    ftruncate: (fd, size) => resize(opened[fd].entry, size),
    close() {},
    fsync() {},
    chmod() {},
    fchmod() {},
  };
  const unsupported = [
    "chown", "fchown", "lchown", "link", "readlink", "symlink", "truncate", "utimes",
  ];

  /** @type {Record<string, unknown>} */
  const fs = {
    constants,
    /** @type {(fd: number, bytes: Uint8Array) => number} */
    writeSync: (fd, bytes) => calls.write(fd, bytes, 0, bytes.length, null),
  };
  for (const [name, call] of Object.entries(calls)) fs[name] = withCallback(call);
  for (const name of unsupported) fs[name] = withCallback(() => fail("ENOSYS"));

  const noID = () => -1;
  return {
    fs,
    path: { resolve },
    process: {
      pid: -1,
      ppid: -1,
      getuid: noID,
      getgid: noID,
      geteuid: noID,
      getegid: noID,
      cwd: () => dir,
      /** @param {string} path */
      chdir(path) {
        if (!find(path).folder) fail("ENOTDIR");
        dir = resolve(path);
      },
    },
    /** @param {Files} files by path, from the working folder or from the root */
    add(files) {
      for (const [path, bytes] of files) put(path, { bytes, size: bytes.length });
    },
    /** Returns the files that were written. Those in the first working folder get relative paths. */
    made() {
      /** @type {Files} */
      const files = new Map();
      const prefix = firstDir + "/";
      for (const [path, entry] of entries) {
        if (!entry.changed || entry.device) continue;
        const name = path.startsWith(prefix) ? path.slice(prefix.length) : path;
        files.set(name, entry.bytes.slice(0, entry.size));
      }
      return files;
    },
  };
}

/**
 * Returns the fields of Node's fs.Stats that Go reads.
 * @param {Entry} entry
 */
function statsOf({ size, folder = false }) {
  return {
    size,
    mode: folder ? 0o40755 : 0o100644,
    isDirectory: () => folder,
    dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0,
    blksize: 4096, blocks: 0,
    atimeMs: 0, mtimeMs: 0, ctimeMs: 0,
  };
}

/**
 * Gives a function Node's convention: its last argument is a callback for the error or the result.
 * @param {Function} call
 */
function withCallback(call) {
  return (/** @type {any[]} */ ...args) => {
    const callback = args.pop();
    let result;
    try {
      result = call(...args);
    } catch (error) {
      // An Error comes from the browser, as when it cannot allocate a file's bytes.
      return callback(error instanceof Error ? { code: "ENOSPC" } : error);
    }
    callback(null, result);
  };
}
