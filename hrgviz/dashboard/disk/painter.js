// Paint one disk. The frame's layers say what is painted, in which order and in which style.

import { HOME, WHOLE_DISK } from "./camera.js"
import { clamp, TAU } from "./geometry.js"
import { evaluate, shownLayers, USUAL_SIDE } from "./layers.js"
import { spriteOf } from "./markers.js"
import { chooseNames, RULER_RINGS } from "./names.js"
import { circleCurve, outlineCurves } from "./outlines.js"
import { addOutline, allPairs, drawEdge, penFor, visibleEdges } from "./paths.js"

/** @import { Bitmap } from "./bitmap.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Polar } from "./geometry.js" */
/** @import { Marks } from "./marks.js" */
/** @import { CliqueEdgesLayer, EdgesLayer, Focus, GraphLayer, Layer } from "./types.js" */
/** @import { Look, MarkersLayer, OutlineLayer, Zoom } from "./types.js" */

/** @typedef {{shape: string, colour: string, filled: boolean, size: number, width: number}} Style */

/**
 * A `Subject` is what a disk shows at one moment.
 * @typedef {object} Subject
 * @property {Marks} marks
 * @property {Look} look
 * @property {string[]} hide
 * @property {Focus | null} focus
 * @property {Polar | null} origin where the Poincaré disk has its middle
 * @property {boolean} isMoving
 * @property {{canvas: HTMLCanvasElement, colours: HTMLCanvasElement | null, zoom: Zoom,
 *   opacity: number} | null} image
 * @property {number} fontSize of the page's text, in pixels
 * @property {number[][]} covered rectangles under the title and the buttons
 */

// These limit the total length of the edges that the browser draws, in sides of the canvas.
const LENGTH_IN_MOTION = 400
const LENGTH_AT_REST = 4000
const LENGTH_OF_SPOKES = 200
const MOST_SPRITES_IN_MOTION = 400 // of one layer; more dots than this go through the bitmap
const LARGEST_ARC = 1e4 // pixels of radius, beyond which the canvas's own circles are inexact
const ORIGIN_CROSS = { shape: "x", colour: "accent", filled: false, size: 18, width: 1.5 }

/** A `Painter` makes one painting of a disk, and keeps the places of its marks and names. */
export class Painter {
  /**
   * Work out the places of the marks, and the layers that are shown.
   * @param {CanvasRenderingContext2D} context @param {Bitmap} bitmap @param {Camera} camera
   * @param {Subject} subject
   */
  constructor(context, bitmap, camera, subject) {
    this.bitmap = bitmap
    this.context = context
    this.camera = camera
    this.subject = subject
    this.colours = subject.look.colours
    this.size = camera.side / USUAL_SIDE
    const { marks, hide, focus } = subject
    this.places = { x: new Float64Array(marks.count), y: new Float64Array(marks.count) }
    for (let mark = 0; mark < marks.count; mark++) {
      ;[this.places.x[mark], this.places.y[mark]] = camera.place(marks.point(mark))
    }
    this.layers = shownLayers(marks.layers, hide, focus)
    /**
     * This holds the curves of each outline layer, by the layer's name.
     * @type {Record<string, number[][][]>}
     */
    this.outlines = {}
    /** @type {import("./labels.js").Label[]} */
    this.labels = []
  }

  /** Paint all layers, and then the names unless the disk is in motion. */
  paint() {
    const { context, camera } = this
    context.clearRect(0, 0, camera.side, camera.side)
    context.lineJoin = "round"
    for (const layer of this.layers) this.paintLayer(layer)
    this.paintOrigin()
    if (!this.subject.isMoving) this.paintLabels()
  }

  /**
   * Paint a layer of any kind.
   * @param {Layer} layer
   */
  paintLayer(layer) {
    this.context.setLineDash("dash" in layer && layer.dash ? layer.dash : [])
    switch (layer.kind) {
      case "graph":
        return this.paintGraph(layer)
      case "outline":
        return this.paintOutline(layer)
      case "edges":
        return this.paintEdges(layer)
      case "clique_edges":
        return this.paintCliqueEdges(layer)
      case "markers":
        return this.paintMarkers(layer)
      case "coloured_markers":
        return this.paintColouring(layer)
    }
  }

