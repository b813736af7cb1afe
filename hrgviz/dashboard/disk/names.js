// Choose the names that a disk shows: its circles' first, and then the vertices' by importance.

import { WHOLE_DISK } from "./camera.js"
import { TAU } from "./geometry.js"
import { LabelLayout } from "./labels.js"

/** @import { Painter } from "./painter.js" */

export const RULER_RINGS = [1, 2, 3, 4]
const FEW_MARKS = 400 // names keep off every one of so many
const NAMED_FIRST = [
  "clique",
  "candidate",
  "through",
  "pivot",
  "accepted",
  "first_half",
  "second_half",
]

/** @param {Painter} painter @param {number} height of a name */
export function chooseNames(painter, height) {
  const { context, camera, places } = painter
  const { marks, covered, origin } = painter.subject
  const layout = new LabelLayout(context, camera.side, height)
  for (const [x, y, width, tall] of covered) layout.reserve(x, y, width, tall)
  const radii = new Float32Array(marks.count).fill(2)
  for (const { bit, size } of painter.markers) {
    for (const mark of marks.having(bit)) radii[mark] = Math.max(radii[mark], size / 2)
  }
  radii.forEach((radius, mark) => {
    if (radius > 2 || marks.count <= FEW_MARKS)
      layout.reserve(places.x[mark] - radius, places.y[mark] - radius, 2 * radius, 2 * radius)
  })
  if (origin && !camera.curvature) {
    const [x, y] = camera.place(origin)
    layout.reserve(x - 8, y - 8, 16, 16)
  }
  nameCircles(painter, layout)
  // Mere indices say less than names, so fewer of them are worth their room.
  const zoomed = Math.min(Math.sqrt(WHOLE_DISK[2] / camera.zoom[2]), 5)
  const wanted = marks.labels ? 70 : marks.frame.is_step ? 16 : 9
  const most = layout.labels.length + wanted * zoomed * Math.min(painter.size, 1.5) ** 2
  for (const mark of byImportance(painter).slice(0, 12 * most)) {
    if (layout.labels.length >= most) break
    layout.putBeside(marks.label(mark), places.x[mark], places.y[mark], radii[mark])
  }
  return layout.labels
}

/** Name each circle on its own line, where it is farthest from marks and names. @param {Painter} painter @param {LabelLayout} layout */
function nameCircles(painter, layout) {
  const { camera, places, outlines } = painter
  const { marks } = painter.subject
  const avoided =
    marks.count <= FEW_MARKS
      ? [...places.x.keys()]
      : marks.having(painter.bitOf("clique")).slice(0, 50)
  const taken = avoided.map((mark) => [places.x[mark], places.y[mark]])
  outlines.circles.forEach((outline, index) => {
    const candidates = outline
      .filter(([x, y], at) => at % 3 === 0 && camera.shows(x, y))
      .map(([x, y]) => [x, y, Math.min(...taken.map(([u, v]) => Math.hypot(u - x, v - y)), 1e3)])
      .sort((a, b) => b[2] - a[2])
    const place = candidates.find(([x, y]) => layout.putBeside(["R/2", "R"][index], x, y, 0))
    if (place) taken.push(place)
  })
  if (!camera.origin[0] || !outlines.circles.length) return
  for (const radius of RULER_RINGS.slice(0, 3)) {
    layout.putBeside(
      radius === 1 ? "1 from the middle" : String(radius),
      ...camera.flatten([radius, TAU / 4]),
      0,
    )
  }
}

/** The marks in view: the one in focus, the clique, and then by falling degree. @param {Painter} painter */
function byImportance(painter) {
  const { camera, places } = painter
  const { marks, focus } = painter.subject
  const { roles, degree, lines, halves } = marks.frame
  const first = NAMED_FIRST.reduce((bits, role) => bits | painter.bitOf(role), 0)
  const ringed = painter.bitOf("accepted") | painter.bitOf("pivot")
  const isMentioned = (/** @type {number} */ mark) => roles[mark] & ringed || lines.includes(mark)
  const rank = (/** @type {number} */ mark) =>
    degree[mark] +
    2 ** 31 * (mark === focus?.mark ? 3 : isMentioned(mark) ? 2 : roles[mark] & first ? 1 : 0)
  // Over a lens, the name of a vertex that is no member would pass for one.
  const inView = [...roles.keys()].filter(
    (mark) =>
      camera.shows(places.x[mark], places.y[mark]) &&
      (!halves.length || roles[mark] || mark === focus?.mark),
  )
  return inView.sort((a, b) => rank(b) - rank(a))
}
