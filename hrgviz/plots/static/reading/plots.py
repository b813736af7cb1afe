"""Read one plot, which is an element or an overlay, as a panel."""

import collections
import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import holoviews as hv
from holoviews.core.options import Compositor
from holoviews.core.util import max_range

from hrgviz.errors import InputError
from hrgviz.plots.charts.origin import Origin, own_hook, with_origin
from hrgviz.plots.charts.rendering import USUAL_WIDTH
from hrgviz.plots.static.panels import (
    CORNERS,
    Areas,
    ColourBar,
    Dots,
    FontSize,
    Layer,
    Legend,
    Mark,
    Panel,
    Pen,
    Table,
    TableRow,
    Words,
)
from hrgviz.plots.static.reading.axes import Plane, read_scale
from hrgviz.plots.static.reading.elements import reader_of
from hrgviz.plots.static.reading.options import Options, deciding
from hrgviz.plots.static.reading.styles import Style, rgba
from hrgviz.plots.static.reading.widening import widen
from hrgviz.plots.static.texts import printable, stripped, with_formulas
from hrgviz.plots.theme import THEMES

_USUAL_SIDE = 300  # of a plot of HoloViews, in screen points
_TABLE_LINE, _TABLE_TITLE = 30, 60  # screen points
_USUAL_TITLE = "{label} {group} {dimensions}"
_TITLE_FIELD = re.compile(r"\{\{|\}\}|\{(?:label|group|type|dimensions)\}")
_LEGEND_POSITIONS = ("right", "left", "top", "bottom", *CORNERS)
# Each text round the axes, and the key of `fontsize` that sets it together with others.
_FONT_GROUPS = {"title": "title", "legend": "legend", "legend_title": "legend"}
_FONT_GROUPS |= {f"{axis}label": "labels" for axis in "xyc"}
_FONT_GROUPS |= {f"{axis}ticks": "ticks" for axis in "xyc"}
_ANNOTATIONS = (hv.Annotation, hv.HLines, hv.VLines, hv.HSpans, hv.VSpans)


class Context(NamedTuple):
    """A `Context` holds what a plot takes from the layout and the frames round it.

    Attributes
    ----------
    left_out
        The set that gets the names of the options that the panel does not show.
    key
        The words for the plot's key in a `HoloMap` or an `NdLayout`, such as "alpha: 0.6".
    frames, neighbours
        The plot in all frames, and the other plots of its layout, with which it may share ranges.
    disk
        The side in screen points, and the pixels for each, for which a disk is drawn anew.
    is_marginal
        Whether the plot stands on its side, at the right of the plot whose distribution it shows.
    is_lenient
        Whether to skip an element that a figure cannot show, in place of refusing the plot.
    """

    left_out: set[str]
    key: str = ""
    frames: Sequence[Any] = ()
    neighbours: Sequence[Any] = ()
    disk: tuple[int, float] | None = None
    is_marginal: bool = False
    is_lenient: bool = False


class _Item(NamedTuple):
    """An `_Item` is an element of a plot, with its options and its name in the legend."""

    element: Any
    options: Options
    entry: str


def origin_of(plot: Any) -> Origin | None:
    """Return the origin of the first element in a plot that this package has made."""
    hooks = map(own_hook, plot.traverse(specs=[hv.Element]))
    return next((hook.origin for hook in hooks if hook), None)


