// The vertices of a frame, on their way from where the last frame had them.

import { distance, mix } from "./geometry.js"

/** @import { Polar } from "./geometry.js" */
/** @import { Adjacency, Frame } from "./types.js" */

const WORD_BITS = 16

/** Look two marks up in the rows of plots/disk/adjacency.py. @param {Adjacency} adjacency @param {number} u @param {number} v */
function areJoined({ starts, words }, u, v) {
  const [earlier, later] = [Math.min(u, v), Math.max(u, v)]
  // No `subarray` here: on Bokeh's arrays it gives the wrong items.
  const [start, end] = [starts[later], starts[later + 1]]
  if (end - start === Math.ceil(later / WORD_BITS))
    return Boolean(words[start + Math.floor(earlier / WORD_BITS)] & (1 << (earlier % WORD_BITS)))
  for (let at = start; at < end; at++) if (words[at] === earlier) return true
  return false
}

export class Marks {
  /** @param {Frame} frame @param {Marks | null} before */
  constructor(frame, before) {
    /** @type {Frame} */
    this.frame = frame
    this.count = frame.vertex.length
    /** @type {string[] | null} */
    this.labels = frame.labels ? JSON.parse(frame.labels) : null
    /** What colours each mark. @type {string[]} */
    this.values = JSON.parse(frame.values)
    /** From 0, as the last frame was shown, to 1. */
    this.progress = 1
    this.glides = before !== null && before.frame.picture !== frame.picture
    /** @type {number} */
    this.startExtent = before?.extent() ?? frame.extent
    /** @type {number} */
    this.startR = before?.R() ?? frame.R
    this.startRadii = frame.r.map((r) => (r * this.startExtent) / frame.extent)
    this.startRoles = new Uint16Array(this.count)
    if (before) this.startFrom(before)
  }

  /** A seed keeps each point's angle, whereas indices shift with n. @param {Marks} before */
  startFrom(before) {
    const key = this.glides ? "phi" : "vertex"
    /** @type {Map<number, number>} */
    const earlier = new Map()
    before.frame[key].forEach((value, mark) => earlier.set(value, mark))
    this.frame[key].forEach((value, mark) => {
      const match = earlier.get(value)
      if (match === undefined) return
      this.startRadii[mark] = before.point(match)[0]
      this.startRoles[mark] = before.frame.roles[match]
    })
  }

  extent() {
    return mix(this.startExtent, this.frame.extent, this.progress)
  }

  R() {
    return mix(this.startR, this.frame.R, this.progress)
  }

  /** @param {number} mark @returns {Polar} */
  point(mark) {
    const { r, phi } = this.frame
    return [
      this.progress < 1 ? mix(this.startRadii[mark], r[mark], this.progress) : r[mark],
      phi[mark],
    ]
  }

  /** @param {number} mark */
  label(mark) {
    return this.labels?.[mark] ?? String(this.frame.vertex[mark])
  }

  /** The mark of a vertex, or −1. @param {number | null} vertex */
  find(vertex) {
    return vertex === null ? -1 : this.frame.vertex.indexOf(vertex)
  }

  /** The marks that have any of these roles. @param {number} mask @param {Uint16Array} roles */
  having(mask, roles = this.frame.roles) {
    const marks = []
    for (let mark = 0; mark < this.count; mark++) if (roles[mark] & mask) marks.push(mark)
    return marks
  }

  /** The marks that are joined to this one. @param {number} mark */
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
      edges.forEach((end, index) => end === mark && found.add(edges[index ^ 1]))
    }
    found.delete(mark)
    return /** @type {number[]} */ ([...found])
  }
}
