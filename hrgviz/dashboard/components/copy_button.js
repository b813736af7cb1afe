// The browser's half of copy_button.py.

import { element } from "./dom.js"

/** Returns whether the text is now on the clipboard. @param {string} text @param {HTMLElement} button */
async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    // navigator.clipboard exists only on https and localhost, and a classroom's server is neither.
    return copyBySelection(text, button)
  }
}

/** Selecting the text takes the focus, which then goes to `button`. @param {string} text @param {HTMLElement} button */
function copyBySelection(text, button) {
  const area = element("textarea", { readonly: "", style: "position: fixed; top: 0; opacity: 0" })
  area.value = text
  document.body.append(area)
  area.select()
  try {
    return document.execCommand("copy")
  } catch {
    return false
  } finally {
    area.remove()
    button.focus({ preventScroll: true })
  }
}

/** @param {import("./dom.js").Context} context */
export function render({ model, el }) {
  const button = element("button", { type: "button", "aria-live": "polite" })
  const area = element("textarea", { readonly: "", rows: "5", wrap: "off" })
  const offer = element("label", {}, "The browser refused. Copy this by hand:", area)

  function reset() {
    button.textContent = model.label
    offer.hidden = true
  }

  button.addEventListener("click", async () => {
    const { text } = model
    const isCopied = await copy(text, button)
    if (text !== model.text) return
    button.textContent = isCopied ? "Copied" : "Not copied"
    area.value = text
    offer.hidden = isCopied
    if (!isCopied) offer.scrollIntoView({ block: "nearest" })
  })
  area.addEventListener("focus", () => area.select())
  model.on("text", reset)
  model.on("label", reset)
  reset()
  el.append(button, offer)
}