def read_plot(plot: Any, context: Context) -> Panel | Table:
    """Return the panel of an element or an overlay, or raise `InputError` if it has none."""
    origin = origin_of(plot)
    if origin and origin.table is not None:
        return _table(plot, origin, context)
    items = _items(plot, context)
    overlays = [Options(each) for each in plot.traverse(specs=[hv.core.overlay.CompositeOverlay])]
    candidates = [*overlays, *(item.options for item in items)] or [Options(plot)]

    def option(name: str, default: Any = None) -> Any:
        return deciding(name, candidates).get(name, default)

    @functools.cache
    def peers() -> list[Any]:
        plots = [plot] if has_norm(plot, "framewise") else [plot, *context.frames]
        if not has_norm(plot, "axiswise") and option("shared_axes", True):
            plots += [each for each in context.neighbours if not has_norm(each, "axiswise")]
        return [element for each in plots for element in each.traverse(specs=[hv.Element])]

    def shared_range(dimension: Any) -> tuple[Any, Any]:
        having = (each for each in peers() if not isinstance(each, _ANNOTATIONS))
        ranges = [each.range(dimension) for each in having if dimension in each.dimensions()]
        return max_range([each for each in ranges if not isinstance(each[0], str)])

    option("shared_axes")
    plane = Plane(bool(option("invert_axes", context.is_marginal)))
    theme = (origin and origin.theme) or THEMES["light"]
    ink = "black" if theme == THEMES["light"] else theme.text
    layers, bars, added = [], [], []
    for element, options, entry in items:
        style = Style(element, options, shared_range, ink)
        own_layers = _layers(element, style, plane, entry)
        layers += own_layers
        added += [] if own_hook(element) else [layer.mark for layer in own_layers]
        bars += [style.colour_bar] if style.colour_bar else []
    scales = []
    along = list(zip((plane.first, plane.second), _dimensions(items), strict=True))
    for name, (positions, dimension) in zip(
        "xy", along[:: -1 if plane.is_swapped else 1], strict=True
    ):
        is_free = dimension and not positions.categories and not origin
        includes = shared_range(dimension) if is_free else ()
        scales.append(read_scale(name, candidates, positions, dimension, includes))
        if (
            origin
            and not origin.for_print
            and deciding(f"{name}lim", candidates).is_own(f"{name}lim")
        ):
            widen(
                scales[-1], name, added, deciding(f"{name}ticks", candidates).is_own(f"{name}ticks")
            )
    panel = Panel(layers, scales[0], scales[1], (_USUAL_SIDE, _USUAL_SIDE), theme)
    panel.colour_bars = _distinct(bars)
    panel.has_grid, panel.has_frame = bool(option("show_grid")), option("show_frame")
    panel.background = None if option("bgcolor") is None else rgba(option("bgcolor"))
    panel.title = read_title(plot, candidates, context.key)
    panel.has_own_title = deciding("title", candidates).is_own("title")
    panel.font_sizes, panel.font_scale = read_font_sizes(candidates)
    _read_size(panel, candidates)
    _read_legend(panel, plot, items, candidates)
    context.left_out.update(*(each.left_out() for each in candidates))
    return panel


def _items(plot: Any, context: Context) -> list[_Item]:
    """Return the elements of a plot from bottom to top, as a figure shows them."""
    named = [(_computed(element), entry) for element, entry in _named_elements(plot, "")]
    if context.disk:
        named = _for_print(named, *context.disk)
    for element, _ in named:
        if reader_of(element) is None and not context.is_lenient:
            raise InputError(
                f"a figure cannot show the element {type(element).__name__}; "
                "a plot that has one can be saved only as .html"
            )
    named = [pair for pair in named if reader_of(pair[0])]
    kinds = [(type(element), element.group) for element, _ in named]
    counts = collections.Counter(kinds)
    turns = {kind: itertools.count() for kind in counts}
    return [
        _Item(element, Options(element, next(turns[kind]), counts[kind]), printable(entry))
        for (element, entry), kind in zip(named, kinds, strict=True)
    ]


def _named_elements(plot: Any, key: str) -> Iterator[tuple[Any, str]]:
    """Yield each element of a plot with its label, or with its key in an `NdOverlay`."""
    if isinstance(plot, hv.NdOverlay):
        for values, part in plot.data.items():
            text = ", ".join(map(hv.Dimension.pprint_value, plot.kdims, values))
            yield from _named_elements(part, text)
    elif isinstance(plot, hv.Overlay):
        for part in plot:
            yield from _named_elements(part, key)
    else:
        yield plot, key or plot.label


def _computed(element: Any) -> Any:
    """Return the area or the contours by which HoloViews shows an estimated density."""
    if isinstance(element, hv.Distribution | hv.Bivariate):
        return Compositor.map(element, mode="data", backend="bokeh")
    return element


