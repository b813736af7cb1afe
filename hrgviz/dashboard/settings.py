"""Define everything that a user can set on the page, and convert it to and from a URL query."""

import functools
from collections.abc import Set
from typing import Any
from urllib.parse import parse_qsl, urlencode

import param

from hrgviz.clique import METHODS
from hrgviz.clique.trace import TRACED_METHODS
from hrgviz.dashboard.disk_state import DISK_STATE_KEYS, DiskState
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.fields import (
    Field,
    as_text,
    require_choices,
    require_flag,
    require_numbers,
    require_text,
)
from hrgviz.dashboard.threshold_scale import RULES
from hrgviz.errors import InputError, require_choice, require_integer, require_number
from hrgviz.model import Model
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.theme import THEMES
from hrgviz.utils.limits import MAX_RADIUS, MAX_VERTICES

# Each is the name of a module in views/.
VIEWS = ("overview", "tour", "walkthrough", "statistics", "experiments", "results")
STOP_NAMES = (
    *("disk", "edges", "hubs", "alpha", "cliques", "exercise-clique"),
    *("greedy", "peeling", "exercise-peeling", "kernel"),
    *("lens", "exercise-lens", "exercise-matching", "matching", "proof", "timings"),
)
QUESTIONS = ("proof", "heaviest", "maximal")
TOPICS = ("degrees", "map", "twins")
ROUTE_KEYS = ("route_from", "route_to")
MODEL_KEYS = Model._fields
GRAPH_KEYS = (*MODEL_KEYS, "source", "example")
THRESHOLD_KEYS = ("threshold", "threshold_rule")
MAX_PAGE_VERTICES = 10**7  # of a graph that the page holds whole
MAX_PAGE_N = 10**10
MOST_CLIQUES = 1000  # the most maximum cliques that the Results view steps through
MOST_GROUPS = 300  # the most maximal cliques that it lists

_SOURCES = ("sampled", "example", "upload")
_HIGHLIGHTS = ("initial", "kernel", "clique", "circles")
_SQUARE = {"x": (-100, 100), "y": (-100, 100), "side": (1e-10, 10)}
_POINT = {"r": (0, MAX_RADIUS), "φ": (-1000, 1000)}
# The seed of a page that is given no model parameter: in that graph, the initial clique, the kernel
# and the maximum clique differ plainly. Otherwise the default seed is 0, as in `sample`.
_OPENING_SEED = 1
_ALWAYS_IN_URL = ("n", "alpha", "avg_degree", "seed")


class Settings(param.Parameterized):
    """`Settings` holds all that a user can set on the page.

    Each setting is also a query parameter of the URL and an argument of `Explorer`, whose docstring
    describes them.
    """

    n = Field(160, require_integer, 10, MAX_PAGE_N, doc="Number of vertices")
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
    question = Field(None, require_choice, QUESTIONS, doc="The question that is open in Results")
    proof_step = Field(0, require_integer, 0, 10**7, doc="The step of the proof, from 0")
    threshold = Field(None, require_number, doc="The weight at which edges are cut off")
    threshold_rule = Field("at-least", require_choice, RULES, doc="Which edges it keeps")
    weight = Field(None, require_text, doc="The attribute that weighs the vertices, or degree")
    min_size = Field(3, require_integer, 1, 10**5, doc="The least size of a listed maximal clique")
    group = Field(None, require_integer, 0, MOST_GROUPS - 1, doc="Which of those is picked, from 0")
    topic = Field(TOPICS[0], require_choice, TOPICS, doc="The topic that is open in Statistics")
    route_from = Field(None, require_integer, 0, MAX_VERTICES, doc="Index of a route's source")
    route_to = Field(None, require_integer, 0, MAX_VERTICES, doc="Index of a route's target")

    def __init__(self, **values: Any) -> None:
        for key in values.keys() - {"name"}:  # every object of param may have a name
            require_choice("a setting", key, self.fields())
        is_opening = values.keys().isdisjoint(MODEL_KEYS)
        if is_opening:
            values["seed"] = _OPENING_SEED
        super().__init__(**values)
        self._is_opening = is_opening
        self.param.watch(self._reset_dependent_settings, list(self.fields()))

    @classmethod
    @functools.cache
    def fields(cls) -> dict[str, Field]:
        """Return the definitions of all settings that a URL can hold.

        Returns
        -------
        dict of str to param.Parameter
            The parameter of each setting, by name. It has the setting's `default` and `doc`.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.Explorer.fields()["alpha"].default
        0.75
        """
        parameters = Settings.param.objects()  # not those of a subclass, which no URL holds
        return {key: field for key, field in parameters.items() if isinstance(field, Field)}

    @property
    def model(self) -> Model:
        """Return the five settings that determine a sampled graph.

        Returns
        -------
        named tuple
            `n`, `alpha`, `avg_degree`, `temperature` and `seed`, which are arguments of `sample`.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.Explorer(n=500).model
        Model(n=500, alpha=0.75, avg_degree=10.0, temperature=0.0, seed=0)
        """
        return Model(*(getattr(self, key) for key in MODEL_KEYS))

    @property
    def open_view(self) -> str | None:
        """Return the name of the view that is on the screen.

        Returns
        -------
        str or None
            The setting `view`, or None during a presentation, which shows no view.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.Explorer(view="results").open_view
        'results'
        """
        return None if self.presentation else self.view

    def large_projection(self, n: int) -> str:
        """Return the projection that these settings give the large disk.

        It is the setting `main` if that is set. Otherwise it is the native projection from 1,000
        vertices on, unless the Poincaré disk has been moved or zoomed.

        Parameters
        ----------
        n : int
            The number of vertices of the graph that is shown.

        Returns
        -------
        {"poincare", "native"}
            The name of the projection.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.Explorer().large_projection(5000)
        'native'
        """
        return disk_state_of(self).large_projection(n)

    def to_query(self) -> str:
        """Return the URL query that restores these settings.

        Returns
        -------
        str
            The query, with its leading "?". It holds `n`, `alpha`, `avg_degree` and `seed`, and
            every other setting that differs from its default.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.Explorer(n=500, theme="dark").to_query()
        '?n=500&alpha=0.75&avg_degree=10&seed=0&theme=dark'
        """
        values = {
            key: as_text(getattr(self, key))
            for key, field in self.fields().items()
            if key in _ALWAYS_IN_URL or getattr(self, key) != field.default
        }
        return "?" + urlencode(values, safe=",")

    def apply_query(self, query: str) -> list[str]:
        """Apply every valid value of a URL query, and return a notice for each invalid one.

        Parameters
        ----------
        query : str
            The query, with or without its leading "?". Keys that start with "bokeh-" or "utm_" are
            skipped without a notice.

        Returns
        -------
        list of str
            A sentence for each unknown key or invalid value.

        Examples
        --------
        >>> import hrgviz
        >>> explorer = hrgviz.Explorer()
        >>> explorer.apply_query("?n=500&theme=blue")
        ["Ignored in the URL: theme must be one of light, dark, not 'blue'."]
        >>> explorer.n
        500
        """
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
        self.param.update(values)
        # A value that equalled the present one does not count as changed, so the first update may
        # have reset it along with other dependent settings.
        self.param.update(values)
        return notices

    def _reset_dependent_settings(self, *events: Any) -> None:
        """Reset the settings that the changes in param's `events` have made obsolete."""
        changed = {event.name for event in events}
        has_left_tour = any(event.name == "view" and event.old == "tour" for event in events)
        reset_dependent_settings(self, changed, has_left_tour)


