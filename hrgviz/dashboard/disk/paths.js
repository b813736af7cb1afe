// Canvas paths for edges, markers and outlines.

import { TAU } from "./geometry.js"

/** @import { Camera } from "./camera.js" */
/** @typedef {{x: Float64Array, y: Float64Array}} Places */

const LONGEST_ARC = 1e5 // pixels; a canvas draws longer ones in the wrong place

/**
 * Add the edge between two places: a geodesic in the Poincaré disk, and straight in the native one.
 * @param {CanvasPath} path @param {Camera} camera
 * @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2
 */
export function addEdge(path, camera, x1, y1, x2, y2) {
  const chord = Math.hypot(x2 - x1, y2 - y1)
  // The Möbius map that takes p to the middle shows the edge's angle to its chord: −arg(1 − p̄q).
  const [px, py, qx, qy] = [x1 - camera.x, y1 - camera.y, x2 - camera.x, y2 - camera.y]
  const along = Math.max(camera.scale ** 2 - px * qx - py * qy, 0)
  const bend = camera.curvature * Math.atan2(px * qy - py * qx, along)
  const heading = Math.atan2(y2 - y1, x2 - x1) + bend
  if (chord > LONGEST_ARC) {
    if (camera.shows(x2, y2)) addEdge(path, camera, x2, y2, x1, y1)
    if (!camera.shows(x1, y1)) return
    path.moveTo(x1, y1)
    path.lineTo(x1 + 2 * camera.side * Math.cos(heading), y1 + 2 * camera.side * Math.sin(heading))
    return
  }
  path.moveTo(x1, y1)
  if (chord * Math.abs(bend) < 1) {
    path.lineTo(x2, y2)
  } else if (Math.abs(bend) < 0.1) {
    const handle = chord / 2 / Math.cos(bend)
    path.quadraticCurveTo(x1 + handle * Math.cos(heading), y1 + handle * Math.sin(heading), x2, y2)
  } else {
    const radius = chord / 2 / Math.sin(bend)
    const start = heading + (Math.sign(bend) * TAU) / 4
    const [x, y] = [x1 + radius * Math.sin(heading), y1 - radius * Math.cos(heading)]
    path.arc(x, y, Math.abs(radius), start, start - 2 * bend, bend > 0)
  }
}

/**
 * Of the edges, which are pairs of marks in a row, about the `most` longest that can be in view.
 * @param {ArrayLike<number>} edges @param {Places} places @param {number} side @param {number} most
 */
export function visibleEdges(edges, { x, y }, side, most) {
  const lengths = new Uint16Array(edges.length / 2)
  const counts = new Uint32Array(Math.ceil(side) + 1)
  for (let edge = 0; edge < lengths.length; edge++) {
    const u = edges[2 * edge]
    const v = edges[2 * edge + 1]
    const span = Math.abs(x[u] - x[v]) + Math.abs(y[u] - y[v])
    // A geodesic stays inside the circle that has its chord as a diameter.
    const away = Math.max(Math.abs(x[u] + x[v] - side), Math.abs(y[u] + y[v] - side))
    if (away <= span + side) counts[(lengths[edge] = Math.min(span, side))]++
  }
  let shortest = counts.length
  let kept = 0
  while (shortest > 2 && kept < most) kept += counts[--shortest]
  const stride = Math.max(1, Math.round(kept / most))
  const visible = []
  for (let edge = 0, seen = 0; edge < lengths.length; edge++) {
    if (lengths[edge] >= shortest && seen++ % stride === 0) {
      visible.push(edges[2 * edge], edges[2 * edge + 1])
    }
  }
  return visible
}

/** All pairs of the marks, or an even sample of `most`. @param {number[]} marks @param {number} most */
export function allPairs(marks, most) {
  const total = (marks.length * (marks.length - 1)) / 2
  const step = Math.max(1, total / most)
  const pairs = []
  let next = 0
  for (let second = 1; second < marks.length; second++, next -= second - 1) {
    for (; next < second; next += step) pairs.push(marks[Math.floor(next)], marks[second])
  }
  return pairs
}

/** @param {number} corners @param {(corner: number) => number} radius */
function polygon(corners, radius) {
  return Array.from({ length: corners }, (_, corner) => [
    radius(corner) * Math.sin((TAU * corner) / corners),
    -radius(corner) * Math.cos((TAU * corner) / corners),
  ])
}

/** @type {Record<string, number[][]>} */
const OUTLINES = {
  square: [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ],
  diamond: polygon(4, (corner) => (corner % 2 ? 0.7 : 1)),
  triangle: polygon(3, () => 1.25),
  star: polygon(10, (corner) => (corner % 2 ? 0.45 : 1)),
  cross: [
    [0, 0],
    [0.7, 0.7],
    [-0.7, -0.7],
    [0, 0],
    [0.7, -0.7],
    [-0.7, 0.7],
  ],
}

/** @param {CanvasPath} path @param {string} shape @param {number} x @param {number} y @param {number} size */
export function addMarker(path, shape, x, y, size) {
  const radius = size / 2
  if (shape === "circle") {
    path.moveTo(x + radius, y)
    path.arc(x, y, radius, 0, TAU)
  } else {
    addOutline(
      path,
      OUTLINES[shape].map(([across, down]) => [x + radius * across, y + radius * down]),
    )
    path.closePath()
  }
}

/** @param {CanvasPath} path @param {number[][]} points */
export function addOutline(path, points) {
  points.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)))
}