  /**
   * Paint the whole graph: as Datashader's image if one fits the camera, and else from the frame.
   * While an image fades in, the frame's edges fade out.
   * @param {GraphLayer} layer
   */
  paintGraph(layer) {
    const { camera } = this
    const { image, marks } = this.subject
    let opacity = this.opacityOf(layer, 1)
    if (this.layers.some(({ kind, legend, follows }) => kind === "markers" && legend && !follows)) {
      const edgesInView = (marks.frame.m * camera.zoom[2]) / WHOLE_DISK[2]
      opacity *= evaluate(layer.under_highlights, camera, edgesInView)
    }
    const imageOpacity = image?.opacity ?? 0
    if (imageOpacity < 1) this.paintVectors(layer, opacity * (1 - imageOpacity))
    if (image) this.paintImage(image.canvas, image.zoom, opacity * imageOpacity)
  }

  /**
   * Paint one of Datashader's images over the viewport that it was made for.
   * @param {HTMLCanvasElement} canvas @param {Zoom} zoom @param {number} opacity
   */
  paintImage(canvas, [x, y, side], opacity) {
    const { context, camera } = this
    const size = side * camera.scale
    context.globalAlpha = opacity
    const [left, top] = [
      camera.x + x * camera.scale - size / 2,
      camera.y - y * camera.scale - size / 2,
    ]
    context.imageSmoothingQuality = canvas.width > 2 * size * devicePixelRatio ? "medium" : "low"
    context.drawImage(canvas, left, top, size, size)
  }

  /**
   * Paint the frame's marks as dots, and as many of its edges as the budget allows.
   * @param {GraphLayer} layer @param {number} opacity
   */
  paintVectors(layer, opacity) {
    const { camera, places } = this
    const { x, y } = places
    const { marks, isMoving } = this.subject
    const budget =
      (isMoving ? LENGTH_IN_MOTION : LENGTH_AT_REST) * Math.min(this.size, 1 / this.size)
    const cost = 1 + camera.curvature // an arc is many lines
    const edges = visibleEdges(marks.frame.edges, places, camera.side, budget / cost)
    const edgeOpacity = evaluate(layer.edge_opacity, camera, edges.length / 2)
    const dotSize = evaluate(layer.dot_size, camera, marks.count)
    const dotOpacity = evaluate(layer.dot_opacity, camera, marks.count)
    this.throughBitmap(layer.colour, opacity, (bitmap) => {
      /** @type {import("./paths.js").DrawLine} */
      const draw = (x1, y1, x2, y2) => bitmap.line(x1, y1, x2, y2, edgeOpacity)
      for (let at = 0; at < edges.length; at += 2) {
        drawEdge(draw, camera, x[edges[at]], y[edges[at]], x[edges[at + 1]], y[edges[at + 1]])
      }
      for (let mark = 0; mark < marks.count; mark++)
        bitmap.dot(x[mark], y[mark], dotSize, dotOpacity)
    })
  }

  /**
   * Paint an outline's curves and its fill.
   * @param {OutlineLayer} layer
   */
  paintOutline(layer) {
    const { context, camera } = this
    const { marks } = this.subject
    const path = this.outlinePath(layer)
    if (layer.shape === "rim") this.rim = path
    const arrival = marks.isNew(layer) ? marks.progress : 1
    context.save()
    // In the native projection, a region round a vertex goes on beyond the graph's disk.
    if (this.rim && layer.indices.length && camera.curvature < 1) context.clip(this.rim)
    if (layer.fill) this.fill(path, layer.fill, arrival * layer.fill_opacity)
    const width = evaluate(layer.width, camera, 1)
    this.stroke(path, layer.colour, width, arrival * this.opacityOf(layer, 1))
    context.restore()
    if (layer.shape === "circles") this.paintRuler()
  }

  /**
   * Return an outline's path, and keep any polylines of it in `outlines`, for placing names.
   * @param {OutlineLayer} layer
   */
  outlinePath(layer) {
    const { camera } = this
    if (layer.shape === "rim" && camera.scale < LARGEST_ARC) {
      const circle = new Path2D()
      circle.arc(camera.x, camera.y, camera.scale, 0, TAU)
      return circle
    }
    const { marks, isMoving } = this.subject
    this.outlines[layer.name] = outlineCurves(layer, marks, camera, isMoving)
    return this.pathOf(this.outlines[layer.name])
  }

  /**
   * Paint a line for each pair of a layer's marks; of very many spokes, only a sample.
   * @param {EdgesLayer} layer
   */
  paintEdges(layer) {
    const { camera, places } = this
    const { marks } = this.subject
    const pairs =
      layer.follows === "spokes"
        ? visibleEdges(layer.indices, places, camera.side, LENGTH_OF_SPOKES)
        : layer.indices
    const count = pairs.length / 2
    const opacity = this.opacityOf(layer, count) * (marks.isNew(layer) ? marks.progress : 1)
    this.strokeEdges(pairs, layer.colour, evaluate(layer.width, camera, count), opacity)
  }

