"""Make a `Graph` from pairs of vertex indices, and check the coordinates that come with them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hrgviz.errors import InputError, require_integer, shortened
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats
from hrgviz.utils.csr import build_adjacency
from hrgviz.utils.limits import MAX_RADIUS, MAX_VERTICES, require_memory, require_size
from hrgviz.utils.text import count_of


def from_edges(
    edges: ArrayLike | Iterable[tuple[int, int]],
    *,
    n: int | None = None,
    r: ArrayLike | None = None,
    phi: ArrayLike | None = None,
) -> Graph:
    """Make a graph from pairs of vertex indices.

    The direction of an edge is ignored. Self-loops and repeated or reversed edges are dropped, and
    `Graph.notes` counts them.

    Parameters
    ----------
    edges : array_like of shape (m, 2), or iterable of pairs
        The ends of each edge, as whole numbers from 0.
    n : int, optional
        The number of vertices. The default is the length of `r` if that is given, and otherwise the
        largest index plus one.
    r : array_like of shape (n,), optional
        The hyperbolic radius of each vertex, from 0 to 300. `Graph.R` becomes the largest of them.
        The coordinates need not agree with the edges.
    phi : array_like of shape (n,), optional
        The angle of each vertex in radians, which may be any finite number. Give both `r` and
        `phi`, or neither.

    Returns
    -------
    Graph
        A graph on the vertices 0 … n − 1.

    Raises
    ------
    InputError
        If `edges` does not hold pairs of indices below n, if the coordinates are invalid or not n
        in number, or if the graph is past the limits on size or memory.

    See Also
    --------
    as_graph : Takes pairs of names or of arbitrary ids.
    from_points : Derives the edges from the coordinates.

    Examples
    --------
    >>> import hrgviz
    >>> hrgviz.from_edges([(0, 1), (1, 0), (1, 2)], n=4)
    Graph(n=4, m=2)
    """
    pairs = _checked_pairs(edges)
    highest = int(pairs.max(initial=-1))
    if (r is None) != (phi is None):
        raise InputError("give both r and phi, or neither")
    radii, angles = (None, None) if r is None or phi is None else checked_coordinates(r, phi)
    if n is None:
        n = highest + 1 if radii is None else len(radii)
    else:
        n = require_integer("n", n, 0, MAX_VERTICES)
    if highest >= n:
        raise InputError(f"edges name vertex {highest}, but n is {n}")
    if radii is not None and len(radii) != n:
        raise InputError(f"r and phi have {len(radii)} values, but n is {n}")
    require_size(n, len(pairs))
    require_memory("this graph", 16 * n + 24 * len(pairs))
    indptr, indices, loops, repeats = build_adjacency(n, pairs)
    dropped = {"self-loop": loops, "repeated or reversed edge": repeats}
    notes = tuple(f"Dropped {count_of(count, what)}." for what, count in dropped.items() if count)
    R = None if radii is None else float(radii.max(initial=0.0))
    return Graph(indptr, indices, r=radii, phi=angles, R=R, notes=notes)


def checked_coordinates(r: ArrayLike, phi: ArrayLike) -> tuple[Floats, Floats]:
    """Validate polar coordinates, and return float64 copies of them.

    Radii must be from 0 to `MAX_RADIUS`. Angles must be finite, but may lie outside [0, 2π).
    """
    radii, angles = _checked_column("r", r), _checked_column("phi", phi)
    if len(radii) != len(angles):
        raise InputError(f"r has {len(radii)} values, but phi has {len(angles)}")
    outside = np.flatnonzero((radii < 0) | (radii > MAX_RADIUS))
    if len(outside):
        raise InputError(
            f"r must be from 0 to {MAX_RADIUS:g}, but r[{outside[0]}] is {radii[outside[0]]:g}"
        )
    return radii, angles


def _checked_column(name: str, values: ArrayLike) -> Floats:
    """Return a float64 copy of `values`, which must be a sequence of finite numbers."""
    try:
        column = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        cause = shortened(str(error), 200)
        raise InputError(f"{name} must be a sequence of numbers: {cause}") from None
    if column.ndim != 1:
        raise InputError(f"{name} must have one value per vertex, not shape {column.shape}")
    bad = np.flatnonzero(~np.isfinite(column))
    if len(bad):
        raise InputError(f"{name} must be finite, but {name}[{bad[0]}] is {column[bad[0]]}")
    return column


def _checked_pairs(edges: Any) -> NDArray[Any]:
    """Return `edges` as an (m, 2) array of int32, or raise InputError."""
    try:
        pairs = np.asarray(edges if hasattr(edges, "__array__") else list(edges))
    except (TypeError, ValueError):
        raise InputError("edges must be a sequence of pairs of vertex indices") from None
    if pairs.ndim and len(pairs) == 0:
        return np.empty((0, 2), np.int32)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(f"edges must have shape (m, 2), not {pairs.shape}")
    whole_floats = pairs.dtype.kind == "f" and bool((pairs == np.floor(pairs)).all())
    if pairs.dtype.kind not in "iu" and not whole_floats:
        raise InputError("edges must hold whole vertex indices; for names, use as_graph")
    for extreme in (pairs.min(), pairs.max()):
        if not 0 <= extreme < MAX_VERTICES:
            raise InputError(
                f"edges must hold indices from 0 to {MAX_VERTICES - 1:,}, not {extreme}; "
                "for arbitrary ids, use as_graph or read"
            )
    return pairs.astype(np.int32, copy=False)
