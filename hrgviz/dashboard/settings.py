"""Everything that a user can set on the page: the only state, and its form as a URL query."""

import functools
from typing import Any
from urllib.parse import parse_qsl, urlencode

import param

from hrgviz.clique import METHODS
from hrgviz.clique.trace import TRACED_METHODS
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.fields import (
    Field,
    as_text,
    require_choices,
    require_flag,
    require_numbers,
    require_text,
)
from hrgviz.dashboard.solved_graph import MOST_CLIQUES
from hrgviz.dashboard.sources import MAX_PAGE_VERTICES
from hrgviz.dashboard.tour_stops import STOPS
from hrgviz.errors import InputError, require_choice, require_integer, require_number
from hrgviz.model import Model
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.theme import THEMES
from hrgviz.utils.limits import MAX_RADIUS, MAX_VERTICES

VIEWS = ("overview", "tour", "walkthrough", "statistics", "experiments", "results")
STOP_NAMES = tuple(STOPS)
MODEL_KEYS = Model._fields
GRAPH_KEYS = (*MODEL_KEYS, "source", "example")

_SOURCES = ("sampled", "example", "upload")
_HIGHLIGHTS = ("initial", "kernel", "clique", "circles")
_SQUARE = {"x": (-100, 100), "y": (-100, 100), "side": (1e-10, 10)}
_POINT = {"r": (0, MAX_RADIUS), "φ": (-1000, 1000)}
_OPENING_SEED = 1  # its three sets differ plainly; any other graph starts at seed 0, as in `sample`
_NATIVE_FROM = 1000  # vertices; from here on, the three sets lie on the Poincaré disk's rim
_ALWAYS_IN_URL = ("n", "alpha", "avg_degree", "seed")


class Settings(param.Parameterized):
    """The page's settings. Each is also a query parameter and an argument of `Explorer`."""

    n = Field(160, require_integer, 10, MAX_PAGE_VERTICES, doc="Number of vertices")
    alpha = Field(0.75, require_number, 0.5, 1.5, doc="Radial spread of the points")
    avg_degree = Field(10.0, require_number, 1, 500, doc="Expected average degree")
    temperature = Field(0.0, require_number, 0, 0.95, doc="Noise in the rule that joins vertices")
    seed = Field(0, require_integer, 0, 2**63 - 1, doc="Which sample")
    source = Field("sampled", require_choice, _SOURCES, doc="Where the graph comes from")
    example = Field("les-miserables", require_choice, EXAMPLES, doc="The example network")
    methods = Field(("auto", "opt"), require_choices, METHODS, doc="The methods that are timed")
    time_limit = Field(10.0, require_number, 0.1, 300, doc="Seconds that each method may take")
    view = Field("overview", require_choice, VIEWS, doc="What is shown beside the disk")
    theme = Field("light", require_choice, THEMES, doc="The colours")
    hide = Field((), require_choices, _HIGHLIGHTS, doc="Highlights switched off")
    kernel_only = Field(False, require_flag, doc="Draw only the kernel and the cliques")
    selected = Field(None, require_integer, 0, MAX_VERTICES, doc="Index of the selected vertex")
    centre = Field(None, require_integer, 0, MAX_VERTICES, doc="Index of the vertex at the origin")
    poincare_zoom = Field(None, require_numbers, _SQUARE, doc="The Poincaré disk's part in view")
    native_zoom = Field(None, require_numbers, _SQUARE, doc="The native disk's part in view")
    trace_method = Field("opt", require_choice, TRACED_METHODS, doc="The walkthrough's method")
    step = Field(0, require_integer, 0, 10**6, doc="The step of the walkthrough, from 0")
    origin = Field(None, require_numbers, _POINT, doc="The point amid the Poincaré disk")
    main = Field(None, require_choice, PROJECTIONS, doc="The large disk; by default by size")
    stop = Field(STOP_NAMES[0], require_choice, STOP_NAMES, doc="The stop of the tour")
    presentation = Field(False, require_flag, doc="Only the disk, the sliders and the headline")
    color = Field(None, require_text, doc="The attribute that colours the vertices, or degree")
    clique = Field(0, require_integer, 0, MOST_CLIQUES - 1, doc="Which maximum clique, from 0")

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

    @property
    def model(self) -> Model:
        return Model(*(getattr(self, key) for key in MODEL_KEYS))

    @property
    def open_view(self) -> str | None:
        return None if self.presentation else self.view

    def large_projection(self, n: int) -> str:
        """The projection of the large disk, for a graph of n vertices."""
        is_moved = self.centre is not None or self.origin or self.poincare_zoom
        return self.main or ("poincare" if n < _NATIVE_FROM or is_moved else "native")

    def to_query(self) -> str:
        """The URL query that restores these settings."""
        values = {
            key: as_text(getattr(self, key))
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
                values[key] = fields[require_choice("a key", key, fields)].check(text)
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
            stale = {"selected", "centre", "step", "clique"} - changed
            if self.color != "degree" and changed & {"source", "example"}:
                stale |= {"color"} - changed
        else:
            stale = {"step"} - changed if "trace_method" in changed else set()
        self.param.update({key: self.fields()[key].default for key in stale})
