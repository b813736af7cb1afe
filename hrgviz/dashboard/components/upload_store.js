// Keeps uploads in the browser while the page loads again. A restarted server has none of them.
//
// IndexedDB holds the contents. It is shared by all tabs, so sessionStorage, which is a tab's own,
// lists the names, the readings, and the keys of the contents. A key starts with its time.

/** @import { Upload } from "./uploader.js" */
/** @typedef {{name: string, reading: object, contentKey: number[]}} Listed */

const DATABASE = "hrgviz"
const CONTENTS = "uploads"
const LEFTOVER_MS = 7 * 24 * 3600 * 1000 // another tab may still be waiting for its server

/**
 * Carries out one request. It gives null if that fails, as when the browser's storage is full.
 * @param {(contents: IDBObjectStore) => IDBRequest} ask @returns {Promise<any>}
 */
async function transact(ask) {
  /** @type {IDBDatabase | undefined} */
  let database
  try {
    const opening = indexedDB.open(DATABASE)
    opening.onupgradeneeded = () => opening.result.createObjectStore(CONTENTS)
    await new Promise((resolve) => (opening.onsuccess = opening.onerror = resolve))
    database = opening.result
    const transaction = database.transaction(CONTENTS, "readwrite")
    const request = ask(transaction.objectStore(CONTENTS))
    await new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve))
    return request.result ?? null
  } catch {
    return null
  } finally {
    database?.close()
  }
}

/** Gives the list under a key, and deletes it. @param {string} key @returns {Listed[]} */
function takeList(key) {
  try {
    const list = JSON.parse(sessionStorage.getItem(key) ?? "[]")
    sessionStorage.removeItem(key)
    return list
  } catch {
    return [] // a notebook's sandboxed frame has no storage
  }
}

/** @param {string} key @param {Upload[]} uploads */
export async function storeUploads(key, uploads) {
  const list = uploads.map(({ name, reading }) => {
    return { name, reading, contentKey: [Date.now(), Math.random()] }
  })
  sessionStorage.setItem(key, JSON.stringify(list))
  for (const [at, { content }] of uploads.entries()) {
    await transact((contents) => contents.put(content, list[at].contentKey))
  }
}

/** Gives the uploads under a key, and deletes them. @param {string} key @returns {Promise<Upload[]>} */
export function takeStored(key) {
  return Promise.all(
    takeList(key).map(async ({ name, reading, contentKey }) => {
      const content = await transact((contents) => contents.get(contentKey))
      await transact((contents) => contents.delete(contentKey))
      return { name, reading, content }
    }),
  )
}

/** Deletes what tabs have stored and never taken back, since they were closed. */
export function purgeLeftovers() {
  return transact((contents) => contents.delete(IDBKeyRange.upperBound([Date.now() - LEFTOVER_MS])))
}
