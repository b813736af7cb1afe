"""Provide `Explorer`, the dashboard as one object for `panel serve` and for notebooks."""

import contextlib
import difflib
import functools
import warnings
from typing import TYPE_CHECKING, Any

import panel as pn
import param

from hrgviz.clique import Result
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.dashboard.engine.outcomes import Done
from hrgviz.dashboard.engine.session import Session
from hrgviz.dashboard.fields import Field
from hrgviz.dashboard.notebook_still import NotebookStill
from hrgviz.dashboard.page import display
from hrgviz.dashboard.page_size import SIZING_MODES, size_parameters
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.snapshot import picture_bytes, snapshot, snapshot_with_timings
from hrgviz.dashboard.stages.graph import GIVEN, loaded_graph
from hrgviz.dashboard.stages.picture import annotate_with
from hrgviz.dashboard.stages.result import chosen_result
from hrgviz.dashboard.stages.sources import Given
from hrgviz.dashboard.tab import Tab
from hrgviz.errors import InputError, require_choice, require_integer
from hrgviz.graph import Graph
from hrgviz.plots.notebook import load_scripts
from hrgviz.plots.static.printing import Printing

_SIZE_KEYS = ("width", "height", "sizing_mode")


def _graph(tab: Tab) -> Graph:
    return tab.get(loaded_graph).graph


def _graph_and_result(tab: Tab) -> dict[str, Any]:
    return {"graph": tab.get(_graph), "result": tab.get(chosen_result)}


class _Computed(param.Dynamic):
    """A `_Computed` is a read-only parameter that waits for a stage's value when it is read.

    The value that it stores is the one that its watchers were last told of. It derives from
    `param.Dynamic` because param reads every other kind of parameter whenever any parameter is
    updated, which would make each update wait too.
    """

    __slots__ = ["stage"]

    def __init__(self, stage: Any, doc: str) -> None:
        super().__init__(None, doc=doc, constant=True, precedence=-1)
        self.stage = stage

    def __get__(self, owner: Any, kind: Any = None) -> Any:
        return None if owner is None else owner._tab.wait_for(self.stage)


