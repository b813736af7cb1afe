"""The headline numbers."""

from markupsafe import Markup

from hrgviz.dashboard.components.markup import Text, html, join
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.dashboard.sources import Sampled

_ARROW = html("<span class='arrow'>→</span>")


class Headline:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._text = Text(css="hrg-headline")
        self.layout = self._text.pane

    def refresh(self) -> None:
        scene = self._pipeline.scene
        figures = _figures(scene) if scene else _figure("waiting for a graph", "…")
        self._text.show(html("<div class='figures'>{}</div>", figures))


def _figures(scene: Scene) -> Markup:
    graph, result = scene.graph, scene.result
    asked = f" ({scene.source.avg_degree:g} asked)" if isinstance(scene.source, Sampled) else ""
    R = scene.layout.R if scene.layout else None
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
