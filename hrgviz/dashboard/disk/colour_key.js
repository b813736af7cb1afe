// Build the legend or the colour bar that explains the vertices' colours.

import { element, isolated } from "../components/dom.js"
import { sampleOf } from "./legend.js"

/**
 * Return the key's title, followed by an entry for each category or by a colour bar.
 * @param {import("./types.js").ColourKey} key
 */
export function colourKeyParts({ title, palette, categories, shapes, limits, is_log, ends }) {
  const entries = categories.map((name, at) => {
    const sample = sampleOf(
      { kind: "markers", shape: shapes[at], colour: palette[at], is_filled: true },
      {},
    )
    return element("span", {}, sample, isolated(name))
  })
  if (!categories.length && palette.length) {
    const [low, high] = limits.map(
      (end, at) => ends[at] ?? end.toLocaleString("en", { maximumSignificantDigits: 5 }),
    )
    const bar = element("i", { style: `background: linear-gradient(to right, ${palette})` })
    entries.push(element("span", { class: "bar" }, low, bar, high, is_log ? " (log scale)" : ""))
  }
  return [element("b", {}, isolated(title)), ...entries]
}
