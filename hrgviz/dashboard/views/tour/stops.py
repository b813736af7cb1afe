"""Choose what each stop of the tour shows of a graph, asks about it, and invites the user to try.

Each stop has a function here that returns its `Scene`, and a template in texts/ with its words.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hrgviz.certificates.search import colour_classes
from hrgviz.clique import max_clique
from hrgviz.clique.trace import Step
from hrgviz.dashboard.disk_state import DiskState
from hrgviz.dashboard.lenses import Lens, as_step, long_lenses, middle_of_edge
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.proof import ProofAttempt
from hrgviz.dashboard.timings import TELLING_N
from hrgviz.geometry import distance
from hrgviz.graph import coordinates
from hrgviz.model import Model, sample
from hrgviz.plots.disk.highlights import Highlights, mentioned_pairs, set_layers
from hrgviz.plots.disk.projection import drawn_angles, trim_of
from hrgviz.plots.disk.proof_marks import COLOUR_STYLES, proof_highlights
from hrgviz.plots.disk.step_marks import step_highlights

_ALL_SETS = ("initial", "kernel", "clique")
_CHEAP_SAMPLE = 5000  # the largest n × average degree at which other seeds are tried
_TELLING_ALPHA = 0.6  # its large lenses take long enough for each idea to show


class Scene(NamedTuple):
    """A `Scene` holds what one stop shows of one graph.

    Attributes
    ----------
    facts
        Variables for the stop's template.
    settings
        Fields of `DiskState`, which hold until the user changes the disks.
    task
        The settings that the button "Show me" applies.
    choices
        The possible answers to the stop's question, and whether each is right.
    highlights
        What to mark in place of the initial clique, the kernel and the maximum clique.
    wants_example
        Whether this graph has so little to show here that an example graph is offered.
    takes_several
        Whether the user may tick several of the choices.
    """

    facts: Mapping[str, Any] = {}
    settings: Mapping[str, Any] = {}
    task: Mapping[str, Any] = {}
    choices: Mapping[str, bool] = {}
    highlights: Highlights | None = None
    wants_example: bool = False
    takes_several: bool = False


class Stop(NamedTuple):
    """A `Stop` defines one stop of the tour, for any graph.

    Attributes
    ----------
    scene
        A function of the solved graph, the solver's steps, whether the question has been answered,
        and the sliders' values, which are None if the page did not sample the graph.
    hide
        The highlights that are switched off at this stop.
    needs_steps
        Whether `scene` needs a recorded run. Otherwise it gets no steps.
    speaks_of
        The highlights that the stop's words point to, and that the user can switch off.
    shows_proof
        Whether the scene also gets the certificate's proof, by `with_proof`.
    follow
        A function that fits the scene to how the user looks at the disks now.
    """

    scene: Callable[[SolvedGraph, Sequence[Step], bool, Model | None], Scene]
    hide: tuple[str, ...] = ()
    needs_steps: bool = False
    speaks_of: tuple[str, ...] = ()
    shows_proof: bool = False
    follow: Callable[[Scene, SolvedGraph, DiskState], Scene] = lambda scene, *_: scene


def _disk(solved: SolvedGraph, *_: Any) -> Scene:
    """Return the scene that compares the hyperbolic disk's rim with that of a flat disk."""
    r, _phi, R = _drawn_coordinates(solved)
    facts = {
        "R": R,
        "rim": 2 * math.pi * math.sinh(R),
        "flat_rim": 2 * math.pi * R,
        "half_way": math.tanh(R / 4),
        "outer": int(np.count_nonzero(r > R / 2)),
    }
    task = {"main": "poincare", "centre": int(r.argmax()), "poincare_zoom": None}
    return Scene(facts, {"main": "poincare"}, task)


def _drawn_coordinates(solved: SolvedGraph) -> tuple[Any, Any, float]:
    """Return the radii, the angles and R as they are drawn, so that the words fit the picture."""
    (r, _phi, R), trim = coordinates(solved.placed), trim_of(solved.placed)
    return trim.radii(r), drawn_angles(solved.placed), trim.disk_radius(R)


