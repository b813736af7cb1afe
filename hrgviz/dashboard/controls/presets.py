"""Define the lessons: presets of the settings that each make one point in a lecture.

The tests check every claim in the captions.
"""

from typing import Any, NamedTuple

from hrgviz.dashboard.settings import MODEL_KEYS, Settings

_KEPT_KEYS = ("theme", "view", "stop", "question", "presentation")


class Preset(NamedTuple):
    """A `Preset` holds the settings of one lesson, and the caption that says what they show."""

    caption: str
    settings: dict[str, Any]

    def apply(self, settings: Settings) -> None:
        """Set the preset's settings, and reset all others but the theme and what is open.

        The settings in `_KEPT_KEYS` keep their values.
        """
        defaults = {key: field.default for key, field in settings.fields().items()}
        kept = {key: getattr(settings, key) for key in _KEPT_KEYS}
        settings.param.update(defaults | kept | self.settings)


PRESETS = {
    "Greedy is not optimal": Preset(
        "The greedy scan takes the hubs and stops at 10. The maximum clique has 13.",
        {"n": 160, "avg_degree": 16.0, "seed": 1},
    ),
    "The empty kernel": Preset(
        "Peeling deletes every vertex. That alone proves the greedy clique of 17 maximum.",
        {"n": 500, "seed": 10},
    ),
    "A tiny kernel": Preset(
        "Of a million vertices only 250 survive the peeling, and the search needs no others.",
        {"n": 1_000_000, "seed": 0},
    ),
    "The kernel blows up": Preset(
        "At α = 0.9 there are few hubs, so the greedy clique is small and peeling leaves "
        "8,879 vertices, against 250 at α = 0.75.",
        {"n": 1_000_000, "alpha": 0.9, "seed": 0},
    ),
    "Noise breaks the order": Preset(
        "At T = 0.5 a lens is no longer two cliques. So opt does not apply and nogeo sticks at "
        "17, while auto proves 19.",
        {
            "n": 500,
            "avg_degree": 40.0,
            "temperature": 0.5,
            "seed": 7,
            "methods": ("auto", "opt", "nogeo"),
            "trace_method": "nogeo",
        },
    ),
    "A real network": Preset(
        "The characters of Les Misérables, at inferred places. Ten of them all meet one another.",
        {
            "source": "example",
            "example": "les-miserables",
            "methods": ("auto", "nogeo"),
            "trace_method": "auto",
        },
    ),
}


def current_preset(settings: Settings) -> str | None:
    """Return the title of the preset whose graph the settings ask for, or None."""
    keys = (
        ("source", *MODEL_KEYS)
        if settings.source == "sampled"
        else ("source", "example", "threshold")
    )
    defaults = settings.fields()
    for title, preset in PRESETS.items():
        if all(
            getattr(settings, key) == preset.settings.get(key, defaults[key].default)
            for key in keys
        ):
            return title
    return None
