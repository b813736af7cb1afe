"""Build the cards that compare a network with its twins, and offer the fitted parameters."""

import math
from functools import partial
from typing import Any, NamedTuple

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import Region, optional
from hrgviz.dashboard.components.widgets import button
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.fitted_model import fitted_model, is_whole_network, set_sliders_to_fit
from hrgviz.dashboard.stages.queues import LONG_RUNNING
from hrgviz.dashboard.stages.result import shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.twins.comparison import Comparison, Row, compare_with_twins

WORDS = macros("views/statistics/twins.html")


class _ShownRow(NamedTuple):
    """A `_ShownRow` holds a statistic's row, with what the table draws and says of it.

    Attributes
    ----------
    verdict
        Where the network lies: "above", "within" or "below" the twins' interval, or "" if either
        is unknown.
    places
        The row's four values as percentages of the width of its bar.
    digits
        The decimal digits to show, which suffice to tell a value outside the range from its end.
    """

    values: Row
    verdict: str
    places: Row
    digits: int


def twin_cards(region: Region) -> list[Any]:
    """Return the cards of the twins and of the fit, or for a sample the way to a network."""
    table = region.text(_table, comparison, meanwhile="Drawing the twins…")
    fit = box(
        "hrg-row",
        region.text(WORDS.fitted, fitted_model, css="hrg-grow", meanwhile="Fitting the model…"),
        region.visible_if(
            optional(fitted_model),
            button("Set the sliders", partial(set_sliders_to_fit, region.tab), "hrg-fixed"),
        ),
    )
    to_example = partial(region.settings.param.update, source="example")
    no_network = text(WORDS.no_network()), button("Show an example", to_example, "hrg-start")
    return [
        region.visible_if(is_whole_network, box("hrg-card hrg-panel", table)),
        region.visible_if(is_whole_network, box("hrg-card hrg-panel hrg-below", fit)),
        region.visible_if(
            lambda tab: not tab.get(is_whole_network), box("hrg-card hrg-panel", *no_network)
        ),
    ]


def comparison(tab: Tab) -> Work[Comparison] | None:
    """Compare the graph on the page with its twins, if it is a whole network."""
    if not tab.get(is_whole_network):
        return None
    graph = tab.get(shown_graph).graph
    return Work(compare_with_twins, (graph,), LONG_RUNNING, "Drawing the twins", "the twins")


def _table(found: Comparison | None) -> str:
    if found is None:
        return ""
    return WORDS.table(found, {name: _shown(name, row) for name, row in found.rows.items()})


def _shown(name: str, row: Row) -> _ShownRow:
    digits = 2 if name in ("clustering", "assortativity") else 0
    if math.isnan(row.network) or math.isnan(row.mean):
        return _ShownRow(row, "", row, digits)
    verdict = "above" if row.network > row.high else "below" if row.network < row.low else "within"
    if verdict != "within":
        end = row.high if verdict == "above" else row.low
        differing = (d for d in range(digits, 6) if round(row.network, d) != round(end, d))
        verdict, digits = next(((verdict, d) for d in differing), ("within", digits))
    least, span = min(row), max(row) - min(row)
    places = (100 * (value - least) / span if span else 50 for value in row)
    return _ShownRow(row, verdict, Row(*places), digits)