def _edges(solved: SolvedGraph, *_: Any) -> Scene:
    """Return the scene that selects a vertex with about twice the average degree."""
    return Scene(settings={"selected": _of_degree_near(solved, 2)})


def _follow_selection(scene: Scene, solved: SolvedGraph, state: DiskState) -> Scene:
    """Count what lies in the ball of the selected vertex, and offer to select another."""
    graph, vertex, (r, phi, R) = solved.graph, state.selected, _drawn_coordinates(solved)
    facts: dict[str, Any] = {"lit": vertex, "R": R}
    if vertex is not None and not solved.is_threshold:
        in_ball = distance(r, phi, r[vertex], phi[vertex]) <= R
        in_ball[vertex] = False
        neighbours = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
        facts |= {"in_ball": int(in_ball.sum()), "both": int(in_ball[neighbours].sum())}
    others = (_of_degree_near(solved, 6), _of_degree_near(solved, 1), 0, 1)
    return scene._replace(facts=facts, task={"selected": next(v for v in others if v != vertex)})


def _of_degree_near(solved: SolvedGraph, factor: float) -> int:
    """Return a vertex whose degree is about so many times the average."""
    graph = solved.graph
    return int(np.abs(graph.degrees - factor * 2 * graph.m / graph.n).argmin())


