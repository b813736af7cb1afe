"""Define the plain records of what a figure shows, which `reading` makes and `painting` draws.

They hold nothing of HoloViews, so the drawing process need not import it. Positions are in the
units of the axes, and sizes in screen points beside text of the usual size. A colour is a row of
red, green, blue and opacity, each from 0 to 1.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrgviz.plots.theme import Theme

Array = NDArray[np.float64]

CORNERS = ("top_left", "top_right", "bottom_right", "bottom_left")  # of the axes, for a legend
# These are the shapes of Bokeh's markers that a figure can show.
MARKER_SHAPES = (
    *("circle", "square", "diamond", "triangle", "inverted_triangle", "plus", "cross", "x"),
    *("star", "hex", "square_pin", "triangle_pin", "asterisk", "dash", "dot", "y"),
)


class FontSize(NamedTuple):
    """A `FontSize` is a number of points if `is_fixed`, and else a multiple of the usual size."""

    value: float = 1.0
    is_fixed: bool = False


class Pen(NamedTuple):
    """A `Pen` has a colour and a width for each line, and the lengths of its dashes and gaps."""

    colours: Array
    widths: Array
    dash: tuple[float, ...] = ()


class Dots(NamedTuple):
    """A `Dots` has a marker at each row of `places`. Its `shapes` have Bokeh's names."""

    places: Array
    shapes: NDArray[np.str_]
    sizes: Array
    fills: Array
    pen: Pen
    degrees: float = 0


class Lines(NamedTuple):
    """A `Lines` has polylines, in which a NaN is a gap."""

    paths: list[Array]
    pen: Pen


class Areas(NamedTuple):
    """An `Areas` has filled shapes, each as a list of rings. A hole runs against its outline.

    If they are bars or an area under a curve, the axes get no margin beyond `base`, an x and a y.
    """

    shapes: list[list[Array]]
    fills: Array
    pen: Pen
    base: tuple[float, float] = (np.nan, np.nan)


class Whiskers(NamedTuple):
    """A `Whiskers` has error bars: a line with caps from each of `starts` to each of `ends`."""

    starts: Array
    ends: Array
    is_upright: bool
    pen: Pen


class Rules(NamedTuple):
    """A `Rules` has lines across the whole axes, or bands if it has `ends` and `fills`."""

    starts: Array
    is_upright: bool
    pen: Pen
    ends: Array | None = None
    fills: Array | None = None


class Slope(NamedTuple):
    """A `Slope` is the line y = gradient·x + intercept across the axes, or x of y if swapped."""

    gradient: float
    intercept: float
    is_swapped: bool
    pen: Pen


class Words(NamedTuple):
    """A `Words` has texts at `places`. `look` holds further arguments of matplotlib's `text`.

    With an `arrow`, each text stands that far from its place, and points at it. With
    `may_overhang`, a text whose place is within the axes is not cut off at their edge.
    """

    places: Array
    texts: list[str]
    colours: Array
    sizes: list[FontSize]
    look: dict[str, Any]
    arrow: tuple[float, float, str] | None = None
    may_overhang: bool = False


class Pixels(NamedTuple):
    """A `Pixels` has RGBA bytes, bottom row first, within left, right, bottom and top."""

    rgba: NDArray[np.uint8]
    extent: tuple[float, float, float, float]


Mark = Dots | Lines | Areas | Whiskers | Rules | Slope | Words | Pixels


class Layer(NamedTuple):
    """A `Layer` is a mark with its entry in the legend. Layers with one entry share it."""

    mark: Mark
    entry: str = ""


class ColourBar(NamedTuple):
    """A `ColourBar` explains a range of colours. Its `scale` has its label and its ticks."""

    scale: "Scale"
    palette: Array
    limits: tuple[float, float]
    is_log: bool


@dataclass
class Scale:
    """A `Scale` describes one axis of a panel.

    Attributes
    ----------
    limits
        Either end, or NaN where it follows the data.
    includes
        Further values that the axis must hold, such as those of other frames.
    padding
        The margin beyond the data, as a share of their range. None is matplotlib's.
    side
        Where the axis stands, such as "bottom". None hides it.
    ticks
        The number of ticks, or their places. `tick_texts` may have a text for each place.
    tick_format
        A format for the operator `%`.
    may_thin
        Whether some ticks may go without their texts, where those would overlap.
    """

    label: str = ""
    limits: tuple[float, float] = (np.nan, np.nan)
    includes: tuple[float, ...] = ()
    padding: float | None = None
    is_log: bool = False
    is_dates: bool = False
    is_inverted: bool = False
    is_bare: bool = False
    side: str | None = None
    ticks: int | list[float] | None = None
    tick_texts: list[str] | None = None
    tick_format: str | None = None
    may_thin: bool = False
    rotation: float | None = None


@dataclass
class Legend:
    """A `Legend` has a title and a place. Where those are None, it goes where it fits best."""

    title: str = ""
    position: str | None = None
    columns: int | None = None


@dataclass
class Panel:
    """A `Panel` is one plot: its layers from bottom to top, and all that stands round them.

    Attributes
    ----------
    size
        The width and height in screen points. They are those of the axes alone if `is_framed`.
    is_disk
        Whether it has a fixed frame and no axes.
    has_own_title
        Whether the title is this package's, and not the user's.
    data_aspect
        The length of a unit of y over that of a unit of x, if it is fixed.
    has_frame
        Whether lines surround the axes. None leaves that to the style.
    font_sizes
        The sizes that the user has chosen, for "title", "xlabel", "xticks", "legend" and so on.
    font_scale
        The factor for all texts round the axes.
    """

    layers: list[Layer]
    x: Scale
    y: Scale
    size: tuple[float, float]
    theme: Theme
    is_framed: bool = False
    is_disk: bool = False
    title: str = ""
    has_own_title: bool = False
    legend: Legend = field(default_factory=Legend)
    colour_bars: list[ColourBar] = field(default_factory=list)
    data_aspect: float | None = None
    background: Array | None = None
    has_grid: bool = False
    has_frame: bool | None = None
    font_sizes: dict[str, FontSize] = field(default_factory=dict)
    font_scale: float = 1.0


class TableRow(NamedTuple):
    """A `TableRow` has a name and cells, each a text and a colour. A heading has no cells."""

    name: str
    cells: list[tuple[str, str]]


@dataclass
class Table:
    """A `Table` is a panel of rows, of which the first has the columns' titles."""

    title: str
    rows: list[TableRow]
    size: tuple[float, float]
    theme: Theme


class Cell(NamedTuple):
    """A `Cell` is something with its place in a grid."""

    content: Any
    row: int
    column: int


class Sheet(NamedTuple):
    """A `Sheet` is a whole figure: a grid of panels and tables under one title."""

    cells: list[Cell]
    title: str = ""
    title_size: FontSize = FontSize()


def side_by_side(parts: list[list[Cell]], is_row: bool) -> list[Cell]:
    """Return the cells of all parts in one grid, each part beside or else below the last."""
    cells: list[Cell] = []
    for part in parts:
        rows = 0 if is_row else 1 + max((cell.row for cell in cells), default=-1)
        columns = 1 + max((cell.column for cell in cells), default=-1) if is_row else 0
        cells += [Cell(content, row + rows, column + columns) for content, row, column in part]
    return cells


def in_rows(parts: list[list[Cell]], columns: int) -> list[Cell]:
    """Return the cells of all parts in one grid, with this many parts in each row."""
    rows = (parts[start : start + columns] for start in range(0, len(parts), columns))
    return side_by_side([side_by_side(row, is_row=True) for row in rows], is_row=False)
