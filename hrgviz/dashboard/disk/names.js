// Choose and place the names that a disk shows: its curves' first, then its vertices' by
// importance.

import { WHOLE_DISK } from "./camera.js"
import { TAU } from "./geometry.js"
import { LabelGrid } from "./labels.js"
import { evaluate } from "./layers.js"

/** @import { Painter } from "./painter.js" */

export const RULER_RINGS = [1, 2, 3, 4] // the radii of the rings in a moved Poincaré disk
const FEW_MARKS = 400 // if there are at most this many marks, names keep off all of them

/**
 * Return the names to paint, each placed where it covers no other name, marker or button.
 * @param {Painter} painter
 * @param {number} height of a name
 */
export function chooseNames(painter, height) {
  const { context, camera, places } = painter
  const { marks, covered, origin } = painter.subject
  const grid = new LabelGrid(context, camera.side, height)
  for (const [x, y, width, tall] of covered) grid.reserve(x, y, width, tall)
  const radii = new Float32Array(marks.count).fill(2)
  for (const layer of painter.layers) {
    // The markers of the focus do not count, or names would jump about under the pointer.
    if (layer.kind !== "markers" || layer.follows) continue
    const radius = evaluate(layer.size, camera, layer.indices.length) / 2
    for (const mark of layer.indices) radii[mark] = Math.max(radii[mark], radius)
  }
  radii.forEach((radius, mark) => {
    if (radius > 2 || marks.count <= FEW_MARKS)
      grid.reserve(places.x[mark] - radius, places.y[mark] - radius, 2 * radius, 2 * radius)
  })
  if (origin && !camera.curvature) {
    const [x, y] = camera.place(origin)
    grid.reserve(x - 8, y - 8, 16, 16)
  }
  nameCurves(painter, grid)
  nameRuler(painter, grid)
  const zoomed = Math.min(Math.sqrt(WHOLE_DISK[2] / camera.zoom[2]), 5)
  const wanted = marks.names ? marks.count : marks.frame.most_names
  const most = grid.labels.length + wanted * zoomed * Math.min(painter.size, 1.5) ** 2
  for (const mark of byImportance(painter).slice(0, 12 * most)) {
    if (grid.labels.length >= most) break
    const text = marks.names?.[mark] ?? marks.label(mark)
    grid.putBeside(text, places.x[mark], places.y[mark], radii[mark])
  }
  return grid.labels
}

/**
 * Put each curve's name beside it, where it is farthest from the marks and the other curves' names.
 * @param {Painter} painter @param {LabelGrid} grid
 */
function nameCurves(painter, grid) {
  const { camera, places, outlines, layers } = painter
  const { marks } = painter.subject
  const namedFirst = layers.filter(
    (each) => each.kind === "markers" && each.name_rank && !each.follows,
  )
  const avoided =
    marks.count <= FEW_MARKS
      ? [...places.x.keys()]
      : namedFirst.flatMap(({ indices }) => indices).slice(0, 50)
  const taken = avoided.map((mark) => [places.x[mark], places.y[mark]])
  for (const layer of layers.filter((each) => each.kind === "outline")) {
    layer.texts?.forEach((text, index) => {
      const candidates = outlines[layer.name][index]
        .filter(([x, y], at) => at % 3 === 0 && camera.shows(x, y))
        .map(([x, y]) => [x, y, Math.min(...taken.map(([u, v]) => Math.hypot(u - x, v - y)), 1e3)])
        .sort((a, b) => b[2] - a[2])
      const place = candidates.find(([x, y]) => grid.putBeside(text, x, y, 0))
      if (place) taken.push(place)
    })
  }
}

/**
 * Label the inner rings of a moved Poincaré disk with their distances from its middle.
 * @param {Painter} painter @param {LabelGrid} grid
 */
function nameRuler({ camera, outlines }, grid) {
  if (!camera.origin[0] || !outlines.circles) return
  for (const radius of RULER_RINGS.slice(0, 3)) {
    grid.putBeside(
      radius === 1 ? "1 from the middle" : String(radius),
      ...camera.flatten([radius, TAU / 4]),
      0,
    )
  }
}

/**
 * Return the marks in the viewport, sorted by their layers' highest rank and then by falling
 * degree.
 * @param {Painter} painter
 */
function byImportance({ camera, places, layers, subject }) {
  const { degree, names_only_highlights } = subject.marks.frame
  const inNoLayer = -1
  const nameRanks = new Int32Array(subject.marks.count).fill(inNoLayer)
  for (const { indices, name_rank } of layers) {
    for (const mark of indices) nameRanks[mark] = Math.max(nameRanks[mark], name_rank)
  }
  const rank = (/** @type {number} */ mark) => degree[mark] + 2 ** 31 * Math.max(nameRanks[mark], 0)
  const inView = [...nameRanks.keys()].filter(
    (mark) =>
      camera.shows(places.x[mark], places.y[mark]) &&
      (subject.marks.names?.[mark] ?? !(names_only_highlights && nameRanks[mark] === inNoLayer)),
  )
  return inView.sort((a, b) => rank(b) - rank(a))
}
