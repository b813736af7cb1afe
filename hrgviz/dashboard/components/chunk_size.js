// How large the chunks of an upload or a download are.

const SMALLEST_CHUNK_BYTES = 2 ** 14
const LARGEST_CHUNK_BYTES = 3 * 2 ** 20 // as base64 it stays below Tornado's limit of 10 MiB
const CHUNK_MS = 1000
const FASTEST_GROWTH = 4

/** Follows the link's speed, so that no chunk holds up the page's other messages for long. */
export class ChunkSize {
  #bytes = SMALLEST_CHUNK_BYTES
  /** @type {number | null} */
  #lastStart = null

  /** Gives the size of a chunk that starts now, the last one having just arrived. */
  next() {
    const now = performance.now()
    if (this.#lastStart !== null) {
      const growth = Math.min(CHUNK_MS / (now - this.#lastStart), FASTEST_GROWTH)
      const fitting = Math.round(this.#bytes * growth)
      this.#bytes = Math.min(Math.max(fitting, SMALLEST_CHUNK_BYTES), LARGEST_CHUNK_BYTES)
    }
    this.#lastStart = now
    return this.#bytes
  }
}
