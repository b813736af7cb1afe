// Hold the marks of a frame, and animate them from where the last frame had them.
// A mark is a vertex that the frame lists with its coordinates. Marks are numbered from 0.

import { distance, mix } from "./geometry.js"
import { unpackLayers } from "./layers.js"

/** @import { Polar } from "./geometry.js" */
/** @import { Frame, Layer, MarkAdjacency } from "./types.js" */

/**
 * Return the text that identifies a layer from one frame to the next.
 * @param {Layer} layer
 */
const identityOf = ({ kind, name }) => `${kind} ${name}`

/**
 * Return whether two marks are joined, by the rows that plots/disk/adjacency.py has packed.
 * @param {MarkAdjacency} adjacency @param {number} u @param {number} v
 */
function areJoined({ starts, words }, u, v) {
  const [earlier, later] = [Math.min(u, v), Math.max(u, v)]
  const wordBits = 8 * words.BYTES_PER_ELEMENT
  // No `subarray` here: on Bokeh's arrays it gives the wrong items.
  const [start, end] = [starts[later], starts[later + 1]]
  if (end - start === Math.ceil(later / wordBits))
    return Boolean(words[start + Math.floor(earlier / wordBits)] & (1 << (earlier % wordBits)))
  for (let at = start; at < end; at++) if (words[at] === earlier) return true
  return false
}

/**
 * A `Marks` holds a frame, and the progress of the change from the frame before it.
 * If the picture is another one, the marks glide to their new radii. Markers fade in and out.
 */
export class Marks {
  /**
   * Unpack a frame, and start its animation from the marks `before`, if there are any.
   * @param {Frame} frame @param {Marks | null} before
   */
  constructor(frame, before) {
    /** @type {Frame} */
    this.frame = frame
    this.count = frame.vertex.length
    /** @type {string[] | null} */
    this.labels = frame.labels ? JSON.parse(frame.labels) : null
    /**
     * This holds the text to write beside each mark, if the user has chosen those.
     * @type {string[] | null}
     */
    this.names = frame.names ? JSON.parse(frame.names) : null
    /**
     * This holds the value that each mark's colour stands for.
     * @type {string[]}
     */
    this.values = JSON.parse(frame.values)
    /** This goes from 0, where the last frame was shown, to 1 at the end of the animation. */
    this.progress = 1
    this.glides = before !== null && before.frame.picture !== frame.picture
    /** @type {number} */
    this.startExtent = before?.extent() ?? frame.extent
    /** @type {number} */
    this.startR = before?.R() ?? frame.R
    this.startRadii = frame.r.map((r) => (r * this.startExtent) / frame.extent)
    this.layers = unpackLayers(frame)
    /**
     * This holds, for each layer of the last frame, its marks as they are numbered in this one.
     * @type {Map<string, Set<number>>}
     */
    this.startIndices = new Map()
    /**
     * This caches `changeOf` by a layer's indices, since every step of a glide asks again.
     * @type {WeakMap<number[], {lost: number[], gained: number[], kept: number[]}>}
     */
    this.changes = new WeakMap()
    if (before) this.startFrom(before)
  }

  /**
   * Match the marks with those of the last frame, to start from their radii and layers there.
   * Between two graphs, marks are matched by angle: a seed keeps each point's angle, whereas the
   * indices shift with n.
   * @param {Marks} before
   */
  startFrom(before) {
    const key = this.glides ? "phi" : "vertex"
    /** @type {Map<number, number>} */
    const earlier = new Map()
    before.frame[key].forEach((value, mark) => earlier.set(value, mark))
    /** @type {(number | undefined)[]} */
    const successors = new Array(before.count)
    this.frame[key].forEach((value, mark) => {
      const match = earlier.get(value)
      if (match === undefined) return
      this.startRadii[mark] = before.point(match)[0]
      successors[match] = mark
    })
    const present = new Set(this.layers.map(identityOf))
    /** @type {Layer[]} */
    const departed = []
    for (const layer of before.layers.filter(({ indices }) => indices.length)) {
      const marks = layer.indices.map((mark) => successors[mark])
      this.startIndices.set(identityOf(layer), new Set(marks.filter((mark) => mark !== undefined)))
      if (layer.kind === "markers" && !present.has(identityOf(layer)))
        departed.push({ ...layer, indices: [], legend: undefined })
    }
    // Markers whose layer is gone fade out beneath the others.
    const lowestMarkers = this.layers.findIndex(({ kind }) => kind === "markers")
    this.layers.splice(lowestMarkers, 0, ...departed)
  }

  /**
   * Return whether a layer of lines is fading in, because it has a mark that it lacked before.
   * @param {Layer} layer
   */
  isNew(layer) {
    if (this.progress === 1 || this.glides || layer.follows) return false
    const had = this.startIndices.get(identityOf(layer))
    return layer.indices.some((mark) => !had?.has(mark))
  }

  /**
   * Return the marks that a layer is losing, gaining and keeping.
   * @param {Layer} layer
   */
  changeOf(layer) {
    if (this.progress === 1 || layer.follows) return { lost: [], gained: [], kept: layer.indices }
    const known = this.changes.get(layer.indices)
    if (known) return known
    const had = this.startIndices.get(identityOf(layer)) ?? new Set()
    const has = new Set(layer.indices)
    const change = {
      lost: [...had].filter((mark) => !has.has(mark)),
      gained: layer.indices.filter((mark) => !had.has(mark)),
      kept: layer.indices.filter((mark) => had.has(mark)),
    }
    this.changes.set(layer.indices, change)
    return change
  }

  /** Return the radius of the disk that holds all vertices, at this moment of the animation. */
  extent() {
    return mix(this.startExtent, this.frame.extent, this.progress)
  }

  /** Return the graph's R at this moment of the animation. */
  R() {
    return mix(this.startR, this.frame.R, this.progress)
  }

  /**
   * Return a mark's polar coordinates at this moment of the animation.
   * @param {number} mark
   * @returns {Polar}
   */
  point(mark) {
    const { r, phi } = this.frame
    return [
      this.progress < 1 ? mix(this.startRadii[mark], r[mark], this.progress) : r[mark],
      phi[mark],
    ]
  }

  /**
   * Return a mark's label, which is its vertex's index if the graph has no labels.
   * @param {number} mark
   */
  label(mark) {
    return this.labels?.[mark] ?? String(this.frame.vertex[mark])
  }

  /**
   * Return the mark of a vertex, or −1 if it has none.
   * @param {number | null} vertex
   */
  find(vertex) {
    return vertex === null ? -1 : this.frame.vertex.indexOf(vertex)
  }

  /**
   * Return the marks that are joined to this one.
   * @param {number} mark
   */
  neighbours(mark) {
    const { edges, adjacency, r, phi, R, joins_by_distance } = this.frame
    const found = new Set()
    if (joins_by_distance) {
      for (let other = 0; other < this.count; other++) {
        if (distance([r[mark], phi[mark]], [r[other], phi[other]]) <= R) found.add(other)
      }
    } else if (adjacency) {
      for (let other = 0; other < this.count; other++) {
        if (areJoined(adjacency, mark, other)) found.add(other)
      }
    } else {
      edges.forEach((end, index) => {
        if (end === mark) found.add(edges[index ^ 1]) // the other end of the pair
      })
    }
    found.delete(mark)
    return /** @type {number[]} */ ([...found])
  }
}
