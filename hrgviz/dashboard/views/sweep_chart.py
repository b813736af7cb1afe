"""One of the paper's charts on the page, where a click on a run names its graph."""

from collections.abc import Callable

import pandas as pd
from bokeh import models
from bokeh.core.properties import field

from hrgviz.dashboard.components.markup import Text, box, html, join
from hrgviz.dashboard.figure import LiveChart
from hrgviz.dashboard.settings import MODEL_KEYS
from hrgviz.plots.charts.nearest_mark import NEAREST_ROW, show_nearest_only
from hrgviz.plots.charts.sweeps import (
    GUIDE_DASH,
    MARK_COLUMNS,
    RUN_COLUMNS,
    RUN_OPACITY,
    RUN_TOOLTIPS,
    Chart,
)
from hrgviz.plots.layers import Layer, Table, Tables
from hrgviz.plots.theme import Theme

Parameters = dict[str, float]

# The browser names the graph under the tooltip: by the time an index arrived, rows may have moved.
_PICK = """
const {source, geometries} = cb_data
const row = nearest_row(source, cb_context.index.get_one(picked).glyph_view, geometries)
if (row !== undefined) picked.tags = [keys.map(key => source.data[key][row]), Date.now()]
"""


class SweepChart:
    """A card with a title, a chart and its key."""

    def __init__(
        self, name: str, title: str, log_x: bool, on_pick: Callable[[Parameters], None]
    ) -> None:
        self._title, self._heading, self._key = title, Text(), Text(css="hrg-series")
        self._live = LiveChart(name, _layers, log_x)
        self._chart: Chart | None = None
        self._open: Parameters = {}
        self._tables: Tables = {}
        picked = self._live.renderers["runs"]
        picked.on_change(
            "tags", lambda attr, old, new: on_pick(dict(zip(MODEL_KEYS, new[0], strict=True)))
        )
        names = {"picked": picked, "keys": list(MODEL_KEYS)}
        pick = models.CustomJS(args=names, code=NEAREST_ROW + _PICK)
        tap = models.TapTool(renderers=[picked], behavior="inspect", callback=pick)
        self._live.figure.add_tools(tap)
        show_nearest_only(self._live.figure.select_one(models.HoverTool))
        self.layout = box(
            "hrg-card hrg-panel hrg-grow", self._heading, self._live.layout, self._key
        )

    def show(self, chart: Chart, open_graph: Parameters, theme: str) -> None:
        """Draw the chart, with a ring around each run on the graph that is open, if any is."""
        if chart is not self._chart:
            self._frame(chart)
            self._tables = _tables(chart)
        if chart is not self._chart or open_graph != self._open:
            runs = chart.runs
            is_open = (runs[list(open_graph)] == list(open_graph.values())).all(axis=1)
            self._tables["open"] = _table(runs[is_open & bool(open_graph)], ())
        self._chart, self._open = chart, open_graph
        self._live.show(self._tables, theme)

    def _frame(self, chart: Chart) -> None:
        entry = "<span><i style='border-top: 3px {} {}'></i>{}</span> "
        guides = [f"dotted: {each.label}" for each in chart.key if each.dash == GUIDE_DASH]
        caption = join(filter(None, (*chart.caption, *guides)), " · ")
        self._heading.show(html("<h2>{}</h2><small>{}</small>", self._title, caption))
        series = (each for each in chart.key if each.dash != GUIDE_DASH)
        self._key.show(join(html(entry, each.dash, each.colour, each.label) for each in series))
        self._live.frame(chart.x, chart.y._replace(label=""))  # the title names it


def _layers(theme: Theme) -> dict[str, Layer]:
    marks = {"fill_color": "colour", "marker": "marker", "size": "size"}
    runs = marks | {"fill_alpha": RUN_OPACITY, "line_color": None, "hit_dilation": 1.6}
    lines = {"line_color": "colour", "line_dash": field("dash"), "line_width": "width"}
    ring = {"fill_color": None, "line_color": theme.text, "line_width": 2, "size": 14}
    return {
        "runs": Layer("scatter", runs, RUN_COLUMNS, tooltips=RUN_TOOLTIPS),
        "lines": Layer("multi_line", lines, ("colour", "dash", "width")),
        "averages": Layer("scatter", marks | {"line_color": theme.card}, MARK_COLUMNS),
        "open": Layer("scatter", ring),
    }


def _tables(chart: Chart) -> Tables:
    fields = {"xs": "x", "ys": "y", "colour": "colour", "dash": "dash", "width": "width"}
    return {
        "runs": _table(chart.runs, RUN_COLUMNS),
        "lines": {
            column: [getattr(line, name) for line in chart.lines] for column, name in fields.items()
        },
        "averages": _table(chart.averages, MARK_COLUMNS),
    }


def _table(points: pd.DataFrame, columns: tuple[str, ...]) -> Table:
    return {name: points[name].to_numpy() for name in ("x", "y", *columns)}
