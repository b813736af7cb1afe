// The browser's half of `HrgHtml` in markup.py.

/** @param {import("./dom.js").Context} context */
export function render({ model, el }) {
  const show = () => (el.innerHTML = model.markup)
  model.on("markup", show)
  show()
}
