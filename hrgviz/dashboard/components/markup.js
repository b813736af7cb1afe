// Show the HTML of an `HrgHtml` from markup.py.

/**
 * Put the model's markup into the element, now and whenever it changes, and tell Python of a click
 * on any part that has a `data-action`.
 * @param {import("./dom.js").Context} context
 */
export function render({ model, el }) {
  const show = () => (el.innerHTML = model.markup)
  model.on("markup", show)
  show()
  el.addEventListener("click", ({ target }) => {
    const part = target instanceof Element ? target.closest("[data-action]") : null
    if (part) model.send_msg(part.getAttribute("data-action"))
  })
}
