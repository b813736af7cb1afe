// Show one disk with its canvas, title and tooltip, and turn gestures on it into a new disk state.

import { element, isolated } from "../components/dom.js"
import { Bitmap } from "./bitmap.js"
import { Camera, roundedOrigin, withinDisk } from "./camera.js"
import { originThatMoves, TAU, uncentre } from "./geometry.js"
import { listenToGestures } from "./gestures.js"
import { Painter } from "./painter.js"

/** @import { DiskPair } from "./pair.js" */
/** @import { Projection, Zoom } from "./types.js" */

const PICK_PIXELS = 14 // the pointer picks a mark within this distance
const FARTHEST_ORIGIN = 32 // farther out, rounding an angle moves a point by more than a pixel
const TITLES = { poincare: ["Poincaré disk", "ρ = tanh(r/2)"], native: ["Native disk", "ρ = r/R"] }
const KEYS = "Arrow keys move it, plus and minus zoom, and Home goes back."
const WHEEL_HINT = "To zoom, click the disk first, or hold Ctrl"

const term = (/** @type {string} */ label) => element("dfn", { tabindex: "0" }, label)

/** A `Disk` is the large or the small disk of a pair. Either can show either projection. */
export class Disk {
  /**
   * Build the disk's elements, and listen to gestures on its canvas.
   * @param {DiskPair} pair @param {boolean} isLarge
   */
  constructor(pair, isLarge) {
    this.pair = pair
    this.isLarge = isLarge
    this.side = 0
    this.fontSize = 0
    /**
     * This is the painter of the last painting, which knows the place of every mark.
     * @type {Painter | null}
     */
    this.painted = null
    this.canvas = element("canvas", { tabindex: "0", role: "img" })
    this.bitmap = new Bitmap()
    this.title = element("div", { class: "title" })
    this.tooltip = element("div", { class: "hrg-tooltip", role: "tooltip", hidden: "" })
    this.wheelHint = element("div", { class: "wheel-hint", hidden: "" }, WHEEL_HINT)
    this.buttons = element("div", { class: "buttons" })
    this.element = element("div", { class: "hrg-disk", "data-frame": "0" })
    this.element.append(this.canvas, this.title, this.buttons, this.wheelHint, this.tooltip)
    Object.assign(this.element, { disk: this }) // for scripts that drive the page
    /** @type {number[][]} */
    this.covered = []
    listenToGestures(this)
  }

  /**
   * Return the projection that this disk shows in the present disk state.
   * @returns {Projection}
   */
  get projection() {
    return (this.pair.state.main === "poincare") === this.isLarge ? "poincare" : "native"
  }

  /** Return this disk's camera for the pair's present pose. */
  camera() {
    const { pose, marks } = this.pair
    const curvature = this.isLarge ? pose.morph : 1 - pose.morph
    return new Camera(pose, curvature, marks?.extent() ?? 1, this.side)
  }

  /** Make the canvas the largest square that fits, with a pixel for each of the screen's. */
  resize() {
    this.side = Math.floor(Math.min(this.element.clientWidth, this.element.clientHeight))
    this.fontSize = parseFloat(getComputedStyle(this.element).fontSize)
    this.canvas.width = this.canvas.height = Math.round(this.side * devicePixelRatio)
    this.canvas.style.width = this.canvas.style.height = `${this.side}px`
    this.describe()
  }

  /** Bring the disk's title and its text alternative up to date. */
  describe() {
    const { look, marks, state } = this.pair
    const [name, formula] = TITLES[this.projection]
    /** @type {(Node | string)[][]} */
    const details = [[term(formula)]]
    if (look.is_inferred && this.isLarge) details.push([term("Inferred layout")])
    if (marks?.frame.caption && this.isLarge)
      details.push(...marks.frame.caption.split("; ").map((line) => [line]))
    const centre = marks?.find(state.centre) ?? -1
    if (marks && centre >= 0 && this.projection === "poincare")
      details.push(["centred on ", isolated(marks.label(centre))])
    this.canvas.setAttribute("aria-label", `${name}. ${look.summary} ${KEYS}`)
    this.element.classList.toggle("stale", look.is_stale)
    this.element.dataset.projection = this.projection
    const lines = [
      element("h2", {}, term(name)),
      ...details.map((parts) => element("small", {}, ...parts)),
    ]
    if (this.title.textContent !== lines.map((line) => line.textContent).join(""))
      this.title.replaceChildren(...lines)
  }

  /**
   * Paint the subject on the canvas, or clear the canvas for null.
   * @param {Omit<import("./painter.js").Subject, "covered" | "fontSize"> | null} subject
   */
  paint(subject) {
    const context = this.canvas.getContext("2d")
    if (!context || !this.side) return
    const ratio = this.canvas.width / this.side
    context.setTransform(ratio, 0, 0, ratio, 0, 0)
    if (!subject) {
      this.painted = null
      return context.clearRect(0, 0, this.side, this.side)
    }
    const { fontSize } = this
    const covered = subject.isMoving ? [] : this.coveredRectangles()
    this.painted = new Painter(context, this.bitmap, this.camera(), {
      ...subject,
      covered,
      fontSize,
    })
    this.painted.paint()
  }

  /**
   * Return the rectangles of the canvas under the title and the buttons, as x, y, width, height.
   */
  coveredRectangles() {
    const { left, top } = this.canvas.getBoundingClientRect()
    return [...this.title.children, ...this.buttons.children].map((part) => {
      const { x, y, width, height } = part.getBoundingClientRect()
      return [x - left, y - top, width, height]
    })
  }

