import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.settings import Settings

UNUSUAL = {
    "n": 1234,
    "alpha": 0.612345,
    "avg_degree": 7.5,
    "temperature": 0.3,
    "seed": 2**62 + 1,
    "source": "example",
    "example": "karate",
    "methods": ("red", "nogeo-skip"),
    "time_limit": 2.5,
    "view": "walkthrough",
    "theme": "dark",
    "hide": ("kernel", "circles"),
    "kernel_only": True,
    "selected": 3,
    "centre": 0,
    "poincare_zoom": (0.999999, -1e-7, 2e-9),
    "native_zoom": (0.0, 0.5, 1.0),
    "trace_method": "nogeo",
    "step": 12,
    "origin": (25.0, 1.2345678901234567),
    "main": "native",
    "stop": "lens",
    "presentation": True,
    "color": "Club & É.0",
    "clique": 7,
    "question": "maximal",
    "proof_step": 4,
    "threshold": -1.25e-7,
    "threshold_rule": "at-most",
    "weight": "a&b =c",
    "min_size": 5,
    "group": 0,
    "topic": "map",
    "route_from": 0,
    "route_to": 8,
}


def test_the_query_restores_every_setting():
    restored = Settings()
    assert restored.apply_query(Settings(**UNUSUAL).to_query()) == []
    assert {key: getattr(restored, key) for key in Settings.fields()} == UNUSUAL


# Any text is the name of an attribute.
@pytest.mark.parametrize("key", [key for key in UNUSUAL if key not in ("color", "weight")])
@pytest.mark.parametrize("text", ["abc", "nan", "-1", "1e999", "<b>", "9" * 5000])
def test_a_bad_value_gets_its_own_notice_and_the_others_hold(key, text):
    text = "-inf" if (key, text) == ("threshold", "-1") else text  # a weight may be negative
    settings, good = Settings(), "seed" if key == "alpha" else "alpha"
    (notice,) = settings.apply_query(f"?{key}={text}&{good}=1")
    assert key in notice
    assert len(notice) < 250
    assert getattr(settings, good) == 1


@pytest.mark.parametrize(("text", "n"), [("1e6", 10**6), ("20,000", 20_000), (" 50 ", 50)])
def test_numbers_may_be_typed_as_people_write_them(text, n):
    assert Settings.fields()["n"].check(text) == n


def test_a_new_graph_forgets_vertices_and_step_but_keeps_the_zoom():
    settings = Settings(**UNUSUAL)
    settings.seed = 1
    assert (settings.selected, settings.centre, settings.step) == (None, None, 0)
    assert settings.native_zoom == UNUSUAL["native_zoom"]


def test_an_explorer_has_the_defaults_of_sample():
    assert np.array_equal(hrgviz.Explorer(n=500).graph.indices, hrgviz.sample(500).indices)
    settings = Settings()
    settings.apply_query("?n=500")
    assert settings.seed == 0


@pytest.mark.parametrize("arguments", [{"n": 5}, {"alpha": "x"}, {"degree": 3}, {"graph": 7}])
def test_a_bad_argument_is_an_input_error(arguments):
    with pytest.raises(hrgviz.InputError, match=next(iter(arguments))):
        hrgviz.Explorer(**arguments)


def test_arguments_may_be_written_as_in_the_address():
    settings = Settings(methods="opt,auto", poincare_zoom="0,0.5,1", hide="")
    assert settings.methods == ("auto", "opt")
    assert (settings.poincare_zoom, settings.hide) == ((0, 0.5, 1), ())
