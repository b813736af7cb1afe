// Run the large disk and the small one together: the disk state that they share, and their
// animation.
// This module knows nothing of Panel. It is given frames, and calls `report` when the user has
// changed the disk state.
//
// There are two animations. In a flight, the cameras move to a new disk state. In a glide, the
// marks move from where the last frame had them.

import { Camera, poseBetween, poseOf, roundedOrigin, withinDisk } from "./camera.js"
import { addControls } from "./controls.js"
import { Disk } from "./disk.js"
import { clamp, distance, median } from "./geometry.js"
import { RasterImage } from "./images.js"
import { Marks } from "./marks.js"

/** @import { Pose } from "./camera.js" */
/** @import { Focus, Frame, Look, Raster, DiskState } from "./types.js" */

const REST_MS = 120 // a gesture is reported once it has rested for this long
const LONGEST_GLIDE_MS = 350
const NEXT_FRAME_MS = 500 // a slider that is being dragged brings its next frame within this time

/** A `DiskPair` holds what both disks show, and paints them whenever that changes. */
export class DiskPair {
  /**
   * Build the two disks and their controls.
   * @param {DiskState} state @param {Look} look
   * @param {(changes: Partial<DiskState>, screen: {large: number, small: number, ratio: number}) => void} report
   */
  constructor(state, look, report) {
    this.state = state
    this.look = look
    this.report = report
    this.pose = poseOf(state)
    /** @type {Marks | null} */
    this.marks = null
    this.hovered = -1
    /**
     * This is called when another vertex is hovered, or with undefined when none is.
     * @type {(vertex: number | undefined) => void}
     */
    this.onHover = () => {}
    /**
     * If this is set, a click on a vertex calls it, and neither selects that nor flies to it.
     * @type {((vertex: number) => void) | null}
     */
    this.onPick = null
    /** @type {Focus | null} */
    this.focus = null
    /**
     * This holds the latest image of each projection.
     * @type {Map<string, RasterImage>}
     */
    this.images = new Map()
    /** @type {{from: Pose, start: number, duration: number} | null} */
    this.flight = null
    this.glide = { start: -Infinity, duration: 0 }
    /**
     * These are the user's changes that are still waiting to be reported.
     * @type {Partial<DiskState> | null}
     */
    this.unreported = null
    this.timer = 0
    this.request = 0
    this.frames = 0
    this.paintings = 0
    this.isGesturing = false
    this.disks = [new Disk(this, true), new Disk(this, false)]
    /**
     * This holds what each disk last showed, to skip a painting that would change nothing.
     * @type {unknown[][]}
     */
    this.shown = [[], []]
    const { cards, update } = addControls(this)
    this.cards = cards
    this.updateControls = update
    this.resizing = new ResizeObserver(() => this.resize())
    for (const disk of this.disks) this.resizing.observe(disk.element)
    this.listening = new AbortController()
    this.followPixelRatio()
    this.describe()
  }

  /**
   * Show a new frame, with a glide from the last one; or show nothing for null.
   * @param {Frame | null} frame
   */
  setFrame(frame) {
    const now = performance.now()
    const hovered =
      this.marks?.frame.picture === frame?.picture ? this.marks?.frame.vertex[this.hovered] : null
    const wasGliding = this.marks?.glides && this.marks.progress < 1
    this.marks = frame && new Marks(frame, this.marks)
    if (this.marks && wasGliding) this.marks.glides = true
    // Under a dragged slider, each glide ends about when the next frame comes.
    const duration = clamp(1.3 * (now - this.glide.start), 80, LONGEST_GLIDE_MS)
    this.glide = { start: now, duration: prefersStillness() || !this.frames ? 0 : duration }
    this.frames++
    this.hovered = this.marks?.find(hovered ?? null) ?? -1
    if (this.hovered < 0) for (const disk of this.disks) disk.hover(null)
    this.refocus()
    this.describe()
  }

  /**
   * Take a projection's new image. It fades in, unless it replaces one that is on the screen.
   * @param {Raster} raster
   */
  setRaster(raster) {
    const earlier = this.images.get(raster.projection)
    const isOnScreen = this.disks.some(
      (disk) => earlier && disk.painted?.subject.image?.canvas === earlier.canvas,
    )
    const glideEnd = this.marks?.glides ? this.glide.start + this.glide.duration : 0
    const since =
      isOnScreen || prefersStillness() ? -Infinity : Math.max(performance.now(), glideEnd)
    this.images.set(raster.projection, new RasterImage(raster, this.look.colours.edges, since))
    this.schedule()
  }

