// Paint one disk, layer by layer.

import { HOME, WHOLE_DISK } from "./camera.js"
import { ballOutline, clamp, halfLens, innerHalf, TAU } from "./geometry.js"
import { spriteOf } from "./markers.js"
import { chooseNames, RULER_RINGS } from "./names.js"
import { addOutline, allPairs, drawEdge, penFor, visibleEdges } from "./paths.js"

/** @import { Bitmap } from "./bitmap.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Curve, Polar } from "./geometry.js" */
/** @import { Marks } from "./marks.js" */
/** @import { Look, Zoom } from "./types.js" */

/** @typedef {{shape: string, colour: string, filled: boolean, size: number}} Style */

/**
 * @typedef {object} Subject what a disk shows at one moment
 * @property {Marks} marks
 * @property {Look} look
 * @property {string[]} hide
 * @property {{mark: number, neighbours: number[], isSelected: boolean} | null} focus
 * @property {Polar | null} origin where the Poincaré disk has its middle
 * @property {boolean} isMoving
 * @property {{canvas: HTMLCanvasElement, zoom: Zoom, opacity: number} | null} image
 * @property {number} fontSize of the page's text, in pixels
 * @property {number[][]} covered rectangles under the title and the buttons
 */

// The total length of the edges that the browser draws, in sides of the canvas.
const LENGTH_IN_MOTION = 400
const LENGTH_AT_REST = 4000
const LENGTH_OF_SPOKES = 200
const CROWD = 400 // markers of one role
const CLIQUE_EDGES = 1600
const RING = { shape: "circle", colour: "focus", filled: false, size: 30 }
const HALVES = ["first_half", "second_half"]

export class Painter {
  /** @param {CanvasRenderingContext2D} context @param {Bitmap} bitmap @param {Camera} camera @param {Subject} subject */
  constructor(context, bitmap, camera, subject) {
    this.bitmap = bitmap
    this.context = context
    this.camera = camera
    this.subject = subject
    this.colours = subject.look.colours
    this.size = camera.side / 600
    const { marks, look, hide } = subject
    this.places = { x: new Float64Array(marks.count), y: new Float64Array(marks.count) }
    for (let mark = 0; mark < marks.count; mark++) {
      ;[this.places.x[mark], this.places.y[mark]] = camera.place(marks.point(mark))
    }
    const hidden = marks.frame.is_step ? [] : hide
    const magnified = Math.min((WHOLE_DISK[2] / camera.zoom[2]) ** 0.15, 1.3)
    this.markers = look.markers
      .map((marker, index) => {
        const size = marks.frame.sizes[index] * Math.max(this.size ** 0.6, 0.55) * magnified
        return {
          ...marker,
          bit: 1 << index,
          size,
          filled: marker.filled && !marks.frame.colour_key,
        }
      })
      .filter(({ role }) => !hidden.includes(role))
    /** @type {Record<string, number[][][]>} */
    this.outlines = { ball: [], halves: [], circles: [] }
    /** @type {import("./labels.js").Label[]} */
    this.labels = []
  }

  paint() {
    const { context, camera } = this
    const { marks, focus, hide, isMoving } = this.subject
    // A ball and its spokes would cover a subproblem's halves.
    const ball = marks.having(this.bitOf("pivot")).length ? null : focus
    context.clearRect(0, 0, camera.side, camera.side)
    context.lineJoin = "round"
    this.paintBackground()
    this.paintGraph(marks.frame.is_step ? 0.3 : (ball ? 0.5 : 1) * this.graphOpacity())
    if (!hide.includes("circles")) this.paintCircles()
    this.paintHalves()
    for (const role of [...(marks.frame.halves.length ? HALVES : []), "clique"])
      this.paintCliqueEdges(role, (ball ? 0.3 : 1) * (role === "clique" ? 1 : 0.7))
    context.setLineDash(marks.frame.are_lines_missing ? [6, 5] : [])
    this.strokeEdges(marks.frame.lines, "focus", 2.5, marks.progress)
    context.setLineDash([])
    if (ball) this.paintBall(ball.mark, ball.neighbours)
    this.paintDots()
    for (const marker of this.markers)
      this.paintRole(marker, ball && marker.role !== "through" ? 0.55 : 1)
    if (ball) this.paintFocus(ball)
    else if (focus) this.paintMarkers([focus.mark], RING, 1)
    this.paintOrigin()
    if (!isMoving) this.paintLabels()
  }

