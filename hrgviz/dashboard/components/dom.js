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