def _hubs(solved: SolvedGraph, _steps: Any, is_answered: bool, *_: Any) -> Scene:
    """Return the scene that asks which of three vertices has the highest degree."""
    graph, r = solved.graph, coordinates(solved.placed)[0]
    asked = np.unique(np.argsort(r)[[0, graph.n // 2, -1]]).astype(np.int32)
    degrees = graph.degrees[asked]
    choices = {
        f"{_name(solved, v)}, at radius {r[v]:.1f}": bool(degree == degrees.max())
        for v, degree in zip(asked, degrees, strict=True)
    }
    return Scene(
        {"asked": asked[np.argsort(r[asked])]},
        {"main": "native", "selected": int(asked[degrees.argmax()]) if is_answered else None},
        {"main": "native", "selected": int(r.argmax())},
        choices,
        Highlights(set_layers({"accepted": asked}), is_step=True),
    )


def _alpha(solved: SolvedGraph, _steps: Any, _is_answered: bool, sliders: Model | None) -> Scene:
    """Return the scene that counts the central vertices, and invites the user to change α."""
    r, _phi, R = _drawn_coordinates(solved)
    task = {"alpha": 0.6 if sliders.alpha > 0.65 else 0.75} if sliders else {"source": "sampled"}
    return Scene({"central": int(np.count_nonzero(r <= R / 2))}, {"main": "native"}, task)


def _cliques(solved: SolvedGraph, *_: Any) -> Scene:
    """Return the scene that counts the vertex sets of the same size as the best clique."""
    clique = solved.result.clique
    task = {"selected": int(clique[solved.graph.degrees[clique].argmin()])} if len(clique) else {}
    return Scene({"groups": math.comb(solved.graph.n, len(clique))}, task=task)


def _greedy(solved: SolvedGraph, steps: Sequence[Step], _: bool, sliders: Model | None) -> Scene:
    """Return the scene with the initial clique, and the first vertex that the scan rejected."""
    rejection = next((step for step in steps if step.kind == "reject"), None)
    sets, lines = {"initial": solved.result.initial_clique}, []
    if rejection:
        pair = np.array([rejection.vertices[0], rejection.blockers[0]])
        sets["dropped"], lines = pair[:1], [mentioned_pairs(pair, are_joined=False)]
    highlights = Highlights([*set_layers(sets), *lines], is_step=True)
    task = {"seed": _seed_that_greedy_misses(sliders)} if sliders else {}
    return Scene({"rejection": rejection}, {"main": "native"}, task, highlights=highlights)


def _seed_that_greedy_misses(model: Model) -> int:
    """Return a seed at which the greedy clique is not maximum, or else simply the next seed.

    Such a sample has a kernel, which the next stops need. The 20 following seeds are tried, and
    only if the graph is small.
    """
    seeds = [(model.seed + step) % 2**63 for step in range(1, 21)]
    if model.n * model.avg_degree > _CHEAP_SAMPLE:
        return seeds[0]
    for seed in seeds:
        result = max_clique(sample(**model._replace(seed=seed)._asdict()), time_limit=0.05)
        if result.size > len(result.initial_clique):
            return seed
    return seeds[0]


def _peeling(solved: SolvedGraph, steps: Sequence[Step], is_answered: bool, *_: Any) -> Scene:
    """Return the scene that asks which of a few vertices the first round of peeling deletes."""
    graph, initial = solved.graph, solved.result.initial_clique
    k, degrees = len(initial), graph.degrees
    # Ask about degrees on both sides of the threshold k, two of them as near to it as possible.
    asked = np.unique([np.abs(degrees - wanted).argmin() for wanted in (k / 2, k - 1, k, 2 * k)])
    choices = {f"{_name(solved, v)}, of degree {degrees[v]}": bool(degrees[v] < k) for v in asked}
    sets: dict[str, Any] = {"initial": initial, "accepted": asked}
    if is_answered:
        sets["dropped"] = np.flatnonzero(degrees < k)
    facts = {"asked": asked, "deleted": int(np.count_nonzero(degrees < k))}
    task = {"selected": int(asked[degrees[asked].argmin()])}
    return Scene(
        facts,
        {"main": "native"},
        task,
        choices,
        Highlights(set_layers(sets), is_step=True),
        takes_several=True,
    )


def _kernel(solved: SolvedGraph, steps: Sequence[Step], *_: Any) -> Scene:
    """Return the scene with the rounds of the peeling, and the kernel that they leave."""
    # A run that was stopped while it peeled has only some of the rounds.
    is_whole = any(step.kind == "kernel" for step in steps)
    facts = {"rounds": [step for step in steps if step.kind == "peel"] if is_whole else None}
    return Scene(facts, {"main": "native"}, wants_example=not len(solved.result.kernel))


def _follow_kernel_only(scene: Scene, _solved: SolvedGraph, state: DiskState) -> Scene:
    """Offer to switch "Kernel only" on or off, if there is a kernel."""
    return (
        scene
        if scene.wants_example
        else scene._replace(task={"kernel_only": not state.kernel_only})
    )


def _lens(solved: SolvedGraph, *_: Any) -> Scene:
    """Return the scene of an instructive lens, without its solution."""
    return _lens_scene(solved, is_solved=False)


def _follow_origin(scene: Scene, _solved: SolvedGraph, state: DiskState) -> Scene:
    """Note whether the lens is in the middle, and offer to go home or to bring it back there."""
    if scene.wants_example:
        return scene
    is_centred = state.main == "poincare" and state.origin == scene.settings["origin"]
    is_centred = is_centred and state.centre is None and state.poincare_zoom is None
    task = {"origin": None} if is_centred else {**scene.settings, "poincare_zoom": None}
    return scene._replace(facts={**scene.facts, "is_centred": is_centred}, task=task)


def _matching(solved: SolvedGraph, _steps: Any, is_answered: bool, *_: Any) -> Scene:
    """Return the scene that asks for the largest clique in the lens of the stop before."""
    scene = _lens_scene(solved, is_answered)
    if scene.wants_example:
        return scene
    step = scene.facts["step"]
    size, pairs = len(step.clique), len(step.matching)
    # The wrong choices drop both vertices of each pair, forget the edge's ends, or drop nothing.
    guesses = sorted({size - pairs, size - 2, size - 1, size, size + pairs} - {0})
    return scene._replace(
        choices={str(guess): guess == size for guess in guesses},
        task={"selected": int(step.matching[0, 0] if pairs else step.pivot[0])},
        wants_example=pairs < 2,
    )


def _lens_scene(solved: SolvedGraph, is_solved: bool) -> Scene:
    """Return the scene of a kernel edge's whole lens, centred in the Poincaré disk.

    Unless `is_solved`, its clique is not marked.
    """

    def merit(lens: Lens) -> tuple[Any, ...]:
        return len(lens.matching) > 0, lens.is_readable, lens.interest, lens.clique_size

    graph = solved.graph
    lenses = long_lenses(graph, solved.result.kernel) if solved.is_threshold else ()
    if (lens := max(lenses, key=merit, default=None)) is None:
        return Scene({"step": None}, wants_example=True)
    step = as_step(graph, lens)
    highlights = step_highlights(step)
    if not is_solved:
        spoilers = ("clique", "candidate", "dropped")
        layers = [layer for layer in highlights.layers if layer.name not in spoilers]
        highlights = highlights._replace(layers=layers)
    settings = {"main": "poincare", "origin": middle_of_edge(graph, *lens.ends), "centre": None}
    return Scene({"step": step}, settings, highlights=highlights)


def _proof(solved: SolvedGraph, steps: Sequence[Step], *_: Any) -> Scene:
    """Return the scene that says how the run has ruled out every larger clique."""
    task = {"view": "results", "question": "proof", "trace_method": traced_method(solved)}
    return Scene(_counts_of_run(steps), task=task)


def with_proof(scene: Scene, attempt: ProofAttempt | None) -> Scene:
    """Add the first colouring of a certificate to a scene, or the peeling if none is needed."""
    if attempt is None or not attempt.steps:
        return scene._replace(facts={**scene.facts, "proof": None})
    step = attempt.steps[:2][-1]
    colours = len(colour_classes(step.proof))
    facts = {**scene.facts, "proof": step.proof, "colours": colours}
    facts["shares_markers"] = colours > len(COLOUR_STYLES)
    return scene._replace(facts=facts, highlights=proof_highlights(attempt.graph, step))


def _timings(_solved: Any, steps: Sequence[Step], _: bool, sliders: Model | None) -> Scene:
    """Return the scene that counts the work saved, and offers an n at which the times differ."""
    task = {"n": TELLING_N, "alpha": _TELLING_ALPHA} if sliders and sliders.n < TELLING_N else {}
    return Scene(_counts_of_run(steps), task=task)


def _counts_of_run(steps: Sequence[Step]) -> dict[str, Any]:
    """Count a run's subproblems and those that had to be searched, for a stop's template."""
    searched = sum(step.kind in ("match", "branch") and not step.reason for step in steps)
    searched += sum(step.reasons.get("not recorded", 0) for step in steps)
    searched += sum(step.count for step in steps if step.kind == "reduce")
    return {
        "k": max((len(step.best) for step in steps if step.phase == "INIT"), default=0),
        "subproblems": sum(step.count for step in steps if step.kind == "order"),
        "searched": searched,
        "is_coloured": any("few colours" in step.reasons for step in steps),
        "last": steps[-1],
    }


def traced_method(solved: SolvedGraph) -> str:
    """Return the method that the tour explains: `opt` where it surely applies, else `auto`."""
    return "opt" if solved.is_threshold else "auto"


def _name(solved: SolvedGraph, vertex: int) -> str:
    """Return the words for a vertex among the choices of a question, such as "vertex 17"."""
    # Unicode's isolate marks keep a right-to-left name from reordering the words beside it.
    name = str(solved.graph.labels[vertex])[:40]
    return f"vertex {name}" if name.isascii() else f"vertex \u2068{name}\u2069"


# The exercises are stops too, but do not depend on the graph at hand.
STOPS = {
    "disk": Stop(_disk, _ALL_SETS, speaks_of=("circles",)),
    "edges": Stop(_edges, _ALL_SETS, follow=_follow_selection),
    "hubs": Stop(_hubs, _ALL_SETS),
    "alpha": Stop(_alpha, _ALL_SETS, speaks_of=("circles",)),
    "cliques": Stop(_cliques, ("initial", "kernel"), speaks_of=("clique",)),
    "greedy": Stop(_greedy, needs_steps=True),
    "peeling": Stop(_peeling),
    "kernel": Stop(
        _kernel, ("clique",), needs_steps=True, speaks_of=("kernel",), follow=_follow_kernel_only
    ),
    "lens": Stop(_lens, ("circles",), follow=_follow_origin),
    "matching": Stop(_matching, ("circles",)),
    "proof": Stop(_proof, needs_steps=True, shows_proof=True),
    "timings": Stop(_timings, needs_steps=True),
}
