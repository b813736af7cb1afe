"""The `View` and the `Look` of types.js, for the settings and a graph."""

import dataclasses
from typing import Any

from hrgviz.dashboard.disk_jobs import origin_of
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.plots.disk.frame import MARKERS, SET_NAMES, clique_name
from hrgviz.plots.theme import FONT, THEMES

VIEW_KEYS = (
    *("main", "origin", "centre", "poincare_zoom", "native_zoom"),
    *("selected", "hide", "kernel_only"),
)


def view_of(settings: Settings, solved: SolvedGraph | None) -> dict[str, Any]:
    view = {key: getattr(settings, key) for key in VIEW_KEYS}
    main = settings.large_projection(solved.graph.n if solved else settings.n)
    return view | {"main": main, "origin": origin_of(settings, solved)}


def look_of(solved: SolvedGraph | None, is_stale: bool, theme: str) -> dict[str, Any]:
    clique = clique_name(solved.result if solved else None)
    return {
        "colours": dataclasses.asdict(THEMES[theme]),
        "font": FONT,
        "markers": [marker._asdict() for marker in MARKERS],
        "legend": SET_NAMES | {"clique": clique, "circles": "R/2, R"},
        "summary": _summary(solved, clique) if solved else "No graph yet.",
        "is_inferred": solved is not None and solved.graph.r is None,
        "is_stale": is_stale,
    }


def _summary(solved: SolvedGraph, clique: str) -> str:
    """The canvas's text alternative."""
    graph, result = solved.graph, solved.result
    return (
        f"Vertices: {graph.n:,}. Edges: {graph.m:,}. Initial clique: {len(result.initial_clique)}. "
        f"Kernel: {len(result.kernel):,}. {clique}: {result.size}."
    )
