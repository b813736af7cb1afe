"""What the walkthrough says about a step: plain sentences, and its line of pseudocode."""

from collections.abc import Sequence
from typing import NamedTuple

from hrgviz.clique.trace import Step
from hrgviz.graph import Graph
from hrgviz.utils.text import count_of

_ENDINGS = ("proven", "stuck", "stopped")


class Line(NamedTuple):
    """A line of pseudocode, and the kinds of step that it does."""

    text: str
    kinds: tuple[str, ...]


_OPENING = (
    Line("Q ← ∅;  for each v by falling degree:", ("reject",)),
    Line("    if v is joined to all of Q, add it to Q", ("accept",)),
    Line("delete vertices of degree < |Q|, until none is left", ("peel", "kernel")),
)
_SOLVING = (
    Line("    if S is too small to beat Q, skip it", ("skip",)),
    Line("    match the non-edges between the halves of S", ("match",)),
)
_KEEPING = Line("    if the clique found beats Q, it becomes Q", ("improved", "guess"))

PSEUDOCODE = {
    "opt": (
        *_OPENING,
        Line("for each edge, longest first:  S ← its lens", ("order",)),
        *_SOLVING,
        _KEEPING,
        Line("return Q", _ENDINGS),
    ),
    "nogeo": (
        *_OPENING,
        Line("while an edge's common neighbours S are two cliques:", ("order",)),
        *_SOLVING,
        _KEEPING,
        Line("return Q, a lower bound if edges are left", _ENDINGS),
    ),
    "auto": (
        *_OPENING,
        Line("for each vertex in order:  S ← its earlier neighbours", ("order",)),
        *_SOLVING,
        Line("    or, if S is not two cliques, branch and bound", ("branch",)),
        _KEEPING,
        Line("return Q", _ENDINGS),
    ),
}

_ORDERS = {
    "length": "The kernel's {edges} are sorted, longest first. A clique lies in the lens of its "
    "longest edge: the region no farther from either end than the edge is long.",
    "greedy": "Without coordinates, the method takes any edge whose common neighbours split into "
    "two cliques, removes it, and repeats. That puts {edges} in order.",
    "radius": "The kernel's {vertices} are sorted by radius. A clique lies among the inner "
    "neighbours of its outermost vertex, so one subproblem per vertex is enough.",
    "degeneracy": "The kernel's {vertices} are ordered so that each has few neighbours before it. "
    "A clique lies among the earlier neighbours of its last vertex.",
}
_SKIPS = {
    "too small": "with too few vertices to beat it",
    "low degree": "at a vertex whose degree is now too low",
    "not recorded": "solved without a gain",
}


def current_line(method: str, step: Step) -> int:
    """The index of the line of `PSEUDOCODE[method]` that the step carries out, or −1."""
    kind = "improved" if step.improved else step.kind
    lines = enumerate(PSEUDOCODE[method])
    return next((index for index, line in lines if kind in line.kinds), -1)


def describe(graph: Graph, steps: Sequence[Step], index: int) -> str:
    """A sentence or two on `steps[index]`, with its numbers."""
    step, best = steps[index], len(steps[index].best)
    if step.phase == "INIT" and step.kind in ("accept", "reject"):
        return _scan(graph, step)
    if step.kind in ("match", "branch"):
        return _subproblem(graph, step)
    if step.kind in _ENDINGS:
        return _ending(step, any(other.kind == "kernel" and not other.count for other in steps))
    if step.kind == "peel":
        return (
            f"To beat {step.k}, a vertex needs at least {count_of(step.k, 'neighbour')}. Round "
            f"{step.round} deletes {_vertices(step.count)} with fewer, and leaves {step.left:,}."
        )
    if step.kind == "kernel":
        if not step.count:
            return (
                f"Peeling has deleted every vertex: the kernel is empty. So nothing beats {best}."
            )
        return (
            f"No vertex is left to delete. These {_vertices(step.count)} are the kernel, and any "
            f"clique larger than {best} lies inside it."
        )
    if step.kind == "order":
        counts = {"edges": count_of(step.count, "edge"), "vertices": _vertices(step.count)}
        return _ORDERS[step.reason].format(**counts)
    if step.kind == "guess":
        return f"A quick local search finds a clique of {best}, which lets later steps skip more."
    return _skip(step)


def _skip(step: Step) -> str:
    reasons = {_SKIPS[why]: count for why, count in step.reasons.items() if count}
    why = ", ".join(
        f"{count:,} {text}" if len(reasons) > 1 else text for text, count in reasons.items()
    )
    passed = count_of(step.count, "subproblem") + (":" if len(reasons) > 1 else "")
    return f"The best clique has {len(step.best)}. The search passes {passed} {why}."


def _scan(graph: Graph, step: Step) -> str:
    if step.kind == "reject":
        name, blocker = graph.labels[step.vertices[0]], graph.labels[step.blockers[0]]
        first = f"Vertex {name} is next, but it is not joined to {blocker}, so it is rejected."
        more = f" So are {step.count - 1:,} more: each misses a member of the clique."
        return first + (more if step.count > 2 else " So is one more." * (step.count - 1))
    vertex, best = step.pivot[0], len(step.best)
    named = f"{graph.labels[vertex]}, of degree {graph.degrees[vertex]:,}"
    if best == 1:
        return f"The greedy scan goes by falling degree. It starts a clique with vertex {named}."
    return f"Vertex {named}, is joined to the whole clique, which grows to {best}."


def _subproblem(graph: Graph, step: Step) -> str:
    names, size = "–".join(str(graph.labels[end]) for end in step.pivot), len(step.members)
    if len(step.pivot) == 1:
        noun = "inner neighbour" if step.geometric else "earlier neighbour"
        place = f"Vertex {names} has {count_of(size, noun)}"
    elif step.geometric:
        place = f"The lens of edge {names} holds {_vertices(size)}"
    else:
        place = f"Edge {names} has {count_of(size, 'common neighbour')} left"
    verdict = "a new best!" if step.improved else f"no better than {len(step.best)}."
    if step.reason == "too small":
        verdict = "so small that the solver skips it."
    if step.kind == "branch":
        found = (
            f"a clique of {len(step.clique)}: {verdict}"
            if step.improved
            else f"nothing above {len(step.best)}."
        )
        return f"{place}, and they are not two cliques. Branch and bound finds {found}"
    first, second = map(len, step.halves)
    matched, own = len(step.matching), len(step.pivot)
    return (
        f"{place}, in two cliques of {first} and {second}. Each matched non-edge rules out one "
        f"vertex, so with the {'edge' if own == 2 else 'vertex'} itself the largest clique has "
        f"{size} − {matched} + {own} = {len(step.clique)}: {verdict}"
    )


def _ending(step: Step, kernel_is_empty: bool) -> str:
    best = len(step.best)
    bounds = f"It knows only that {best} ≤ ω ≤ {step.upper_bound}."
    if step.kind == "stuck":
        return (
            f"The method sticks: {count_of(step.count, 'edge')} on {_vertices(step.left)} remain, "
            f"and none has common neighbours that split into two cliques. {bounds}"
        )
    if step.kind == "stopped":
        return f"The run was stopped ({step.reason}). {bounds}"
    if kernel_is_empty:
        return f"ω = {best}. A larger clique would have survived the peeling, and nothing did."
    return (
        f"ω = {best}. A larger clique would survive the peeling and lie in one of the subproblems, "
        "and each of those was solved exactly or was too small."
    )


def _vertices(count: int) -> str:
    return count_of(count, "vertex", "vertices")
