"""Settings that each make one point in a lecture. The tests check every claim in the captions."""

from typing import Any, NamedTuple

from hrgviz.dashboard.settings import MODEL_KEYS, Settings


class Preset(NamedTuple):
    caption: str
    settings: dict[str, Any]

    def apply(self, settings: Settings) -> None:
        """Set the preset's graph on an uncluttered page; the theme and the view stay."""
        defaults = {key: field.default for key, field in settings.fields().items()}
        kept = {"theme": settings.theme, "view": settings.view}
        settings.param.update(defaults | kept | self.settings)


PRESETS: dict[str, Preset] = {}


def current_preset(settings: Settings) -> str | None:
    """The title of the preset whose graph is shown, if any."""
    keys = ("source", *MODEL_KEYS) if settings.source == "sampled" else ("source", "example")
    defaults = settings.fields()
    for title, preset in PRESETS.items():
        if all(getattr(settings, key) == preset.settings.get(key, defaults[key].default) for key in keys):
            return title
    return None
