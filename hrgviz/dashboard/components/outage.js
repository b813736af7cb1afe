// Tells the page's components that it may have to load again. Each has its own copy of this module,
// so the news travels as an event of the document.

import { pause } from "./dom.js"

const OUTAGE_EVENT = "hrg-outage"
const LONGEST_PREPARATION_MS = 60_000 // storage that hangs must not keep the page from coming back

/** @typedef {{preparing: Promise<unknown>[], undoing: (() => unknown)[]}} Answers */

/**
 * Calls `prepare` when the connection is lost, and `undo` if the page goes on without a reload.
 * @param {() => Promise<unknown>} prepare @param {() => unknown} undo @param {AbortSignal} signal
 */
export function onOutage(prepare, undo, signal) {
  const answer = (/** @type {Event} */ event) => {
    const { preparing, undoing } = /** @type {CustomEvent<Answers>} */ (event).detail
    preparing.push(prepare())
    undoing.push(undo)
  }
  document.addEventListener(OUTAGE_EVENT, answer, { signal })
}

/** Has the components prepare for a reload. It gives a function that undoes their preparations. */
export async function prepareForReload() {
  /** @type {Answers} */
  const answers = { preparing: [], undoing: [] }
  document.dispatchEvent(new CustomEvent(OUTAGE_EVENT, { detail: answers }))
  await Promise.race([Promise.allSettled(answers.preparing), pause(LONGEST_PREPARATION_MS)])
  return () => Promise.allSettled(answers.undoing.map((undo) => undo()))
}
