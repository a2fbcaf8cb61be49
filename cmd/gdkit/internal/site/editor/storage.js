/* exported items, database */

// The browser's localStorage. It is small, but a write is done at once, so closing the page cannot
// lose it. When it is full or off, it reads as empty and a write reports false.
const items = {
  /** @type {(prefix: string) => string[]} */
  names(prefix) {
    try {
      return Object.keys(localStorage).filter((name) => name.startsWith(prefix)).sort();
    } catch {
      return [];
    }
  },
  /** @type {(name: string) => string | null} */
  get(name) {
    try {
      return localStorage.getItem(name);
    } catch {
      return null;
    }
  },
  /** @type {(name: string, value: string | null) => boolean} null removes the item */
  set(name, value) {
    try {
      if (value === null) localStorage.removeItem(name);
      else localStorage.setItem(name, value);
      return true;
    } catch {
      return value === null;
    }
  },
};

// The browser's IndexedDB, which has room for much more. Each key is a list that begins with a
// handout's identity.
const database = (() => {
  /** @type {Promise<IDBDatabase> | undefined} */
  let opened;

  /** @returns {Promise<IDBDatabase>} */
  const open = () => new Promise((resolve, reject) => {
    const request = indexedDB.open("gdkit", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("versions");
      request.result.createObjectStore("files");
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const connection = request.result;
      function close() {
        connection.close();
        opened = undefined;
      }
      connection.onclose = close; // the reader has cleared the site's data
      connection.onversionchange = close; // a later release wants to upgrade the database
      resolve(connection);
    };
  });

  /**
   * @param {StoreName} store
   * @param {IDBTransactionMode} mode
   * @param {(store: IDBObjectStore) => IDBRequest} makeRequest
   * @returns {Promise<any>}
   */
  async function transact(store, mode, makeRequest) {
    opened ??= open();
    const connection = await opened;
    const transaction = connection.transaction(store, mode);
    const request = makeRequest(transaction.objectStore(store));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }

  return {
    /**
     * Returns the values of one handout, or of all.
     * @type {(store: StoreName, handout?: string) => Promise<any[]>}
     */
    values(store, handout) {
      // A list sorts after any text.
      const range = handout && IDBKeyRange.bound([handout], [handout, []]);
      return transact(store, "readonly", (s) => s.getAll(range)).catch(() => []);
    },
    /**
     * Stores a value, or removes it if it is null, and reports whether that succeeded.
     * @type {(store: StoreName, key: string[], value: object | null) => Promise<boolean>}
     */
    set(store, key, value) {
      const writing = transact(store, "readwrite", (s) => value ? s.put(value, key) : s.delete(key));
      return writing.then(() => true, () => false);
    },
  };
})();
