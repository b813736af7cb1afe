// The browser's half of browser.py: the URL, downloads, definitions, and the connection to the server.

import { showDefinitions } from "./definitions.js"
import { allWithin, element, pageOf } from "./dom.js"

const URL_DELAY_MS = 50
const HEARTBEAT_MS = 4000
const NAMING_MS = 400
const RETRY_MS = 1000

/** @param {import("./dom.js").Context} context */
export function render({ model, el, view }) {
  const listening = new AbortController()
  const naming = setInterval(() => nameSliders(pageOf(el) ?? el), NAMING_MS)
  model.on("remove", () => {
    listening.abort()
    clearInterval(naming)
  })
  showDefinitions(el, model.glossary, listening.signal)
  document.addEventListener("keydown", closeMenu, { signal: listening.signal })
  model.on("download", () => save(model))
  if (model.drops_echoes) dropEchoes(view.model.document)
  if (!model.is_served) return announce(model, RETRY_MS / 4)
  // Panel's page has no such tag, so a phone would show a laptop's layout in miniature.
  document.head.append(element("meta", { name: "viewport", content: "width=device-width" }))
  followQuery(model)
  watchConnection(model, el, view.model.document)
}

/**
 * Bokeh gives a slider's handle no accessible name, and no event tells when it has made one.
 * @param {Element} page
 */
function nameSliders(page) {
  for (const part of allWithin(page)) {
    if (part.role !== "slider" || part.ariaLabel) continue
    const root = /** @type {ShadowRoot} */ (part.getRootNode())
    part.ariaLabel = root.querySelector(".bk-slider-title")?.textContent?.split(":")[0] ?? null
  }
}

/** @param {KeyboardEvent} event */
function closeMenu(event) {
  const menu = event
    .composedPath()
    .find((part) => part instanceof Element && part.matches(".hrg-methods"))
  if (event.key !== "Escape" || !(menu instanceof Element)) return
  for (const part of allWithin(menu)) {
    if (!(part instanceof HTMLButtonElement && part.matches(".bk-active"))) continue
    part.click()
    part.focus()
  }
}

/** Repeats until Python has answered: a notebook's channel may not be open yet. @param {any} model @param {number} delay */
function announce(model, delay) {
  if (model.heartbeats) return
  model.send_msg("heartbeat")
  setTimeout(() => announce(model, 2 * delay), delay)
}

/** @param {any} model */
function save(model) {
  const { name, content } = model.download
  if (!content) return
  const link = element("a", { href: URL.createObjectURL(new Blob([content])), download: name })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
  model.send_msg("saved")
}

/** The URL is replaced and never pushed, so that Back leaves the page. @param {any} model */
function followQuery(model) {
  let timer = 0
  let last = -Infinity
  const write = () => {
    last = performance.now()
    history.replaceState(history.state, "", model.query + location.hash)
  }
  model.on("query", () => {
    clearTimeout(timer)
    // Safari refuses more than three changes a second.
    timer = setTimeout(write, performance.now() - last > 400 ? 0 : 8 * URL_DELAY_MS)
  })
  write()
}

/**
 * Cover the page once the server is gone, and load it again, from its URL, when the server is back.
 * A socket can stay open over a dead link, as after a laptop's sleep, so there is a heartbeat too.
 * @param {any} model @param {HTMLElement} el @param {any} bokehDocument
 */
function watchConnection(model, el, bokehDocument) {
  const message =
    "The connection to the server is lost. The page comes back as it was when the server does."
  const notice = element("p", { class: "hrg-notice", role: "alert" }, message)
  const cover = element("div", { class: "hrg-offline" }, notice)
  let isClosed = false
  let unanswered = 0

  const pause = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms))
  const serverAnswers = () =>
    fetch(new URL("static/js/bokeh.min.js", location.href), {
      method: "HEAD",
      cache: "no-store",
    }).then(
      (response) => response.ok,
      () => false,
    )
  async function lose() {
    if (cover.isConnected) return
    el.append(cover)
    while (cover.isConnected) {
      const isUp = await serverAnswers()
      // A server that was only busy answers the heartbeat now, and a reload would add to its load.
      await pause(isClosed || !isUp ? RETRY_MS : 2 * HEARTBEAT_MS)
      if (isUp && cover.isConnected) return location.reload()
    }
  }

  bokehDocument.on_event("connection_lost", () => {
    isClosed = true
    void lose()
  })
  model.on("heartbeats", () => {
    unanswered = 0
    if (!isClosed) cover.remove()
  })
  setInterval(() => {
    if (unanswered > 1) void lose()
    if (!isClosed && unanswered++ < 2) model.send_msg("heartbeat")
  }, HEARTBEAT_MS)
}

/**
 * See `ECHOES_CHANGES` in plots/panel_compat.py. This is the page's one use of a private name of
 * Panel's JavaScript.
 * @param {any} bokehDocument
 */
function dropEchoes(bokehDocument) {
  for (const root of bokehDocument.roots()) {
    if (root.type.endsWith(".CommManager") && !Object.hasOwn(root, "_document_changed")) {
      const send = root._document_changed.bind(root)
      root._document_changed = (/** @type {{sync?: boolean}} */ event) =>
        event.sync === false || send(event)
    }
  }
}