  /**
   * Take a new look, and colour the images again if the theme has changed.
   * @param {Look} look
   */
  setLook(look) {
    this.look = look
    for (const [name, { raster, colour }] of this.images) {
      if (colour !== look.colours.edges)
        this.images.set(name, new RasterImage(raster, look.colours.edges, -Infinity))
    }
    this.describe()
  }

  /**
   * Go to a disk state, in a flight if `animated`. The change is not reported.
   * @param {DiskState} state @param {boolean} animated
   */
  setState(state, animated) {
    const target = poseOf(state)
    if (JSON.stringify(target) !== JSON.stringify(poseOf(this.state))) {
      const duration = clamp(550 + 35 * distance(this.pose.origin, target.origin), 0, 1300)
      const flies = animated && this.marks && !prefersStillness()
      this.flight = flies ? { from: this.pose, start: performance.now(), duration } : null
      if (!flies) this.pose = target
    }
    const isReselected = state.selected !== this.state.selected
    this.state = state
    if (isReselected) this.refocus()
    this.describe()
  }

  /**
   * Apply the user's changes to the disk state, and report them.
   * @param {Partial<DiskState>} changes
   */
  change(changes, { animated = false } = {}) {
    const isGesture = !animated && Object.keys(changes).some((key) => /origin|zoom/.test(key))
    this.isGesturing = isGesture
    this.setState({ ...this.state, ...changes }, animated)
    // The report waits for the end of a flight: Python answers it with an image, and making that
    // would take cores from the browser.
    const flightMs = animated ? (this.flight?.duration ?? 0) : 0
    this.reportSoon(changes, isGesture ? REST_MS : flightMs)
  }

  /** Swap the projections of the two disks. */
  swap() {
    this.change({ main: this.state.main === "native" ? "poincare" : "native" }, { animated: true })
  }

  /** Undo every move, zoom and swap. */
  goHome() {
    this.change(
      { main: this.state.home, origin: null, centre: null, poincare_zoom: null, native_zoom: null },
      { animated: true },
    )
  }

  /**
   * Bring a mark to the middle of the Poincaré disk. The mark −1 does nothing.
   * @param {number} mark
   */
  flyToMark(mark) {
    if (!this.marks || mark < 0) return
    const { vertex, r, phi } = this.marks.frame
    /** @type {Partial<DiskState>} */
    const changes = { origin: [r[mark], phi[mark]], centre: vertex[mark], poincare_zoom: null }
    this.change(changes, { animated: true })
  }

  /** Bring the selected vertex, if there is one, to the middle of the Poincaré disk. */
  flyToSelected() {
    this.flyToMark(this.marks?.find(this.state.selected) ?? -1)
  }