  /**
   * Paint the lines between a clique's marks.
   * In motion, they are fewer and one pixel wide, which is much quicker.
   * @param {CliqueEdgesLayer} layer
   */
  paintCliqueEdges(layer) {
    const { marks, isMoving } = this.subject
    const most = (isMoving ? layer.most / 8 : layer.most) * Math.min(this.size, 1)
    const pairs = allPairs(layer.indices, most)
    const count = pairs.length / 2
    const width = isMoving ? 1 : evaluate(layer.width, this.camera, count)
    const arrival = marks.isNew(layer) ? 0.4 + 0.6 * marks.progress : 1
    this.strokeEdges(pairs, layer.colour, width, arrival * this.opacityOf(layer, count))
  }

  /**
   * Paint a layer's markers: those that fade out, those that fade in and those that stay.
   * @param {MarkersLayer} layer
   */
  paintMarkers(layer) {
    const { marks } = this.subject
    const { lost, gained, kept } = marks.changeOf(layer)
    const count = layer.indices.length || lost.length
    const opacity = this.opacityOf(layer, count)
    this.stampAll(lost, layer, count, opacity * (1 - marks.progress))
    this.stampAll(gained, layer, count, opacity * marks.progress)
    this.stampAll(kept, layer, count, opacity)
  }

  /**
   * Paint the vertices' colours: as Datashader's image if one fits, and else as a marker on each
   * mark that has a shade. A layer that follows some marks puts markers on just those.
   * @param {MarkersLayer} layer
   */
  paintColouring(layer) {
    const { image, marks } = this.subject
    const { count, frame } = marks
    let opacity = this.opacityOf(layer, count)
    if (image?.colours && !layer.follows) {
      this.paintImage(image.colours, image.zoom, opacity * image.opacity)
      opacity *= 1 - image.opacity
    }
    if (!opacity) return
    const palette = frame.colour_key?.palette ?? []
    const byShade = palette.map(() => /** @type {number[]} */ ([]))
    for (const mark of layer.follows ? layer.indices : frame.vertex.keys())
      byShade[frame.shades[mark]]?.push(mark)
    palette.forEach((colour, shade) => {
      const shape = frame.colour_key?.shapes[shade] ?? layer.shape
      const style = { ...this.styleOf(layer, count), colour, shape }
      const stamp = this.stamper(style, opacity, count <= layer.most_outlined)
      for (const mark of byShade[shade]) stamp(this.places.x[mark], this.places.y[mark])
    })
  }

  /**
   * Paint rings at distances 1 to 4 from the middle of a moved Poincaré disk.
   * They belong to the camera rather than to the frame, so they are not a layer.
   */
  paintRuler() {
    const { context, camera } = this
    if (!camera.origin[0]) return
    const { isMoving } = this.subject
    const rings = RULER_RINGS.map((radius) => circleCurve(camera, HOME, radius, isMoving))
    context.setLineDash([])
    this.stroke(this.pathOf(rings), "muted", 1, 0.3 * camera.curvature)
  }

  /** Paint a cross in the native disk where a moved Poincaré disk has its middle. */
  paintOrigin() {
    const { origin } = this.subject
    if (!origin || this.camera.curvature) return
    this.stamper(ORIGIN_CROSS, 1, true)(...this.camera.place(origin))
  }

  /** Choose the names, and paint each with a halo in the disk's colour. */
  paintLabels() {
    const { context } = this
    const height = Math.round((this.subject.fontSize / 14) * clamp(13 * this.size ** 0.3, 11, 14))
    context.setLineDash([])
    context.font = `${height}px ${this.subject.look.font}`
    this.labels = chooseNames(this, height)
    Object.assign(context, { textBaseline: "middle", lineWidth: 3.5, globalAlpha: 1 })
    Object.assign(context, { strokeStyle: this.colours.disk, fillStyle: this.colours.text })
    for (const { text, x, y } of this.labels) {
      // Between these two characters, a name runs in its own direction.
      const name = `\u2068${text}\u2069`
      context.strokeText(name, x, y + height / 2 + 1)
      context.fillText(name, x, y + height / 2 + 1)
    }
  }

  /**
   * Return a layer's opacity, which is dimmed while a vertex is in focus.
   * @param {Layer} layer
   * @param {number} count of the items that it draws
   */
  opacityOf(layer, count) {
    return evaluate(layer.opacity, this.camera, count) * (this.subject.focus ? layer.dimmed : 1)
  }

