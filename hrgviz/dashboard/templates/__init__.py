"""Render the page's words and markup from Jinja templates, which escape every value.

This folder has the macros that all views share, and a view keeps its own beside its code. Whatever
a macro says of a graph, it computes from that graph.
"""

import math
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from hrgviz.clique.result import has_kernel, weight_text
from hrgviz.clique.trace.step import remaining_vertices
from hrgviz.dashboard.templates.step_geometry import complement_layout, lens_lengths
from hrgviz.dashboard.timings import NOISE_SECONDS, TELLING_N
from hrgviz.dashboard.wording import value_label
from hrgviz.experiments.predictions import is_in_papers_range
from hrgviz.geometry import TAU
from hrgviz.glossary import GLOSSARY
from hrgviz.graph import is_inner_subgraph, is_threshold_graph, whole_graph_size
from hrgviz.plots.charts.phase_means import means_of_results
from hrgviz.plots.charts.timings import format_seconds, timing_marks
from hrgviz.plots.disk.highlights import clique_name, three_sets
from hrgviz.plots.disk.step_marks import ends_at_other_clique
from hrgviz.utils.text import count_of


def macros(path: str) -> Any:
    """Return a template's macros as attributes, given its path in the dashboard's folder."""
    return TEMPLATES.get_template(path).module


def _term(key: str, words: object = None) -> Markup:
    """Return `words` as markup that shows the glossary's definition of `key` on hover.

    By default the words are the entry's own name, in lower case.
    """
    entry = GLOSSARY[key]
    return Markup(
        '<dfn tabindex="0" aria-description="{0.label}: {0.definition}">{1}</dfn>'
    ).format(entry, entry.name.lower() if words is None else words)


def _percent(share: float) -> str:
    """Format a share as a percentage, with enough digits not to be rounded to 0% or 100%."""
    texts = (f"{share:.{digits}%}" for digits in range(20))
    return next(text for text in texts if share in (0, 1) or float(text[:-1]) % 100)


def _magnitude(value: float) -> Markup:
    """Format a number as '53' or '14,210', or from 10⁹ on as 'about 2.3 × 10¹⁵'.

    It may be an integer that is too large for a float.
    """
    if value < 10**9:
        return Markup("{:,.0f}").format(value)
    exponent, fraction = divmod(math.log10(value), 1)
    if round(10**fraction, 1) == 10:
        exponent, fraction = exponent + 1, 0
    return Markup("about {:.1f} × 10<sup>{:.0f}</sup>").format(10**fraction, exponent)


TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).resolve().parents[1]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.filters |= {
    "count": "{:,}".format,
    "vertices": lambda count: count_of(count, "vertex", "vertices"),
    "of": count_of,
    "weight": weight_text,
    "fixed": lambda value, digits=1: f"{value:.{digits}f}",
    "angle": lambda phi: f"{phi % TAU:.3f}",
    "percent": _percent,
    "magnitude": _magnitude,
    "roughly": lambda factor: f"{float(f'{factor:.1g}'):,g}",
    "times": lambda factor: f"{factor:,.{1 if factor < 10 else 0}f} times",
    "seconds": lambda seconds: format_seconds(seconds).replace(" ", "\N{NO-BREAK SPACE}"),
}
TEMPLATES.tests["peeled"] = has_kernel
TEMPLATES.globals |= {"term": _term, "glossary": GLOSSARY}
TEMPLATES.globals |= {"value_label": value_label, "telling_n": TELLING_N, "noise": NOISE_SECONDS}
for _function in (
    *(complement_layout, lens_lengths, ends_at_other_clique, remaining_vertices, three_sets),
    *(means_of_results, timing_marks, is_in_papers_range, is_threshold_graph, whole_graph_size),
    *(is_inner_subgraph, clique_name),
):
    TEMPLATES.globals[_function.__name__] = _function