  /**
   * Return the mark nearest to a place on the canvas, or −1 if none is near.
   * @param {number} x @param {number} y
   */
  pick(x, y) {
    const places = this.painted?.subject.marks === this.pair.marks ? this.painted?.places : null
    let [nearest, least] = [-1, PICK_PIXELS]
    places?.x.forEach((markX, mark) => {
      const away = Math.hypot(markX - x, places.y[mark] - y)
      if (away < least) [nearest, least] = [mark, away]
    })
    return nearest
  }

  /**
   * Put the mark at a place in focus and show its tooltip, or end the hovering if there is none.
   * @param {[number, number] | null} place
   */
  hover(place) {
    const { marks } = this.pair
    const mark = place ? this.pick(...place) : -1
    this.pair.hover(mark)
    this.tooltip.hidden = mark < 0
    this.canvas.classList.toggle("pointing", mark >= 0)
    if (!place || !marks || mark < 0) return
    const drawn = marks.point(mark)
    const r = marks.frame.own_r[mark] ?? drawn[0]
    const phi = marks.frame.own_phi[mark] ?? drawn[1]
    const angle = phi - TAU * Math.floor(phi / TAU)
    const facts = `${marks.frame.degree_title} ${marks.frame.degree[mark].toLocaleString("en")}, radius r = ${r.toFixed(3)}, angle φ = ${angle.toFixed(6)}`
    this.tooltip.replaceChildren(
      element("b", {}, isolated(marks.label(mark))),
      element("span", {}, facts),
    )
    const title = marks.frame.colour_key?.title
    if (title && title !== "degree")
      this.tooltip.append(element("span", {}, isolated(title), ": ", isolated(marks.values[mark])))
    const [x, y] = [this.canvas.offsetLeft + place[0], this.canvas.offsetTop + place[1]]
    const left = Math.max(0, Math.min(x + 14, this.element.clientWidth - this.tooltip.offsetWidth))
    const top = place[1] > this.side / 2 ? y - this.tooltip.offsetHeight - 16 : y + 20
    this.tooltip.style.translate = `${left}px ${top}px`
  }

  /**
   * Select the vertex at a place on the canvas, or clear the selection if there is none.
   * In an exercise, hand the vertex to that instead.
   * @param {number} x @param {number} y
   */
  select(x, y) {
    const vertex = this.pair.marks?.frame.vertex[this.pick(x, y)] ?? null
    if (!this.pair.onPick) this.pair.change({ selected: vertex })
    else if (vertex !== null) this.pair.onPick(vertex)
  }

  /**
   * Bring the vertex or point at a place to the middle of the Poincaré disk.
   * @param {number} x @param {number} y
   */
  flyTo(x, y) {
    const mark = this.pick(x, y)
    if (mark >= 0) return this.pair.flyToMark(mark)
    const camera = this.camera()
    const origin = roundedOrigin(uncentre(camera.unflatten(x, y), camera.origin))
    this.pair.change({ origin, centre: null, poincare_zoom: null }, { animated: true })
  }

  /**
   * Take hold of a place, and return the function that drags it to another.
   * In the Poincaré disk, a drag translates the hyperbolic plane. In the native disk, or if `flat`,
   * it only pans the viewport.
   * @param {number} x @param {number} y @param {boolean} flat
   * @returns {(x: number, y: number) => void}
   */
  grab(x, y, flat) {
    const camera = this.camera()
    if (flat || camera.curvature < 1) {
      return (toX, toY) => this.setZoom(camera, [x, y], [toX, toY], 1, false)
    }
    const held = uncentre(camera.unflatten(x, y), camera.origin)
    return (toX, toY) => {
      const [r, phi] = originThatMoves(held, camera.unflatten(toX, toY))
      const farthest = Math.max(Math.min(camera.extent + 3, FARTHEST_ORIGIN), camera.origin[0])
      this.pair.change({ origin: roundedOrigin([Math.min(r, farthest), phi]), centre: null })
    }
  }

  /**
   * Magnify by a factor, and take the place (x, y) to (toX, toY).
   * @param {number} x @param {number} y @param {number} factor @param {number} toX
   * @param {number} toY
   */
  zoomAbout(x, y, factor, toX = x, toY = y) {
    this.setZoom(this.camera(), [x, y], [toX, toY], factor, false)
  }

  /**
   * Magnify by a factor, and bring the selected vertex, if there is one, to the middle.
   * That lets the keyboard reach any place.
   * @param {number} factor
   */
  zoomBy(factor) {
    this.pair.finishFlight()
    const { marks, state } = this.pair
    const camera = this.camera()
    const mark = marks?.find(state.selected) ?? -1
    const middle = [this.side / 2, this.side / 2]
    this.setZoom(
      camera,
      marks && mark >= 0 ? camera.place(marks.point(mark)) : middle,
      middle,
      factor,
      true,
    )
  }

  /**
   * Set the zoom that is `factor` times the camera's, and takes the place `from` to the place `to`.
   * @param {Camera} camera @param {number[]} from @param {number[]} to @param {number} factor
   * @param {boolean} animated
   */
  setZoom(camera, from, to, factor, animated) {
    const [x, y] = camera.inDisk(from[0], from[1])
    const side = Math.max(camera.zoom[2] / factor, 1e-9)
    /** @type {Zoom} */
    const zoom = [x - (to[0] / this.side - 0.5) * side, y + (to[1] / this.side - 0.5) * side, side]
    this.pair.change({ [`${this.projection}_zoom`]: withinDisk(zoom) }, { animated })
  }
}