def open_exercise(settings: Settings) -> str | None:
    """Return the name of the exercise that the tour shows, such as "peeling", or None."""
    kind, _, name = settings.stop.partition("-")
    return name if kind == "exercise" and settings.open_view == "tour" else None


def is_map_open(settings: Settings) -> bool:
    """Return whether the Statistics view shows the map's quality and routes."""
    return settings.open_view == "statistics" and settings.topic == "map"


def route_ends(settings: Settings, selected: int | None, n: int) -> dict[str, int | None]:
    """Return the ends of the route that change when the user selects one of `n` vertices.

    While the topic of the map is open, the vertex becomes the end that is missing, or else the
    source of a new route. Clearing the selection clears the route.
    """
    if not is_map_open(settings):
        return {}
    for key in ROUTE_KEYS if selected is not None else ():
        if (end := getattr(settings, key)) is None or end >= n:
            return {key: selected}
    return {"route_from": selected, "route_to": None}


def disk_state_of(settings: Settings) -> DiskState:
    """Return the settings that say how the disks are looked at."""
    return DiskState(**{key: getattr(settings, key) for key in DISK_STATE_KEYS})


def reset_dependent_settings(
    settings: Settings, changed: Set[str], has_left_tour: bool = False
) -> None:
    """Reset the settings that have lost their meaning because others have `changed`.

    A setting that the same action has changed keeps its new value.
    """
    is_other_graph = not changed.isdisjoint(GRAPH_KEYS)
    is_other_network = not changed.isdisjoint({"source", "example"})
    has_other_edges = is_other_graph or not changed.isdisjoint(THRESHOLD_KEYS)
    obsolete: set[str] = set()
    if has_other_edges:
        obsolete |= {"clique", "step", "proof_step", "group"}
    if is_other_graph:
        obsolete |= {"selected", "centre", "origin", *ROUTE_KEYS}
        # A plain zoom is kept while the points stay the same, so that one can watch them slide.
        if is_other_network or "n" in changed or (settings.origin and settings.centre is None):
            obsolete |= {"poincare_zoom", "native_zoom"}
        elif settings.centre is not None:
            obsolete.add("poincare_zoom")
        # Moving the small Poincaré disk sets `main`, only to keep that disk small.
        moves = obsolete & {"origin", "centre", "poincare_zoom"}
        if settings.main == "native" and any(getattr(settings, key) is not None for key in moves):
            obsolete.add("main")
    if is_other_network:
        obsolete |= {key for key in ("color", "weight") if getattr(settings, key) != "degree"}
        obsolete |= set(THRESHOLD_KEYS)
    if "threshold_rule" in changed:
        obsolete.add("threshold")
    if not changed.isdisjoint({"selected", "min_size"}):
        obsolete.add("group")
    # Only a click that changes the selection picks an end of a route.
    if is_map_open(settings) and not changed.isdisjoint({"view", "topic"}):
        obsolete.add("selected")
    if "trace_method" in changed:
        obsolete.add("step")
    is_other_stop = has_other_edges or not changed.isdisjoint({"view", "stop"})
    # Each stop of the tour sets up the disks itself.
    if has_left_tour or (settings.view == "tour" and is_other_stop):
        obsolete |= set(DISK_STATE_KEYS)
    settings.param.update({key: settings.fields()[key].default for key in obsolete - changed})
