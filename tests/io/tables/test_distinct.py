import numpy as np
import pandas
import pyarrow as pa
import pytest

from hrgviz.io.tables import distinct

CUTS = [0, 1, 300, 300, *range(5000, 20_000, 400)]


@pytest.mark.parametrize("count", [1, 50, 30_000])
def test_values_are_numbered_as_pandas_does(count):
    rng = np.random.default_rng(count)
    values = rng.choice(np.append(rng.integers(-(2**63), 2**63, count - 1), 0), 20_000)
    expected_codes, expected = pandas.factorize(values)
    found, codes = distinct.distinct_integers(np.split(values, CUTS))
    assert (found.tolist(), codes.tolist()) == (expected.tolist(), expected_codes.tolist())

    def spelled(part):
        return pa.array([str(value or "").encode() for value in part], pa.large_binary())

    found, codes = distinct.distinct_texts([spelled(part) for part in np.split(values, CUTS)])
    assert (found, codes.tolist()) == (spelled(expected), expected_codes.tolist())


def test_names_that_share_a_hash_stay_apart(load, monkeypatch):
    attempts = iter([lambda texts, seed: np.zeros(len(texts), np.int64), distinct._hashes])
    monkeypatch.setattr(distinct, "_hashes", lambda texts, seed: next(attempts)(texts, seed))
    assert load("a b\nb c\n").labels.tolist() == ["a", "b", "c"]
