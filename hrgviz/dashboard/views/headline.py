"""The headline numbers."""

from typing import Any

from markupsafe import Markup

from hrgviz.dashboard.components.markup import html, join, text
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.sources import Sampled

_ARROW = html("<span class='arrow'>→</span>")


def headline(pipeline: Pipeline) -> Any:
    def figures(solved: SolvedGraph | None) -> Markup:
        groups = _figures(solved) if solved else _figure("waiting for a graph", "…")
        return html("<div class='figures'>{}</div>", groups)

    return text(figures, pipeline.state.param.solved, css="hrg-headline")


def _figures(solved: SolvedGraph) -> Markup:
    graph, result = solved.graph, solved.result
    asked = f" ({solved.source.avg_degree:g} asked)" if isinstance(solved.source, Sampled) else ""
    R = solved.layout.R if solved.layout else None
    omega = html("<span class='hrg-omega'>{}</span>", result.size)
    if result.exact:
        answer = _figure("ω, proven", omega, "clique")
    else:
        answer = _figure(f"not proven; ω ≤ {result.upper_bound}", "≥ " + omega, "clique")
    groups = [
        [
            _figure("vertices n", f"{graph.n:,}"),
            _figure("edges m", f"{graph.m:,}"),
            _figure(f"degree{asked}", f"{2 * graph.m / max(graph.n, 1):.1f}"),
            _figure(
                "radius R" if graph.R is not None else "inferred R",
                "–" if R is None else f"{R:.1f}",
            ),
        ],
        [
            _figure("n", f"{graph.n:,}"),
            _ARROW,
            _figure("kernel", f"{len(result.kernel):,}", "kernel"),
        ],
        [_figure("initial clique", len(result.initial_clique), "initial"), _ARROW, answer],
    ]
    return join(html("<div class='group'>{}</div>", join(group)) for group in groups)


def _figure(name: str, value: object, marker: str = "") -> Markup:
    icon = html("<i class='marker {}'></i>", marker) if marker else ""
    return html(
        "<div class='figure {}'><b>{}</b><small>{}{}</small></div>", marker, value, icon, name
    )
