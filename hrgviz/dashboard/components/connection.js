// Covers the page once the server is gone, and loads it again, from its URL, when the server is back.
//
// A socket can stay open over a dead link, as after a laptop's sleep, so there is a heartbeat too.
// But a socket is just as silent while a large message crosses a slow link. So a silence is given
// the time that the largest message would take, at a speed that is measured over HTTP.

import { element, pause } from "./dom.js"
import { prepareForReload } from "./outage.js"

const HEARTBEAT_MS = 4000
const RETRY_MS = 1000
const PROBE_MS = 5000
const PROBE_BYTES = 2 ** 18
const CONNECTIONS_PER_HOST = 6
const LARGEST_MESSAGE_BYTES = 8e6 // two images of the most pixels that raster.py draws
// A server that was only busy answers within this time, and a reload would add to its load.
const LEAST_PATIENCE_MS = 2 * HEARTBEAT_MS
const RELOADS_KEY = "hrgviz reloads"
const RELOADS_MEMORY_MS = 3600 * 1000

/** Asks for a static file, which every server of Panel has. @param {RequestInit} options */
function probe(options) {
  const url = new URL("static/js/bokeh.min.js", location.href)
  return fetch(url, { cache: "no-store", signal: AbortSignal.timeout(PROBE_MS), ...options })
}

/** The browser's idle connections die with the socket, and each would hold up a probe in turn. */
function dropDeadConnections() {
  for (let each = 1; each < CONNECTIONS_PER_HOST; each++) probe({ method: "HEAD" }).catch(() => {})
}

/** Measures the link in bytes a millisecond, which is 0 if the server does not answer. */
async function linkSpeed() {
  const start = performance.now()
  let bytes = 0
  try {
    // A range is never compressed.
    const response = await probe({ headers: { Range: `bytes=0-${PROBE_BYTES - 1}` } })
    const reader = response.ok ? response.body?.getReader() : null
    for (let part; (part = (await reader?.read())?.value);) bytes += part.length
  } catch {
    // What has come until then tells the speed.
  }
  return bytes / (performance.now() - start)
}

/** Gives the times at which this tab has lately given up on a silent socket. @returns {number[]} */
function recentReloads() {
  try {
    const times = JSON.parse(sessionStorage.getItem(RELOADS_KEY) ?? "[]")
    return times.filter((/** @type {number} */ time) => Date.now() - time < RELOADS_MEMORY_MS)
  } catch {
    return [] // the user has forbidden storage
  }
}

function noteReload() {
  try {
    sessionStorage.setItem(RELOADS_KEY, JSON.stringify([...recentReloads(), Date.now()]))
  } catch {
    // The user has forbidden storage.
  }
}

/**
 * @param {any} model @param {any} bokehDocument
 * @param {HTMLElement} el takes the cover @param {HTMLElement} corner takes the note of a slow link
 */
export function watchConnection(model, bokehDocument, el, corner) {
  const message =
    "The connection to the server is lost. The page comes back as it was when the server does."
  const notice = element("p", { class: "hrg-notice", role: "alert" }, message)
  const cover = element("div", { class: "hrg-offline" }, notice)
  const slowNote = element(
    "p",
    { role: "status" },
    "The connection is slow. Waiting for the server…",
  )
  let isClosed = false
  let unanswered = 0
  /** Ends the attempt at recovery that is under way. @type {AbortController | null} */
  let recovery = null
  /** @type {ReturnType<typeof prepareForReload> | null} */
  let prepared = null
  /** @type {Promise<unknown>} */
  let undone = Promise.resolve()

  function showLoss() {
    slowNote.remove()
    if (!cover.isConnected) el.append(cover)
    return (prepared ??= undone.then(prepareForReload))
  }

  async function recover() {
    recovery?.abort()
    const { signal } = (recovery = new AbortController())
    let hasWaited = false
    if (!isClosed) dropDeadConnections()
    while (!signal.aborted) {
      // The page gets ready first, so that the server is known to be there as it reloads.
      if (isClosed || hasWaited) await Promise.all([showLoss(), pause(RETRY_MS)])
      const speed = await linkSpeed()
      if (signal.aborted) return
      if (speed === 0) {
        hasWaited = false
        await Promise.all([showLoss(), pause(RETRY_MS)])
      } else if (isClosed || hasWaited) {
        if (!isClosed) noteReload()
        return location.reload()
      } else {
        await waitForMessage(LARGEST_MESSAGE_BYTES / speed)
        hasWaited = true
      }
    }
  }

  /** @param {number} transitMs */
  async function waitForMessage(transitMs) {
    if (transitMs <= LEAST_PATIENCE_MS) void showLoss()
    else if (!cover.isConnected) corner.append(slowNote)
    // The measure may flatter the socket. Doubling keeps that from ending in a loop of reloads.
    await pause(Math.max(transitMs, LEAST_PATIENCE_MS) * 2 ** recentReloads().length)
  }

  function takeSignOfLife() {
    unanswered = 0
    if (isClosed || !recovery) return
    recovery.abort()
    cover.remove()
    slowNote.remove()
    if (prepared) undone = prepared.then((undo) => undo())
    recovery = prepared = null
  }

  // Bokeh marks the changes that came from the server as not to be sent back.
  bokehDocument.on_change((/** @type {{sync: boolean}} */ event) => event.sync || takeSignOfLife())
  bokehDocument.on_event("connection_lost", () => {
    isClosed = true
    void recover()
  })
  setInterval(() => {
    if (recovery) return
    if (unanswered++ < 2) model.send_msg("heartbeat")
    else void recover()
  }, HEARTBEAT_MS)
}
