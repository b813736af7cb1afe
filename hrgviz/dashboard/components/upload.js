// The browser's half of upload.py: it sends a file in chunks, each when the last has arrived.

import { element } from "./dom.js"

const CHUNK_BYTES = 3 * 2 ** 20

/** @param {Blob} blob @returns {Promise<string>} */
function asBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ""))
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

/** @param {import("./dom.js").Context} context */
export function render({ model, el }) {
  const input = element("input", { type: "file", "aria-label": model.prompt })
  const text = element("span", {}, model.prompt)
  const remove = element(
    "button",
    { type: "button", "aria-label": "Remove the file", hidden: "" },
    "✕",
  )
  /** @type {{id: string, file: File} | null} */
  let sending = null
  const send = (/** @type {object} */ message) => model.send_msg(JSON.stringify(message))
  const reset = () => {
    sending = null
    text.textContent = model.prompt
    remove.hidden = true
  }

  /** @param {number} offset */
  async function sendChunk(offset) {
    if (!sending) return
    const { id, file } = sending
    const chunk = { id, name: file.name, size: file.size, offset }
    text.textContent = `${file.name}: ${Math.floor((100 * offset) / (file.size || 1))}%`
    // A file that changes or goes while it is read has no data.
    const data = await asBase64(file.slice(offset, offset + CHUNK_BYTES)).catch(() => null)
    if (sending?.id === id) send({ ...chunk, data })
  }

  input.addEventListener("change", () => {
    const file = input.files?.[0]
    if (!file) return
    sending = { id: String(Math.random()), file }
    remove.hidden = false
    input.value = "" // so that the same file can be chosen again
    void sendChunk(0)
  })
  remove.addEventListener("click", () => {
    reset()
    send({ removed: true })
  })
  model.on("receipt", () => {
    const { id, received } = model.receipt
    if (!sending || id !== sending.id) return
    if (received === null) reset()
    else if (received < sending.file.size) void sendChunk(received)
    else text.textContent = sending.file.name
  })
  // The input covers the box, so the browser itself takes a file that is dropped on it.
  el.append(element("div", { class: "drop" }, input, text, remove))
}
