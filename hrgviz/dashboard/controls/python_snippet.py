"""Write the Python lines that reproduce what the page shows."""

from hrgviz.dashboard.settings import MODEL_KEYS, ROUTE_KEYS, Settings
from hrgviz.dashboard.stages.fitted_model import is_whole_network
from hrgviz.dashboard.stages.graph import UPLOADED, source_graph, weight_limits
from hrgviz.dashboard.stages.result import best_result, shown_graph
from hrgviz.dashboard.stages.sources import Given, Sampled, Shipped, Source, Uploaded
from hrgviz.dashboard.stages.traces import walkthrough_trace
from hrgviz.dashboard.stages.vertices import named_vertex, weighed_attribute
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.threshold_scale import is_mostly_joined


def python_snippet(tab: Tab) -> str:
    """Return lines for a notebook: the graph and its result, then the page as it is."""
    settings, source = tab.settings, _source(tab)
    is_proven = tab.read(best_result).is_current and tab.get(best_result).exact
    limit = f", time_limit={settings.time_limit!r}"
    threshold_lines, whole, shown = _threshold_lines(tab, source)
    lines = ["import hrgviz", source.python, *threshold_lines]
    if settings.clique:
        chosen = f"graph={shown}, clique={settings.clique}{limit}"
        lines.append(f"result = hrgviz.Explorer({chosen}).result")
    else:
        lines.append(f"result = hrgviz.max_clique({shown}{'' if is_proven else limit})")
    # Which method applies is known only once it has run.
    if settings.open_view == "walkthrough" and tab.read(walkthrough_trace).is_current:
        trace = tab.get(walkthrough_trace)
        method = repr(trace.method) + (limit if trace.was_stopped else "")
        lines.append(f"steps = hrgviz.trace({shown}, {method})")
    if settings.open_view == "results":
        lines += _question_lines(tab, shown, limit)
    if settings.open_view == "statistics":
        lines += _topic_lines(tab, shown, whole)
    explorer = f"hrgviz.Explorer({', '.join(_arguments(settings, source, whole))})"
    return "\n".join([*lines, explorer, ""])


def _threshold_lines(tab: Tab, source: Source) -> tuple[list[str], str, str]:
    """Return the lines that apply any threshold, and the graph's variables before and after it."""
    if not (call := _threshold_call(tab)):
        return [], "graph", "graph"
    if isinstance(source, Given):  # `graph` is the user's own variable, and may be of any library
        return [f"kept = hrgviz.as_graph(graph){call}"], "graph", "kept"
    return ["network = graph", f"graph = network{call}"], "network", "graph"


def _threshold_call(tab: Tab) -> str:
    """Return the call of the page's threshold, such as ".threshold(min_weight=2.0)", or ""."""
    if (limits := tab.get_or_none(weight_limits)) is None:
        return ""
    given = {
        key: each
        for key, each in limits._asdict().items()
        if each is not None and each is not False
    }
    return f".threshold({', '.join(f'{key}={each!r}' for key, each in given.items())})"


def _question_lines(tab: Tab, graph: str, limit: str) -> list[str]:
    """Return the line that answers the open question of the Results view, if there is one."""
    least = tab.settings.min_size
    match tab.settings.question:
        case "proof":
            return [f"certificate = hrgviz.certify({graph}, result{limit})"]
        case "heaviest" if (attribute := tab.get_or_none(weighed_attribute)) is not None:
            return [f"heaviest = hrgviz.max_clique({graph}, weight={attribute!r}{limit})"]
        case "maximal":
            return [f"groups = hrgviz.maximal_cliques({graph}, {least}, labels=True)"]
    return []


def _topic_lines(tab: Tab, graph: str, whole: str) -> list[str]:
    """Return the lines that give the figures of the open topic of the Statistics view."""
    if tab.settings.topic == "twins" and tab.get_or_none(is_whole_network):
        return [f"table = hrgviz.compare({graph})"]
    if tab.settings.topic != "map" or (loaded := tab.get_or_none(shown_graph)) is None:
        return []
    lines, network = [], loaded.whole or loaded.graph
    if network.r is None:
        if network.weights is not None and is_mostly_joined(network):
            return []  # the page's map is of the strongest edges, so `embed` would give another
        lines, graph = [f"placed = hrgviz.embed({whole}){_threshold_call(tab)}"], "placed"
    lines.append(f"quality = hrgviz.embedding_quality({graph})")
    source, target = (tab.get_or_none(named_vertex, key) for key in ROUTE_KEYS)
    if source is not None and target is not None:
        lines.append(f"u, v = hrgviz.as_graph({graph}).labels[[{source}, {target}]]")
        lines.append(f"route = hrgviz.greedy_route({graph}, u, v)")
    return lines


def _source(tab: Tab) -> Source:
    """Return the source of the settings' graph, even if that is not loaded yet."""
    settings = tab.settings
    if loaded := tab.get_or_none(source_graph):
        return loaded.source
    if settings.source == "example":
        return Shipped(settings.example)
    if settings.source == "upload" and (upload := tab.get(UPLOADED)):
        return upload
    return Sampled(settings.model)


def _arguments(settings: Settings, source: Source, whole: str) -> list[str]:
    """Return the arguments of an Explorer that shows the same. `whole` is the graph's variable."""
    fields, is_sampled = settings.fields(), isinstance(source, Sampled)
    keys = {key for key, field in fields.items() if getattr(settings, key) != field.default}
    # The seed is always given, since its default depends on whether other model parameters are.
    keys |= set(MODEL_KEYS) if is_sampled else {"seed"}
    if is_sampled:
        keys.discard("source")  # it may be "upload", until there is a file
    arguments = [f"{key}={getattr(settings, key)!r}" for key in fields if key in keys]
    return [f"graph={whole}", *arguments] if isinstance(source, Given | Uploaded) else arguments
