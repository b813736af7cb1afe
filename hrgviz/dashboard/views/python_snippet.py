"""The Python lines that reproduce what the page shows."""

from hrgviz.dashboard.settings import MODEL_KEYS, Settings
from hrgviz.dashboard.solved_graph import SolvedGraph


def python_snippet(settings: Settings, solved: SolvedGraph | None) -> str:
    """Lines for a notebook: the graph and its result, then the page as it is."""
    if solved is None:
        return ""
    limit = "" if solved.result.exact else f", time_limit={settings.time_limit!r}"
    lines = ["import hrgviz", solved.source.python, f"result = hrgviz.max_clique(graph{limit})"]
    if settings.view == "walkthrough":
        lines.append(f"steps = hrgviz.trace(graph, {settings.trace_method!r})")
    arguments = [
        f"{key}={getattr(settings, key)!r}"
        for key, field in settings.fields().items()
        if getattr(settings, key) != field.default
        or (key in MODEL_KEYS and settings.source == "sampled")
    ]
    if settings.source == "upload":
        arguments.insert(0, "graph=graph")
    return "\n".join([*lines, f"hrgviz.Explorer({', '.join(arguments)})", ""])
