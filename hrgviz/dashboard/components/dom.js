// What the page's components share.

/**
 * What Panel passes to a component's `render`. `model` has the parameters of its Python class.
 * @typedef {{model: any, el: HTMLElement, view: any}} Context
 */

/**
 * A new element. Strings among its children stay text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value)
  made.append(...children)
  return made
}

/** A user's name or value, kept from turning its neighbours round if it runs right to left. @param {string} text */
export function isolated(text) {
  return element("bdi", {}, text)
}

/** The page that holds a node. A notebook can show several. @param {Node} node @returns {Element | null} */
export function pageOf(node) {
  const page = node instanceof Element ? node.closest(".hrg-page") : null
  const root = node.getRootNode()
  return page ?? (root instanceof ShadowRoot ? pageOf(root.host) : null)
}

/** The innermost element of an event, if that is on the same page as `own`. @param {Event} event @param {Node} own */
export function targetOnPage(event, own) {
  // The path itself may end below the page: that of a focus ends where the last one parts from it.
  const [target] = event.composedPath()
  const page = pageOf(own)
  return page && target instanceof Element && pageOf(target) === page ? target : null
}

/** Every element within a root, and within their shadow roots. @param {ParentNode} root @returns {Generator<Element>} */
export function* allWithin(root) {
  if (root instanceof Element && root.shadowRoot) yield* allWithin(root.shadowRoot)
  for (const child of root.children) {
    yield child
    yield* allWithin(child)
  }
}

/** @param {number} ms @returns {Promise<void>} */
export function pause(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms))
}