  /** Spread the clique round the Poincaré disk, and let it fill the native one. */
  showClique() {
    const { marks } = this
    const clique = marks?.layers.find(({ kind, name }) => kind === "markers" && name === "clique")
    const points = (marks && clique?.indices.map((mark) => marks.point(mark))) ?? []
    if (!marks || !points.length) return
    const native = new Camera(poseOf({ ...this.state, native_zoom: null }), 0, marks.extent(), 1)
    const places = points.map((point) => native.inDisk(...native.place(point)))
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
      const values = places.map((place) => place[axis])
      return [Math.min(...values), Math.max(...values)]
    })
    const side = Math.max(1.3 * Math.max(right - left, top - bottom), 0.1)
    const zoom = withinDisk([(left + right) / 2, (bottom + top) / 2, side])
    const origin = roundedOrigin(median(points))
    this.change(
      { origin, centre: null, poincare_zoom: null, native_zoom: zoom },
      { animated: true },
    )
  }

  /**
   * Make a mark the hovered one, or none for −1.
   * @param {number} mark
   */
  hover(mark) {
    if (mark === this.hovered) return
    this.hovered = mark
    this.onHover(this.marks?.frame.vertex[mark])
    this.refocus()
  }

  /** End any flight at once, at its destination. */
  finishFlight() {
    this.flight = null
    this.pose = poseOf(this.state)
  }

  /** Stop all listeners and timers. */
  close() {
    this.listening.abort()
    this.resizing.disconnect()
    cancelAnimationFrame(this.request)
    clearTimeout(this.timer)
    this.marks = null
  }

  /** Put the hovered mark in focus, or else the selected one, and ask for a painting. */
  refocus() {
    const selected = this.marks?.find(this.state.selected) ?? -1
    const mark = this.hovered >= 0 ? this.hovered : selected
    const { marks } = this
    this.focus =
      marks && mark >= 0
        ? { mark, neighbours: marks.neighbours(mark), isSelected: mark === selected }
        : null
    this.schedule()
  }

  /** Bring the titles and the controls up to date, and ask for a painting. */
  describe() {
    for (const disk of this.disks) disk.describe()
    this.updateControls()
    this.schedule()
  }

  /** Fit both canvases to their boxes, paint them, and report their new sizes. */
  resize() {
    for (const disk of this.disks) disk.resize()
    this.shown = [[], []]
    this.paint()
    this.reportSoon({}, REST_MS)
  }

  /**
   * Resize whenever the screen's pixel ratio changes.
   * A window can move to a screen of another density without changing its size.
   */
  followPixelRatio() {
    const onChange = () => {
      this.resize()
      this.followPixelRatio()
    }
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, {
      once: true,
      signal: this.listening.signal,
    })
  }

  /**
   * Report these changes and the disks' sizes after a delay, together with any that still wait.
   * @param {Partial<DiskState>} changes @param {number} delay
   */
  reportSoon(changes, delay) {
    this.unreported = { ...this.unreported, ...changes }
    clearTimeout(this.timer)
    this.timer = setTimeout(() => {
      const [large, small] = this.disks.map((disk) => disk.side)
      const reported = this.unreported ?? {}
      this.unreported = null
      this.isGesturing = false
      this.report(reported, { large, small, ratio: devicePixelRatio })
      this.schedule()
    }, delay)
  }

  /** Ask for a painting in the browser's next animation frame, unless one is already due. */
  schedule() {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0
      this.paint()
    })
  }

  /** Advance any flight or glide, paint both disks, and ask for another painting if needed. */
  paint() {
    const now = performance.now()
    const { marks, flight, glide } = this
    if (marks)
      marks.progress = glide.duration ? clamp((now - glide.start) / glide.duration, 0, 1) : 1
    if (flight && now >= flight.start + flight.duration) this.finishFlight()
    else if (flight) {
      const share = (1 - Math.cos((Math.PI * (now - flight.start)) / flight.duration)) / 2
      this.pose = poseBetween(flight.from, poseOf(this.state), share)
    }
    this.paintings++
    const unsettled = this.disks.map((disk, index) => this.paintDisk(disk, index, now))
    if (this.flight || now < glide.start + NEXT_FRAME_MS || unsettled.includes(true))
      this.schedule()
  }

  /**
   * Paint a disk if what it shows has changed, and return whether its image is still fading in.
   * @param {Disk} disk @param {number} index @param {number} now
   */
  paintDisk(disk, index, now) {
    const { marks, look, focus, state } = this
    if (!marks) {
      disk.paint(null)
      return false
    }
    const camera = disk.camera()
    const isGliding = marks.glides && marks.progress < 1
    const raster = this.images.get(disk.projection)
    const fitting = !isGliding && raster?.fits(camera, marks.frame.picture) ? raster : null
    const image = fitting && {
      canvas: fitting.canvas,
      colours: fitting.coloursFor(marks.frame.colour_key),
      zoom: fitting.raster.zoom,
      opacity: fitting.opacity(now),
    }
    const mayGlideOn = marks.glides && now < this.glide.start + NEXT_FRAME_MS
    const isChanging = this.flight !== null || this.isGesturing || look.is_stale || mayGlideOn
    const isFadingIn = image !== null && image.opacity < 1 && image.opacity >= 0
    const isMoving = isGliding || (image ? isFadingIn : isChanging)
    const origin = this.pose.origin[0] ? this.pose.origin : null
    const inputs = [
      marks,
      marks.progress,
      look,
      focus,
      String([state.hide, origin, camera.zoom, camera.curvature]),
    ]
    const shown = [...inputs, isMoving, fitting, image?.opacity]
    // The eye is on the large disk, so the small one glides at half the rate.
    const mayWait = !disk.isLarge && isGliding && this.paintings % 2 === 1
    if (!mayWait && shown.some((part, at) => part !== this.shown[index][at])) {
      this.shown[index] = shown
      disk.paint({ marks, look, hide: state.hide, focus, origin, isMoving, image })
      disk.element.dataset.frame = String(this.frames)
    }
    return image !== null && image.opacity < 1
  }
}

/** Return whether the user has asked the browser for reduced motion. */
function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches
}