class Explorer(Settings, pn.viewable.Viewer):
    """An `Explorer` is the whole dashboard as one object.

    Show it in a notebook cell or a Panel layout, or serve it with `servable`. It samples or loads a
    graph, finds a maximum clique, and draws both in a Poincaré disk and a native disk.

    All arguments are keywords. Those from `n` on are the page's settings. Each setting is also a
    query parameter of the URL, and an attribute that follows the page and can be set. On a server,
    the URL's query overrides the arguments of the first Explorer on the page.

    Parameters
    ----------
    graph : Graph or graph-like, optional
        A graph of your own to show: anything that `as_graph` accepts.
    width, height : int, optional
        The size in screen points, from 1 to 100,000, as for any Panel object. By default the
        Explorer fills the width that it is given.
    sizing_mode : str, optional
        Which sides fill their room, as for any Panel object: "fixed", "stretch_width",
        "stretch_height" or "stretch_both". Panel's three "scale" modes act like these.
    n : int, default 160
        The number of vertices of the sampled graph, from 10 to 10¹⁰. Above 10⁷ vertices or 5 × 10⁷
        edges, `graph` is the one that `sample_inner` gives.
    alpha : float, default 0.75
        How strongly the points are pushed to the rim, from 0.5 to 1.5. The degrees follow a power
        law with the exponent 2α + 1.
    avg_degree : float, default 10
        The expected average degree, from 1 to 500.
    temperature : float, default 0
        The noise in the rule that joins vertices, from 0 to 0.95.
    seed : int, default 0
        The seed of the sample, from 0 to 2⁶³ − 1. The default is 1 if none of `n`, `alpha`,
        `avg_degree` and `temperature` is given either.
    source : {"sampled", "example", "upload"}, default "sampled"
        Where the graph comes from. With `graph`, the default is "upload", which shows that graph
        until a file is uploaded.
    example : str, default "les-miserables"
        The network that the source "example" shows: "les-miserables", "karate", "florentine" or
        "southern-women".
    methods : list or tuple of str, default ("auto", "opt")
        The methods that are timed: any of "auto", "baseline", "red", "skip", "opt", "nogeo" and
        "nogeo-skip". `result` always comes from "auto".
    time_limit : float, default 10
        The seconds that each method may take, from 0.1 to 300.
    view : str, default "overview"
        The tab that is open beside the disks: "overview", "tour", "walkthrough", "statistics",
        "experiments" or "results".
    theme : {"light", "dark"}, default "light"
        The colours of the page.
    hide : list or tuple of str, default ()
        The highlights that are switched off: any of "initial", "kernel", "clique" and "circles".
    kernel_only : bool, default False
        Whether to draw only the kernel and the cliques.
    selected : int, optional
        The index of the selected vertex. Its neighbours and its largest clique are marked.
    centre : int, optional
        The index of the vertex in the middle of the Poincaré disk.
    poincare_zoom, native_zoom : tuple of float, optional
        The visible square of that disk, as `(x, y, side)`: the square's centre and its side, in
        units of the disk's radius. By default the whole disk is visible.
    trace_method : {"opt", "nogeo", "auto"}, default "opt"
        The method whose run the walkthrough shows. Where it does not apply, "auto" is shown.
    step : int, default 0
        The step of the walkthrough, counted from 0.
    origin : tuple of float, optional
        The point `(r, phi)` in the middle of the Poincaré disk; `centre` takes precedence. By
        default it is the graph's own origin.
    main : {"poincare", "native"}, optional
        The projection of the large disk. By default it is "native" from 1,000 vertices on, unless
        `centre`, `origin` or `poincare_zoom` is set.
    stop : str, default "disk"
        The stop of the tour: "disk", "edges", "hubs", "alpha", "cliques", "greedy", "peeling",
        "kernel", "lens", "matching", "proof" or "timings"; or one of its exercises:
        "exercise-clique", "exercise-peeling", "exercise-lens" or "exercise-matching".
    presentation : bool, default False
        Whether to show only the disk, the sliders and the headline, in large type.
    color : str, optional
        What the vertices are coloured by: "degree", or the name of a vertex attribute.
    clique : int, default 0
        Which of the maximum cliques is shown, from 0 to 999. The solver's own is 0.
    question : {"proof", "heaviest", "maximal"}, optional
        The question that is open in the Results view. By default it lists the clique's vertices.
    proof_step : int, default 0
        The step of the proof that the question "proof" shows, counted from 0.
    threshold : float, optional
        For a graph with edge weights, the weight at which edges are cut off. By default none are.
    threshold_rule : {"at-least", "at-most", "absolute"}, default "at-least"
        Which edges the threshold keeps: those that weigh at least that, at most that (for
        distances), or at least that in absolute value (for correlations).
    weight : str, optional
        What the question "heaviest" weighs the vertices by: a numeric attribute's name, or
        "degree". By default it is the first such attribute, or else the degree.
    min_size : int, default 3
        The least size of the cliques that the question "maximal" lists.
    group : int, optional
        Which clique of that list is picked, from 0 to 299.
    topic : {"degrees", "map", "twins"}, default "degrees"
        The topic that is open in the Statistics view.
    route_from, route_to : int, optional
        The indices of the two vertices between which the topic "map" shows the greedy route.

    Attributes
    ----------
    graph : Graph
        The graph for the present settings, after any threshold. Reading it waits until it has been
        made.
    result : Result
        The result of `max_clique` on `graph`, with the clique that `clique` chooses. Reading it
        waits until the search has ended.

    Raises
    ------
    InputError
        If an argument is unknown or its value is invalid. Settings that give no graph, such as an
        average degree that is too high for `n`, raise it when `graph` or `result` is read.

    See Also
    --------
    plot_disk : Draw one disk, without the controls.
    save : Write an Explorer's picture to a file.

    Notes
    -----
    `graph` and `result` are read-only parameters in the sense of param, so `pn.bind(my_plot,
    explorer.param.result)` follows the sliders.

    Examples
    --------
    >>> import hrgviz
    >>> explorer = hrgviz.Explorer(n=500, seed=3)
    >>> _ = explorer.param.watch(lambda event: print(event.new.n), "graph")
    >>> explorer.n = 800
    800
    >>> explorer.graph.n, explorer.result.exact
    (800, True)
    """

    if TYPE_CHECKING:
        graph: Graph
        result: Result
    else:
        graph = _Computed(_graph, "The graph for the present settings")
        result = _Computed(chosen_result, "The result of max_clique on the graph")
    width = Field(None, require_integer, 1, 100_000, doc="The width in screen points")
    height = Field(None, require_integer, 1, 100_000, doc="The height in screen points")
    sizing_mode = Field(None, require_choice, SIZING_MODES, doc="Which sides fill their room")

    def __init__(
        self,
        *,
        graph: GraphLike | None = None,
        width: int | None = None,
        height: int | None = None,
        sizing_mode: str | None = None,
        **parameters: Any,
    ) -> None:
        if graph is not None:
            parameters.setdefault("source", "upload")
        super().__init__(**parameters)
        self.param.update(width=width, height=height, sizing_mode=sizing_mode)
        self._tab = Tab(self)
        self._still = NotebookStill(self._tab)
        self._given = None if graph is None else as_graph(graph)
        if self._given is not None:
            self._tab.set(GIVEN, Given(self._given))
        self._tab.listen(self._follow_page)
        self.param.watch(self._follow_settings, list(self.fields()))

    def servable(
        self, title: str | None = None, location: Any = False, *more: Any, **named: Any
    ) -> Any:
        """Mark the dashboard as the page that `panel serve` shows.

        Parameters
        ----------
        title : str, optional
            The title of the browser tab.
        location : bool or panel.io.location.Location, default False
            Whether to add Panel's `Location` to the page. The dashboard needs none, since it reads
            the URL itself, and a `Location` fails on some unusual URLs.
        *more, **named
            Further arguments of Panel's own `servable`, such as `area` and `target`.

        Returns
        -------
        panel.viewable.Viewable
            The Panel object that holds the page.

        Examples
        --------
        Put these lines in `app.py`, and run `panel serve app.py`:

        >>> import hrgviz
        >>> page = hrgviz.Explorer(n=500).servable(title="Cliques")
        """
        return super().servable(title, location, *more, **named)

    def __panel__(self) -> Any:
        session = Session()
        if not session.is_served:
            load_scripts()
        page = display(self._tab, session, self._still)

        def resize(*_: Any) -> None:
            size = (self.width, self.height, self.sizing_mode)
            page.param.update(size_parameters(*size, self.theme, is_served=session.is_served))

        resize()
        self.param.watch(resize, [*_SIZE_KEYS, "theme"])
        return page

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy or a pickle has the settings and the given graph, but no page and no running work.
        arguments = {key: getattr(self, key) for key in (*self.fields(), *_SIZE_KEYS)}
        return functools.partial(type(self), graph=self._given, **arguments), ()

    def __repr__(self) -> str:
        return f"Explorer({self.to_query()[1:].replace('&', ', ')})"

    def __setattr__(self, name: str, value: Any) -> None:
        if not (name.startswith("_") or name in vars(self) or hasattr(type(self), name)):
            # A subclass may have attributes of its own, so it is warned only of a likely typo.
            cutoff = 0 if type(self) is Explorer else 0.75
            names = [*self.fields(), *_SIZE_KEYS]
            for nearest in difflib.get_close_matches(name.lower(), names, 1, cutoff):
                warnings.warn(
                    f"An Explorer has no setting {name!r}, so this changes nothing. "
                    f"The nearest name is {nearest!r}.",
                    stacklevel=2,
                )
        super().__setattr__(name, value)

    def _follow_settings(self, *_: Any) -> None:
        """Compute `graph` and `result` for their watchers at once, if no page is displayed.

        Without a page, nothing would compute them in the background.
        """
        is_watched = any(
            self.param.watchers.get(key, {}).get("value") for key in ("graph", "result")
        )
        if is_watched and self._tab.session is None:
            # Settings may pass through values that give no graph, such as a degree above n.
            with contextlib.suppress(InputError):
                self._tab.wait_for(_graph_and_result)
            self._tell_watchers_if_final()

    def _follow_page(self, _summary: Any) -> None:
        """Schedule a check on whether the watchers of `graph` and `result` must be told."""
        # During the page's own update, the changes that a watcher makes to other Panel objects
        # would be held back.
        if session := self._tab.session:
            session.call(self._tell_watchers_if_final)

    def _tell_watchers_if_final(self) -> None:
        """Tell the watchers of `graph` and `result`, unless work may still change the values."""
        if isinstance(outcome := self._tab.final_outcome(_graph_and_result), Done):
            self._tell_watchers(outcome.value)

    def _tell_watchers(self, values: dict[str, Any]) -> None:
        """Store both values in one batch, so that a watcher of both is called once."""
        stored = self.param.values()
        changed = {key: value for key, value in values.items() if value is not stored[key]}
        with param.parameterized.batch_call_watchers(self), param.edit_constant(self):
            self.param.update(changed)


def explorer_picture(explorer: Explorer, suffix: str, printing: Printing) -> bytes:
    """Return the contents of a file with an Explorer's picture, in the format of `suffix`.

    This waits until the work for the present settings has ended.
    """
    from hrgviz.dashboard.views.results.questions import question_annotation
    from hrgviz.dashboard.views.statistics.routes import route_annotation
    from hrgviz.dashboard.views.tour.pages import tour_annotation
    from hrgviz.dashboard.views.walkthrough import step_annotation

    tab = explorer._tab
    annotate_with(tab, "tour", tour_annotation)  # as a page does when it opens these views
    annotate_with(tab, "walkthrough", step_annotation)
    annotate_with(tab, "results", question_annotation)
    annotate_with(tab, "statistics", route_annotation)
    stage = snapshot_with_timings if suffix == ".html" else snapshot
    return picture_bytes(tab.wait_for(stage), suffix, printing)
