// Declare the types of what Python sends to the disks.
// Their fields are described in plots/disk/frame.py, plots/disk/layers.py and
// dashboard/disk_state.py.

/** @typedef {import("./geometry.js").Polar} Polar */
/** @typedef {"poincare" | "native"} Projection */
/**
 * A `Zoom` is a viewport: the middle and the side of the visible square of the unit disk.
 * @typedef {[x: number, y: number, side: number]} Zoom
 */
/** @typedef {Uint16Array | Uint32Array} MarkNumbers */

/**
 * A `Frame` describes a picture by its layers and its marks, which are the vertices that it lists.
 * @typedef {object} Frame
 * @property {number} picture
 * @property {number} n
 * @property {number} m
 * @property {number} R
 * @property {number} extent
 * @property {Int32Array} vertex
 * @property {Float64Array} r
 * @property {Float64Array} own_r
 * @property {Float64Array} own_phi
 * @property {string} caption
 * @property {Float64Array} phi
 * @property {Int32Array} degree
 * @property {string} degree_title
 * @property {string} labels
 * @property {string} names
 * @property {MarkNumbers} edges
 * @property {boolean} joins_by_distance
 * @property {MarkAdjacency | null} adjacency
 * @property {string} layers
 * @property {MarkNumbers} layer_indices
 * @property {number} most_names
 * @property {boolean} names_only_highlights
 * @property {ColourKey | null} colour_key
 * @property {Int8Array} shades
 * @property {string} values
 */

/**
 * A `MarkAdjacency` holds all edges between marks, as plots/disk/adjacency.py packs them.
 * @typedef {{starts: Int32Array, words: MarkNumbers}} MarkAdjacency
 */

/**
 * A `ColourKey` describes the legend or the colour bar of the vertices' colours.
 * @typedef {object} ColourKey
 * @property {string} title
 * @property {string[]} palette
 * @property {string[]} categories
 * @property {string[]} shapes
 * @property {[number, number]} limits
 * @property {boolean} is_log
 * @property {string[]} ends
 */

/**
 * A `Raster` is Datashader's image of the whole graph, with the camera that it was drawn for.
 * @typedef {object} Raster
 * @property {number} picture
 * @property {Projection} projection
 * @property {Polar | null} origin
 * @property {Zoom} zoom
 * @property {number} pixels
 * @property {Uint8Array} opacity
 * @property {RasterColours} [colours] only if the vertices have colours, and are not all marks
 */

/**
 * `RasterColours` holds Datashader's image of the vertices' colours, and what they stand for.
 * A pixel's shade is 1 + its index in the palette, or 0 for none.
 * @typedef {{title: string, palette: string[], shades: Uint8Array}} RasterColours
 */

/**
 * A `Scaled` is a size or an opacity, given as a number or as a rule for `evaluate` in layers.js.
 * @typedef {number | [value: number, growth: number, crowd: number, shrinkage: number,
 *   least: number, most: number, zoomed: number]} Scaled
 */

/**
 * All layers have these fields, except that Python leaves out those that are empty or false.
 * @typedef {object} LayerFields
 * @property {string} name
 * @property {number[]} indices
 * @property {string} colour
 * @property {Scaled} opacity
 * @property {string} [legend]
 * @property {true} [has_switch]
 * @property {true} [is_in_page_legend]
 * @property {"focus" | "hovered" | "selected" | "neighbours" | "spokes"} [follows]
 * @property {number} dimmed
 * @property {number} name_rank
 */

/**
 * Each kind of layer adds fields of its own.
 * @typedef {LayerFields & {kind: "graph", under_highlights: Scaled, edge_opacity: Scaled,
 *   dot_size: Scaled, dot_opacity: Scaled}} GraphLayer
 * @typedef {LayerFields & {kind: "outline", shape: string, width: Scaled, dash?: number[],
 *   fill?: string, fill_opacity: number, texts?: string[]}} OutlineLayer
 * @typedef {LayerFields & {kind: "edges", width: Scaled, dash?: number[]}} EdgesLayer
 * @typedef {LayerFields & {kind: "clique_edges", width: Scaled, most: number}} CliqueEdgesLayer
 * @typedef {LayerFields & {kind: "markers" | "coloured_markers", shape: string, size: Scaled,
 *   is_filled?: true, width: number, most_outlined: number}} MarkersLayer
 * @typedef {GraphLayer | OutlineLayer | EdgesLayer | CliqueEdgesLayer | MarkersLayer} Layer
 */

/**
 * The `Focus` is the hovered mark, or else the selected one. The browser works it out by itself.
 * @typedef {{mark: number, neighbours: number[], isSelected: boolean}} Focus
 */

/**
 * A `DiskState` holds the settings that say how the disks are looked at. It is Python's
 * `DiskState`, and both Python and the browser change it.
 * @typedef {object} DiskState
 * @property {Projection} main
 * @property {Projection} home the large disk's projection after Home; the browser never changes it
 * @property {Polar | null} origin
 * @property {number | null} centre
 * @property {Zoom | null} poincare_zoom
 * @property {Zoom | null} native_zoom
 * @property {number | null} selected
 * @property {string[]} hide
 * @property {boolean} kernel_only
 */

/**
 * A `Look` holds the theme, and what the disks' titles, legend and text alternative show.
 * @typedef {object} Look
 * @property {Record<string, string>} colours
 * @property {string} font
 * @property {string} switches the layers that have a checkbox, in JSON and without indices
 * @property {string} summary
 * @property {boolean} has_result false in an exercise or a handout, which shows no clique or kernel
 * @property {boolean} is_inferred
 * @property {boolean} is_stale
 */

export {}