  paintBackground() {
    const rim = new Path2D()
    const { camera } = this
    const far = camera.curvature ? 1e3 * camera.curvature : 0
    if (camera.scale < 1e4) rim.arc(camera.x, camera.y, camera.scale, 0, TAU)
    else
      addOutline(
        rim,
        camera.polyline((along) => [far || camera.extent, Math.PI * along], 0, 2),
      )
    this.fill(rim, "disk", 1)
    this.stroke(rim, "border", 1, 1)
    this.rim = rim
  }

  /** The more edges are in view, the paler they are, so that the three sets stand out. */
  graphOpacity() {
    if (!this.bitOf("initial") && !this.bitOf("kernel") && !this.bitOf("clique")) return 1
    const edges = (this.subject.marks.frame.m * this.camera.zoom[2]) / WHOLE_DISK[2]
    return clamp(1 - 0.27 * Math.log10(edges / 10_000), 0.5, 1)
  }

  /** Datashader's image where there is one for this view, and else the frame's own edges. @param {number} opacity */
  paintGraph(opacity) {
    const { context, camera } = this
    const { image } = this.subject
    const imageOpacity = image?.opacity ?? 0
    if (imageOpacity < 1) this.paintVectors(opacity * (1 - imageOpacity))
    if (!image) return
    const [x, y, side] = image.zoom
    const size = side * camera.scale
    context.globalAlpha = opacity * imageOpacity
    const [left, top] = [
      camera.x + x * camera.scale - size / 2,
      camera.y - y * camera.scale - size / 2,
    ]
    context.imageSmoothingQuality =
      image.canvas.width > 2 * size * devicePixelRatio ? "medium" : "low"
    context.drawImage(image.canvas, left, top, size, size)
  }

  /** @param {number} opacity */
  paintVectors(opacity) {
    const { camera, places } = this
    const { x, y } = places
    const { marks, isMoving } = this.subject
    const budget =
      (isMoving ? LENGTH_IN_MOTION : LENGTH_AT_REST) * Math.min(this.size, 1 / this.size)
    const cost = 1 + camera.curvature // an arc is many lines
    const edges = visibleEdges(marks.frame.edges, places, camera.side, budget / cost)
    const faintness = clamp(9 / (edges.length / 2) ** 0.45, 0.17, 0.5)
    const dot = clamp(camera.side / 3.6 / marks.count ** 0.55, 1.3, 6)
    const boldness = clamp(25 / Math.sqrt(marks.count), 0.45, 0.9)
    this.throughBitmap("edges", opacity, (bitmap) => {
      /** @type {import("./paths.js").DrawLine} */
      const draw = (x1, y1, x2, y2) => bitmap.line(x1, y1, x2, y2, faintness)
      for (let at = 0; at < edges.length; at += 2) {
        drawEdge(draw, camera, x[edges[at]], y[edges[at]], x[edges[at + 1]], y[edges[at + 1]])
      }
      for (let mark = 0; mark < marks.count; mark++) bitmap.dot(x[mark], y[mark], dot, boldness)
    })
  }

  paintCircles() {
    const { context, camera } = this
    const R = this.subject.marks.R()
    this.outlines.circles = [R / 2, R].map((radius) => this.circle(camera.moved(HOME), radius))
    context.setLineDash([5, 4])
    this.stroke(this.pathOf(this.outlines.circles), "text", 1, 0.55)
    context.setLineDash([])
    if (!camera.origin[0]) return
    const rings = RULER_RINGS.map((radius) => this.circle(HOME, radius))
    this.stroke(this.pathOf(rings), "muted", 1, 0.3 * camera.curvature)
  }

  /** The lens of an edge, or the inner neighbourhood of a vertex, and the line that halves it. */
  paintHalves() {
    const { marks } = this.subject
    const [u, v] = marks.frame.halves.map((mark) => marks.point(mark))
    if (!u) return
    /** @param {number} side @returns {Curve} */
    const half = (side) => {
      const curve = v ? halfLens(u, v, side) : innerHalf(u, marks.R(), side)
      return (along) => this.camera.moved(curve(along))
    }
    this.outlines.halves = [-1, 1].map((side) => this.camera.polyline(half(side), 0, 3))
    this.withinRim(() => {
      for (const [index, colour] of HALVES.entries()) {
        const region = this.pathOf([this.outlines.halves[index]])
        this.fill(region, colour, 0.2 * marks.progress)
        this.stroke(region, colour, 1, marks.progress)
      }
      this.stroke(this.pathOf([this.camera.polyline(half(1), 2, 3)]), "focus", 2.5, marks.progress)
    })
  }

