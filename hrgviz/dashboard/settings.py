"""Everything that a user can set on the page: the only state, and its form as a URL query."""

import functools
from typing import Any
from urllib.parse import parse_qsl, urlencode

import param

from hrgviz.clique import METHODS
from hrgviz.clique.trace import TRACED_METHODS
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.fields import Choice, Choices, Field, Flag, Number, Point, Whole, Zoom
from hrgviz.dashboard.sources import MAX_PAGE_VERTICES
from hrgviz.errors import InputError, require_choice
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.theme import THEMES
from hrgviz.utils.limits import MAX_VERTICES

VIEWS = ("overview", "walkthrough", "statistics", "experiments", "results")
MODEL_KEYS = ("n", "alpha", "avg_degree", "temperature", "seed")
GRAPH_KEYS = (*MODEL_KEYS, "source", "example")

_OPENING_SEED = 1  # its three sets differ plainly; any other graph starts at seed 0, as in `sample`
_NATIVE_FROM = 1000  # vertices; from here on, the three sets lie on the Poincaré disk's rim
_ALWAYS_IN_URL = ("n", "alpha", "avg_degree", "seed")


class Settings(param.Parameterized):
    """The page's settings. Each is also a query parameter and an argument of `Explorer`."""

    n = Whole(160, (10, MAX_PAGE_VERTICES), doc="Number of vertices")
    alpha = Number(0.75, (0.5, 1.5), doc="Radial spread; degrees have the exponent 2α + 1")
    avg_degree = Number(10.0, (1, 500), doc="Expected average degree")
    temperature = Number(0.0, (0, 0.95), doc="Noise in the rule that joins vertices")
    seed = Whole(0, (0, 2**63 - 1), doc="Which sample")
    source = Choice("sampled", ("sampled", "example", "upload"), doc="Where the graph comes from")
    example = Choice("les-miserables", tuple(EXAMPLES), doc="The example network")
    methods = Choices(("auto", "opt"), METHODS, doc="The methods in the timing plot")
    time_limit = Number(10.0, (0.1, 300), doc="Seconds that each method may take")
    view = Choice("overview", VIEWS, doc="What is shown beside the disk")
    theme = Choice("light", tuple(THEMES), doc="The colours")
    hide = Choices((), ("initial", "kernel", "clique", "circles"), doc="Highlights switched off")
    kernel_only = Flag(False, doc="Draw only the kernel and the cliques")
    selected = Whole(None, (0, MAX_VERTICES), doc="Index of the selected vertex")
    centre = Whole(None, (0, MAX_VERTICES), doc="Index of the vertex at the Poincaré disk's centre")
    poincare_zoom = Zoom(None, doc="The part of the Poincaré disk in view")
    native_zoom = Zoom(None, doc="The part of the native disk in view")
    trace_method = Choice("opt", TRACED_METHODS, doc="The method of the walkthrough")
    step = Whole(0, (0, 10**6), doc="The step of the walkthrough, from 0")
    origin = Point(None, doc="The point (r, φ) in the middle of the Poincaré disk")
    main = Choice(None, PROJECTIONS, doc="The projection of the large disk; by default by size")

    def __init__(self, **values: Any) -> None:
        for key in values:
            require_choice("a setting", key, self.fields())
        is_opening = values.keys().isdisjoint(MODEL_KEYS)
        super().__init__(**values, **({"seed": _OPENING_SEED} if is_opening else {}))
        self._is_opening = is_opening
        self.param.watch(self._forget_what_was_about_the_old_graph, list(self.fields()))

    @classmethod
    @functools.cache
    def fields(cls) -> dict[str, Field]:
        """The settings by name."""
        return {
            key: field for key, field in cls.param.objects().items() if isinstance(field, Field)
        }

    def large_projection(self, n: int) -> str:
        """The projection of the large disk, for a graph of n vertices."""
        is_moved = self.centre is not None or self.origin or self.poincare_zoom
        return self.main or ("poincare" if n < _NATIVE_FROM or is_moved else "native")

    def to_query(self) -> str:
        """The URL query that restores these settings."""
        values = {
            key: field.format(getattr(self, key))
            for key, field in self.fields().items()
            if key in _ALWAYS_IN_URL or getattr(self, key) != field.default
        }
        return "?" + urlencode(values, safe=",")

    def apply_query(self, query: str) -> list[str]:
        """Take every good value of a URL query, and return a notice for each bad one."""
        fields, values, notices = self.fields(), {}, []
        for key, text in parse_qsl(query.removeprefix("?"), keep_blank_values=True):
            if key.startswith(("bokeh-", "utm_")):
                continue
            try:
                values[key] = fields[require_choice("a key", key, fields)].parse(text)
            except InputError as error:
                notices.append(f"Ignored in the URL: {error}.")
        if self._is_opening and not values.keys().isdisjoint(MODEL_KEYS):
            values.setdefault("seed", fields["seed"].default)
        if values.get("source") == "upload" and self.source != "upload":
            notices.append("A URL does not carry an uploaded graph. Upload the file again.")
        self.param.update(values)
        return notices

    def _forget_what_was_about_the_old_graph(self, *events: Any) -> None:
        changed = {event.name for event in events}
        if changed.intersection(GRAPH_KEYS):
            stale = {"selected", "centre", "step"} - changed
        else:
            stale = {"step"} - changed if "trace_method" in changed else set()
        self.param.update({key: self.fields()[key].default for key in stale})
