// From the hyperbolic plane to a canvas, and how that changes from one view to another.

import { between, clamp, mix, recentre, TAU } from "./geometry.js"

/** @import { Curve, Polar } from "./geometry.js" */
/** @import { View, Zoom } from "./types.js" */

/** @type {Zoom} */
export const WHOLE_DISK = [0, 0, 2.09]
/** @type {Polar} */
export const HOME = [0, 0]

/**
 * The part of a view that can be between two values. `morph` goes from 0, where the native disk is
 * the large one, to 1, where the Poincaré disk is.
 * @typedef {{morph: number, origin: Polar, poincare: Zoom, native: Zoom}} Pose
 */

/** @param {View} view @returns {Pose} */
export function poseOf(view) {
  return {
    morph: Number(view.main === "poincare"),
    origin: view.origin ?? HOME,
    poincare: view.poincare_zoom ?? WHOLE_DISK,
    native: view.native_zoom ?? WHOLE_DISK,
  }
}

/** @param {Pose} from @param {Pose} to @param {number} share @returns {Pose} */
export function poseBetween(from, to, share) {
  return {
    morph: mix(from.morph, to.morph, share),
    origin: between(from.origin, to.origin, share),
    poincare: zoomBetween(from.poincare, to.poincare, share),
    native: zoomBetween(from.native, to.native, share),
  }
}

/** Magnifies at an even rate, about a fixed point. @param {Zoom} from @param {Zoom} to @param {number} share @returns {Zoom} */
function zoomBetween(from, to, share) {
  if (share <= 0 || share >= 1) return share <= 0 ? from : to
  const side = from[2] * (to[2] / from[2]) ** share
  const moved = Math.abs(to[2] / from[2] - 1) > 1e-6 ? (side - from[2]) / (to[2] - from[2]) : share
  return [mix(from[0], to[0], moved), mix(from[1], to[1], moved), side]
}

/** The nearest zoom that shows nothing beyond the whole disk. @param {Zoom} zoom @returns {Zoom | null} */
export function withinDisk([x, y, side]) {
  if (side >= WHOLE_DISK[2] * 0.999) return null
  const kept = Math.max(side, 1e-9)
  const slack = (WHOLE_DISK[2] - kept) / 2
  const digits = 5 - Math.floor(Math.log10(kept)) // a small part of a pixel, for a short URL
  const round = (/** @type {number} */ value) => Number(value.toFixed(digits))
  return [round(clamp(x, -slack, slack)), round(clamp(y, -slack, slack)), round(kept)]
}

/** An origin with no more digits than can be seen. @param {Polar} origin @returns {Polar | null} */
export function roundedOrigin([r, phi]) {
  if (r < 1e-4) return null
  const digits = Math.min(4 + Math.ceil(r / Math.LN10), 17)
  const turned = phi < 0 || phi >= TAU ? phi - TAU * Math.floor(phi / TAU) : phi
  return [Number(r.toFixed(4)), Number(turned.toFixed(digits))]
}

/** One disk at one moment. With `curvature` 1 it is the Poincaré disk, and with 0 the native one. */
export class Camera {
  /** @param {Pose} pose @param {number} curvature @param {number} extent @param {number} side */
  constructor(pose, curvature, extent, side) {
    this.curvature = curvature
    this.extent = extent
    this.side = side
    /** @type {Polar} */
    this.origin = [pose.origin[0] * curvature, pose.origin[1]]
    this.zoom = zoomBetween(pose.native, pose.poincare, curvature)
    this.scale = side / this.zoom[2]
    // Where the middle of the disk is on the canvas.
    this.x = side / 2 - this.zoom[0] * this.scale
    this.y = side / 2 + this.zoom[1] * this.scale
  }

  /** @param {Polar} point */
  moved(point) {
    return this.origin[0] ? recentre(point, this.origin) : point
  }

  /** The place on the canvas of a point that has been `moved`. @param {Polar} point @returns {[number, number]} */
  flatten([r, phi]) {
    const rho = mix(r / this.extent, Math.tanh(r / 2), this.curvature) * this.scale
    return [this.x + rho * Math.cos(phi), this.y - rho * Math.sin(phi)]
  }

  /** @param {Polar} point */
  place(point) {
    return this.flatten(this.moved(point))
  }

  /** The coordinates in the unit disk of a place on the canvas. @param {number} x @param {number} y */
  inDisk(x, y) {
    return [(x - this.x) / this.scale, (this.y - y) / this.scale]
  }

  /** The inverse of `flatten`; outside the disk, a point near its rim. @param {number} x @param {number} y @returns {Polar} */
  unflatten(x, y) {
    const [across, up] = this.inDisk(x, y)
    const rho = Math.min(Math.hypot(across, up), 1 - 4 / this.scale)
    return [this.curvature ? 2 * Math.atanh(rho) : rho * this.extent, Math.atan2(up, across)]
  }

  /** @param {number} x @param {number} y */
  shows(x, y) {
    return x >= 0 && y >= 0 && x <= this.side && y <= this.side
  }

  /**
   * A curve of `moved` points as a polyline, which is finest where it is in view.
   * @param {Curve} curve @param {number} start @param {number} stop
   * @param {number} longest the length of a piece that is in view, in pixels
   */
  polyline(curve, start, stop, longest = 4) {
    const points = [this.flatten(curve(start))]
    /** @param {number} from @param {number} to @param {number[]} end @param {number} depth */
    const refine = (from, to, end, depth) => {
      const [x, y] = points[points.length - 1]
      const away = Math.hypot(x - this.side / 2, y - this.side / 2) - this.side
      if (depth < 40 && Math.hypot(end[0] - x, end[1] - y) > Math.max(longest, away / 4)) {
        const middle = (from + to) / 2
        refine(from, middle, this.flatten(curve(middle)), depth + 1)
        refine(middle, to, end, depth + 1)
      } else {
        points.push([end[0], end[1]])
      }
    }
    const pieces = 24 * (stop - start)
    for (let piece = 1; piece <= pieces; piece++) {
      const to = start + piece / 24
      refine(to - 1 / 24, to, this.flatten(curve(to)), 0)
    }
    return points
  }
}