def _for_print(named: list[tuple[Any, str]], side: int, ratio: float) -> list[tuple[Any, str]]:
    """Return the elements with those of each disk drawn anew, in the options that the user set.

    A disk stays as it is if the user has taken out elements, or changed their data or labels.
    """
    printed = []
    for origin, group in itertools.groupby(named, lambda pair: _unchanged_part_of(pair[0])):
        pairs = list(group)
        if origin is None or origin.for_print is None or len(pairs) != origin.size:
            printed += pairs
            continue
        changes = {_identity(element): Options(element).changed() for element, _ in pairs}
        for element in origin.for_print(side, ratio):
            with_origin(element, origin, 0, [])
            element.opts(**changes.get(_identity(element), {}), backend="bokeh")
            printed.append((element, element.label))
    return printed


def _unchanged_part_of(element: Any) -> Origin | None:
    """Return the origin of an element, if it is a part that has its first data and label."""
    hook = own_hook(element)
    is_unchanged = hook and hook.data is element.data and hook.label == element.label
    return hook.origin if hook and is_unchanged and hook.place >= 0 else None


def _identity(element: Any) -> tuple[type, str, str]:
    return type(element), element.group, element.label


def has_norm(plot: Any, name: str) -> bool:
    """Return whether any part of a plot has the option "framewise" or "axiswise"."""
    norms = (hv.Store.lookup_options("bokeh", part, "norm") for part in plot.traverse())
    return any(each.kwargs.get(name) for each in norms)


