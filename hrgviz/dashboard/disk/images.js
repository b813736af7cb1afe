// Colour Datashader's images with the theme, and tell whether an image still fits a camera.

import { Bitmap } from "./bitmap.js"

/** @import { Camera } from "./camera.js" */
/** @import { ColourKey, Raster, RasterColours } from "./types.js" */

const FADE_MS = 200
const MOST_MAGNIFIED = 5 // an image is stretched by at most this factor

/** A `RasterImage` is a raster from Python: its edges on one canvas, and any colours on another. */
export class RasterImage {
  /**
   * Paint the raster. It starts to fade in at the time `shownSince`.
   * @param {Raster} raster @param {string} colour @param {number} shownSince
   */
  constructor(raster, colour, shownSince) {
    this.raster = raster
    this.colour = colour
    this.shownSince = shownSince
    this.canvas = new Bitmap().clear(raster.pixels, 1, colour).fill(raster.opacity).finish()
    this.colours = raster.colours ? paintShades(raster.colours, raster.pixels) : null
  }

  /**
   * Return the canvas of the vertices' colours, if it shows those of this key.
   * The frame of a newly chosen colour arrives before its raster.
   * @param {ColourKey | null} key
   */
  coloursFor(key) {
    const own = this.raster.colours
    const isSame = own && own.title === key?.title && String(own.palette) === String(key.palette)
    return isSame ? this.colours : null
  }

  /**
   * Return whether the image can show this picture for this camera.
   * It can be stretched for a zoom within it, but another origin or projection makes it wrong.
   * @param {Camera} camera @param {number} picture
   */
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

  /**
   * Return how far the image has faded in at this time, from 0 to 1.
   * @param {number} now
   */
  opacity(now) {
    return Math.min(Math.max(now - this.shownSince, 0) / FADE_MS, 1)
  }
}

/**
 * Return a canvas on which each pixel has the colour of its shade.
 * @param {RasterColours} colours @param {number} pixels
 */
function paintShades({ palette, shades }, pixels) {
  const channels = ["#00000000", ...palette].flatMap((colour) =>
    [1, 3, 5, 7].map((at) => parseInt(colour.slice(at, at + 2) || "ff", 16)),
  )
  const byShade = new Uint32Array(new Uint8Array(channels).buffer)
  const image = new ImageData(pixels, pixels)
  const words = new Uint32Array(image.data.buffer)
  for (let pixel = 0; pixel < words.length; pixel++) words[pixel] = byShade[shades[pixel]]
  const canvas = document.createElement("canvas")
  canvas.width = canvas.height = pixels
  canvas.getContext("2d")?.putImageData(image, 0, 0)
  return canvas
}