  /**
   * Return the style of a layer's markers, with their size for this camera.
   * @param {MarkersLayer} layer
   * @param {number} count of its markers
   * @returns {Style}
   */
  styleOf({ shape, colour, is_filled, size, width }, count) {
    const filled = Boolean(is_filled)
    return { shape, colour, filled, width, size: evaluate(size, this.camera, count) }
  }

  /**
   * Paint a layer's marker on each of these marks. `count` is the size of the whole layer.
   * @param {number[]} marks @param {MarkersLayer} layer @param {number} count
   * @param {number} opacity
   */
  stampAll(marks, layer, count, opacity) {
    const { x, y } = this.places
    const style = this.styleOf(layer, count)
    const areDots = style.shape === "circle" && style.filled
    if (areDots && this.subject.isMoving && marks.length > MOST_SPRITES_IN_MOTION) {
      this.throughBitmap(style.colour, opacity, (bitmap) => {
        for (const mark of marks) bitmap.dot(x[mark], y[mark], style.size, 1)
      })
    } else if (marks.length) {
      const stamp = this.stamper(style, opacity, count <= layer.most_outlined)
      for (const mark of marks) stamp(x[mark], y[mark])
    }
  }

  /**
   * Return a function that paints a marker of this style at a place.
   * @param {Style} style @param {number} opacity @param {boolean} isOutlined
   * @returns {(x: number, y: number) => void}
   */
  stamper(style, opacity, isOutlined) {
    const { context, camera, colours } = this
    const ratio = context.canvas.width / camera.side
    const outline = isOutlined ? `${colours.card}${style.filled ? "" : "b0"}` : "transparent"
    const sprite = spriteOf({ ...style, colour: this.resolve(style.colour), outline }, ratio)
    const side = sprite.width / ratio
    // On whole pixels, a copy is sharp and quick.
    const corner = (/** @type {number} */ middle) => Math.round((middle - side / 2) * ratio) / ratio
    context.globalAlpha = opacity
    return (x, y) => {
      if (camera.shows(x, y)) context.drawImage(sprite, corner(x), corner(y), side, side)
    }
  }

  /**
   * Stroke an edge for each pair of marks in a flat array.
   * @param {ArrayLike<number>} pairs @param {string} colour @param {number} width
   * @param {number} opacity
   */
  strokeEdges(pairs, colour, width, opacity) {
    const { context } = this
    const { x, y } = this.places
    Object.assign(context, {
      strokeStyle: this.resolve(colour),
      lineWidth: width,
      globalAlpha: opacity,
    })
    for (let index = 0; index < pairs.length; index += 2) {
      const [u, v] = [pairs[index], pairs[index + 1]]
      context.beginPath()
      drawEdge(penFor(context), this.camera, x[u], y[u], x[v], y[v])
      context.stroke()
    }
  }

  /**
   * Let `write` draw into the cleared bitmap, and paint the result on the canvas.
   * @param {string} colour @param {number} opacity @param {(bitmap: Bitmap) => void} write
   */
  throughBitmap(colour, opacity, write) {
    const { context, bitmap } = this
    const { side } = this.camera
    // In motion, the bitmap has one pixel per point, even on a screen of high density.
    const pixels = this.subject.isMoving ? side : context.canvas.width
    write(bitmap.clear(pixels, pixels / side, this.resolve(colour)))
    context.globalAlpha = opacity
    context.drawImage(bitmap.finish(), 0, 0, side, side)
  }

  /**
   * Return a colour as "#rrggbb", given either that or its name in the theme.
   * @param {string} colour
   */
  resolve(colour) {
    return this.colours[colour] ?? colour
  }

  /**
   * Return one path that holds all of these polylines.
   * @param {number[][][]} outlines
   */
  pathOf(outlines) {
    const path = new Path2D()
    for (const outline of outlines) addOutline(path, outline)
    return path
  }

  /**
   * Fill a path.
   * @param {Path2D} path @param {string} colour @param {number} opacity
   */
  fill(path, colour, opacity) {
    this.context.fillStyle = this.resolve(colour)
    this.context.globalAlpha = opacity
    this.context.fill(path)
  }

  /**
   * Stroke a path.
   * @param {Path2D} path @param {string} colour @param {number} width @param {number} opacity
   */
  stroke(path, colour, width, opacity) {
    this.context.strokeStyle = this.resolve(colour)
    this.context.lineWidth = width
    this.context.globalAlpha = opacity
    this.context.stroke(path)
  }
}