def _layers(element: Any, style: Style, plane: Plane, entry: str) -> list[Layer]:
    """Return an element's layers. Marks that are coloured by category have an entry for each."""
    read, options = reader_of(element), style.options
    assert read
    marks = list(read(element, style, plane))
    plot_class = hv.Store.registry["bokeh"].get(type(element))
    has_entries = options.get("show_legend", getattr(plot_class, "show_legend", True))
    if not options.get("visible", True):
        return []
    if (hook := own_hook(element)) and hook.origin.for_print and hook.origin.theme:
        # A box behind each name of a disk, since an outline would turn its letters into paths.
        box = {"facecolor": hook.origin.theme.disk, "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
        for words in (mark for mark in marks if isinstance(mark, Words)):
            words.look["bbox"] = box
    if not has_entries:
        return [Layer(mark) for mark in marks]
    if style.categories is not None and len(marks) == 1 and isinstance(marks[0], Dots | Areas):
        names = dict.fromkeys(style.categories)
        return [Layer(_rows_of(marks[0], style.categories == name), name) for name in names]
    return [Layer(mark, entry) for mark in marks]


def _rows_of(mark: Dots | Areas, is_kept: Any) -> Mark:
    """Return some of a mark's dots or areas."""
    pen = Pen(mark.pen.colours[is_kept], mark.pen.widths[is_kept], mark.pen.dash)
    if isinstance(mark, Areas):
        shapes = list(itertools.compress(mark.shapes, is_kept))
        return Areas(shapes, mark.fills[is_kept], pen, mark.base)
    places, names, sizes, fills = (column[is_kept] for column in mark[:4])
    return Dots(places, names, sizes, fills, pen, mark.degrees)


def _dimensions(items: list[_Item]) -> list[Any]:
    """Return the dimensions along the first and the second axis, or None for each."""
    element = next((each for each, *_ in items if not isinstance(each, _ANNOTATIONS)), None)
    if isinstance(element, hv.Bars | hv.BoxWhisker):
        return [element.get_dimension(0) if element.kdims else None, element.vdims[0]]
    return [*(element.dimensions() if element is not None else ()), None, None][:2]


def _distinct(bars: list[ColourBar]) -> list[ColourBar]:
    """Return the colour bars without repetitions."""
    return list(
        {(bar.scale.label, bar.limits, bar.palette.tobytes()): bar for bar in bars}.values()
    )


def read_title(part: Any, candidates: Sequence[Options], key: str) -> str:
    """Return the title of a plot or a layout, with its fields such as {label} filled in."""
    options, kind = deciding("title", candidates), type(part).__name__
    group = "" if part.group == kind else part.group
    fields = {"{label}": part.label, "{group}": group, "{type}": kind, "{dimensions}": key}
    fields |= {"{{": "{", "}}": "}"}

    def filled(words: str) -> str:
        return _TITLE_FIELD.sub(lambda match: fields[match[0]], words)

    written = options.get("title", _USUAL_TITLE) or ""
    if not deciding("show_title", candidates).get("show_title", True):
        return ""
    is_plain = options.is_own("title")
    return stripped(printable(filled(written)) if is_plain else with_formulas(written, filled))


def read_font_sizes(candidates: Sequence[Options]) -> tuple[dict[str, FontSize], float]:
    """Return the sizes that `fontsize` gives the texts round the axes, and `fontscale`."""
    options = deciding("fontsize", candidates)
    chosen = options.get("fontsize") or {}
    if not isinstance(chosen, dict):
        chosen = dict.fromkeys(_FONT_GROUPS, chosen)
    if not chosen.keys() <= {*_FONT_GROUPS, *_FONT_GROUPS.values()}:
        options.refuse("fontsize")
    sizes = {name: chosen.get(name, chosen.get(group)) for name, group in _FONT_GROUPS.items()}
    return (
        {name: options.font_size("fontsize", size) for name, size in sizes.items() if size},
        deciding("fontscale", candidates).get("fontscale") or 1.0,
    )


def _read_size(panel: Panel, candidates: Sequence[Options]) -> None:
    """Give a panel the size and the aspect that the options ask for."""
    names = ("width", "height", "frame_width", "frame_height", "aspect", "data_aspect")
    width, height, frame_width, frame_height, aspect, data_aspect = (
        deciding(name, candidates).get(name) for name in names
    )
    side = USUAL_WIDTH if deciding("responsive", candidates).get("responsive") else _USUAL_SIDE
    panel.data_aspect = 1 if aspect == "equal" else data_aspect
    ratio = 1 if aspect == "square" else None if aspect == "equal" else aspect
    panel.is_framed = bool(frame_width or frame_height or ratio)
    width, height = frame_width or width, frame_height or height
    if ratio and not (frame_width and frame_height):
        width = width or (height or side) * ratio
        height = width / ratio
    panel.size = width or side, height or side
    panel.is_disk = bool(frame_width and frame_height) and not (panel.x.side or panel.y.side)


def _read_legend(panel: Panel, plot: Any, items: list[_Item], candidates: list[Options]) -> None:
    """Give a panel its legend's place and entries. This package's own choice of place is open."""
    # A disk's choice is on its first element too, since `*` drops the options of an overlay.
    carriers = [item.options for item in items if item.element.group == "Axes"]
    is_shown = deciding("show_legend", [candidates[0], *carriers]).get("show_legend", True)
    renamed = deciding("legend_labels", candidates).get("legend_labels") or {}
    names = {"": ""} | {
        printable(str(old)): with_formulas(str(new)) for old, new in renamed.items()
    }
    if isinstance(plot, hv.Element):  # its label is its title
        names[printable(plot.label)] = ""
    panel.layers = [
        Layer(mark, names.get(entry, entry) if is_shown else "") for mark, entry in panel.layers
    ]
    if not is_shown and carriers:
        panel.colour_bars = []
    placing, columns = (deciding(name, candidates) for name in ("legend_position", "legend_cols"))
    position = placing.choice("legend_position", (*_LEGEND_POSITIONS, None), None)
    panel.legend = Legend(
        printable(", ".join(each.label for each in plot.kdims)) if _is_keyed(plot) else "",
        None if placing.is_own("legend_position") else position,
        None if columns.is_own("legend_cols") else columns.get("legend_cols") or None,
    )


def _is_keyed(plot: Any) -> bool:
    """Return whether a plot is an `NdOverlay` whose key dimensions the user has named."""
    return isinstance(plot, hv.NdOverlay) and plot.kdims != hv.NdOverlay.kdims


def _table(plot: Any, origin: Origin, context: Context) -> Table:
    """Return the table of `plot_phase_table`."""
    means, options = origin.table, Options(plot)
    rows = [TableRow("", [(name, "none") for name in (*means.phases, "TOTAL")])]
    for settings, lines in itertools.groupby(means.lines, lambda line: line.settings):
        rows += [TableRow(settings, [])] if settings else []
        for line in lines:
            cells = [(text, shade.replace("transparent", "none")) for text, shade in line.cells]
            rows.append(TableRow(line.method, cells))
    rows = rows if means.lines else []
    height = options.get("height") or _TABLE_LINE * len(rows) + _TABLE_TITLE
    size = options.get("width") or USUAL_WIDTH, height
    title = options.text("title", means.caption)
    context.left_out.update(options.left_out())
    return Table(title, rows, size, origin.theme or THEMES["light"])