  /** The edges between all marks of a role. @param {string} role @param {number} opacity */
  paintCliqueEdges(role, opacity) {
    const { marks, isMoving } = this.subject
    const bit = this.bitOf(role)
    const members = marks.having(bit)
    const most = (isMoving ? CLIQUE_EDGES / 8 : CLIQUE_EDGES) * Math.min(this.size, 1)
    const pairs = allPairs(members, most)
    const count = pairs.length / 2
    const width = count > 250 || isMoving ? 1 : Math.max(1, 1.5 * Math.sqrt(this.size))
    const isNew = !marks.glides && members.some((mark) => !(marks.startRoles[mark] & bit))
    const boldness =
      clamp(10 / count ** 0.65, 0.08, 0.75) * (isNew ? 0.4 + 0.6 * marks.progress : 1)
    this.strokeEdges(pairs, role, width, opacity * boldness)
  }

  /** @param {number} mark @param {number[]} neighbours */
  paintBall(mark, neighbours) {
    const { marks } = this.subject
    this.outlines.ball = [this.circle(this.camera.moved(marks.point(mark)), marks.R())]
    this.withinRim(() => {
      const ball = this.pathOf(this.outlines.ball)
      this.fill(ball, "focus", 0.1)
      this.stroke(ball, "focus", 1, 1)
    })
    const spokes = neighbours.flatMap((neighbour) => [mark, neighbour])
    const drawn = visibleEdges(spokes, this.places, this.camera.side, LENGTH_OF_SPOKES)
    const isCrowd = drawn.length > 160
    this.strokeEdges(drawn, "focus", isCrowd ? 1 : 1.5, isCrowd ? 0.35 : 0.8)
  }

  /** The colouring. `dot_size` in frame.py has the same rule. */
  paintDots() {
    const { count, frame } = this.subject.marks
    const size = clamp(this.camera.side / 5 / count ** 0.45, 3.5, 9)
    const byShade = (frame.colour_key?.palette ?? []).map(() => /** @type {number[]} */ ([]))
    frame.shades.forEach((shade, mark) => byShade[shade]?.push(mark))
    frame.colour_key?.palette.forEach((colour, shade) => {
      const stamp = this.stamper({ shape: "circle", filled: true, size, colour }, 1, count > CROWD)
      for (const mark of byShade[shade]) stamp(this.places.x[mark], this.places.y[mark])
    })
  }

  /** A role's markers: those that keep it, those that lose it and those that gain it. @param {Painter["markers"][number]} marker @param {number} opacity */
  paintRole(marker, opacity) {
    const { marks } = this.subject
    const { bit } = marker
    const now = marks.having(bit)
    if (marks.progress === 1) return this.paintMarkers(now, marker, opacity)
    const had = (/** @type {number} */ mark) => marks.startRoles[mark] & bit
    const lost = marks
      .having(bit, marks.startRoles)
      .filter((mark) => !(marks.frame.roles[mark] & bit))
    this.paintMarkers(lost, marker, opacity * (1 - marks.progress))
    this.paintMarkers(
      now.filter((mark) => !had(mark)),
      marker,
      opacity * marks.progress,
    )
    this.paintMarkers(now.filter(had), marker, opacity)
  }

  /** @param {NonNullable<Subject["focus"]>} focus */
  paintFocus({ mark, neighbours, isSelected }) {
    const size = clamp(
      8 * (30 / Math.max(neighbours.length, 30)) ** 0.2 * Math.sqrt(this.size),
      3,
      9,
    )
    const style = { shape: "circle", colour: "focus", filled: true }
    const round = { size: size + 4, filled: false } // a coloured dot
    this.paintMarkers(
      neighbours,
      { ...style, size, ...(this.subject.marks.frame.colour_key && round) },
      1,
    )
    const own = isSelected ? { shape: "star", size: 26 } : { size: 14 }
    this.paintMarkers([mark], { ...style, ...own }, 1)
  }

