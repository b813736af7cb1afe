// Datashader's images, in the theme's colour, and whether one still fits a camera.

import { Bitmap } from "./bitmap.js"

/** @import { Camera } from "./camera.js" */
/** @import { Raster } from "./types.js" */

const FADE_MS = 200
const MOST_MAGNIFIED = 5

export class RasterImage {
  /** @param {Raster} raster @param {string} colour @param {number} shownSince */
  constructor(raster, colour, shownSince) {
    this.raster = raster
    this.colour = colour
    this.shownSince = shownSince
    this.canvas = new Bitmap().clear(raster.pixels, 1, colour).fill(raster.opacity).finish()
  }

  /** A zoom only stretches the image for a while; any other motion makes it wrong. @param {Camera} camera @param {number} picture */
  fits(camera, picture) {
    const { origin, projection, zoom } = this.raster
    const [r, phi] = origin ?? [0, camera.origin[1]]
    const offset = Math.max(Math.abs(zoom[0] - camera.zoom[0]), Math.abs(zoom[1] - camera.zoom[1]))
    return (
      picture === this.raster.picture &&
      camera.curvature === Number(projection === "poincare") &&
      camera.origin[0] === r &&
      camera.origin[1] === phi &&
      2 * offset + camera.zoom[2] <= zoom[2] * 1.001 &&
      zoom[2] <= MOST_MAGNIFIED * camera.zoom[2]
    )
  }

  /** @param {number} now */
  opacity(now) {
    return Math.min(Math.max(now - this.shownSince, 0) / FADE_MS, 1)
  }
}
