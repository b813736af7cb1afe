"""Generate counter-based random numbers, which depend only on a stream's key and an index.

Any thread can therefore draw any number, and no release of another library can change the graph
that a seed gives.
"""

import numpy as np

from hrgviz.utils.jit import njit

# The key of each stream is `splitmix64(seed, stream)`.
POINT_STREAM, EDGE_STREAM, TWIN_STREAM, TRIAL_STREAM = range(4)


@njit
def splitmix64(key: np.uint64, index: int | np.int64) -> np.uint64:
    """Return output number `index`, counted from 0, of SplitMix64 seeded with `key`."""
    z = key + np.uint64(index + 1) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@njit
def uniform(key: np.uint64, index: int | np.int64) -> float:
    """Return output number `index` of the stream `key` as a float strictly between 0 and 1."""
    return (float(np.int64(splitmix64(key, index) >> np.uint64(12))) + 0.5) * 2.0**-52