  /** In the native disk, a cross where the Poincaré disk has its middle. */
  paintOrigin() {
    const { origin } = this.subject
    if (!origin || this.camera.curvature) return
    const cross = { shape: "cross", colour: "accent", filled: false, size: 18 }
    this.stamper(cross, 1)(...this.camera.place(origin))
  }

  paintLabels() {
    const { context } = this
    const height = Math.round((this.subject.fontSize / 14) * clamp(13 * this.size ** 0.3, 11, 14))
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

  /** @param {number[]} marks @param {Style} style @param {number} opacity */
  paintMarkers(marks, style, opacity) {
    const { x, y } = this.places
    if (marks.length > CROWD && style.shape === "circle" && style.filled && this.subject.isMoving) {
      this.throughBitmap(style.colour, opacity, (bitmap) => {
        for (const mark of marks) bitmap.dot(x[mark], y[mark], style.size, 1)
      })
    } else if (marks.length) {
      const stamp = this.stamper(style, opacity, marks.length > CROWD)
      for (const mark of marks) stamp(x[mark], y[mark])
    }
  }

  /**
   * The function that paints a marker at a place. In a crowd, outlines would hide its colour.
   * @param {Style} style @param {number} opacity @returns {(x: number, y: number) => void}
   */
  stamper({ shape, filled, size, colour }, opacity, isCrowd = false) {
    const { context, camera, colours } = this
    const ratio = context.canvas.width / camera.side
    const outline = isCrowd ? "transparent" : `${colours.card}${filled ? "" : "b0"}`
    const sprite = spriteOf(
      { shape, filled, size, colour: colours[colour] ?? colour, outline },
      ratio,
    )
    const side = sprite.width / ratio
    // On whole pixels, a copy is sharp and quick.
    const corner = (/** @type {number} */ middle) => Math.round((middle - side / 2) * ratio) / ratio
    context.globalAlpha = opacity
    return (x, y) => {
      if (camera.shows(x, y)) context.drawImage(sprite, corner(x), corner(y), side, side)
    }
  }

  /** @param {ArrayLike<number>} pairs @param {string} colour @param {number} width @param {number} opacity */
  strokeEdges(pairs, colour, width, opacity) {
    const { context } = this
    const { x, y } = this.places
    Object.assign(context, {
      strokeStyle: this.colours[colour],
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

  /** @param {string} colour @param {number} opacity @param {(bitmap: Bitmap) => void} write */
  throughBitmap(colour, opacity, write) {
    const { context, bitmap } = this
    const { side } = this.camera
    // In motion, a screen of high density gets a quarter of its pixels.
    const pixels = this.subject.isMoving ? side : context.canvas.width
    write(bitmap.clear(pixels, pixels / side, this.colours[colour]))
    context.globalAlpha = opacity
    context.drawImage(bitmap.finish(), 0, 0, side, side)
  }

  /** The bit of a role, or 0 if it is hidden. @param {string} role */
  bitOf(role) {
    return this.markers.find((marker) => marker.role === role)?.bit ?? 0
  }

  /** @param {Polar} centre @param {number} radius */
  circle(centre, radius) {
    return this.camera.polyline(ballOutline(centre, radius), 0, 2, this.subject.isMoving ? 16 : 4)
  }

  /** @param {number[][][]} outlines */
  pathOf(outlines) {
    const path = new Path2D()
    for (const outline of outlines) addOutline(path, outline)
    return path
  }

  /** The native projection goes on beyond the graph's disk. @param {() => void} paint */
  withinRim(paint) {
    this.context.save()
    if (this.rim && this.camera.curvature < 1) this.context.clip(this.rim)
    paint()
    this.context.restore()
  }

  /** @param {Path2D} path @param {string} colour @param {number} opacity */
  fill(path, colour, opacity) {
    this.context.fillStyle = this.colours[colour]
    this.context.globalAlpha = opacity
    this.context.fill(path)
  }

  /** @param {Path2D} path @param {string} colour @param {number} width @param {number} opacity */
  stroke(path, colour, width, opacity) {
    this.context.strokeStyle = this.colours[colour]
    this.context.lineWidth = width
    this.context.globalAlpha = opacity
    this.context.stroke(path)
  }
}
