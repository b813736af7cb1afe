"""Define the colours of the plots and of the page, in a light and a dark theme.

The accents follow Okabe and Ito's palette, which is safe for colour-blind readers.
"""

from dataclasses import asdict, dataclass

import numpy as np

from hrgviz.errors import require_choice

FONT = "Segoe UI, Roboto, Helvetica Neue, Helvetica, Arial, sans-serif"

# These colours stand out in both themes. The ramp grows lighter from start to end, so its order can
# be seen without telling hues apart.
GREY = "#8591a5"
_RAMP = np.array([(59, 111, 224), (180, 85, 200), (238, 106, 85), (236, 172, 0)])
# Okabe and Ito's colours, and three more.
CATEGORIES = (
    *("#0072b2", "#e69f00", "#cc79a7", "#009e73", "#56b4e9"),
    *("#d55e00", "#7a4fd1", "#b5b52a", "#8c564b"),
)
# The colours of a user's own sets and paths, which differ from the kernel's and the clique's.
MARKS = ("#d81b8c", "#1f6fff", "#9c6b1f", "#8a3ffc", "#5f9400", "#00a3b8", "#e02020", "#7d8696")


@dataclass(frozen=True)
class Theme:
    """A `Theme` holds the named colours, which the page has as CSS variables `--hrg-<name>`."""

    page: str
    card: str
    border: str
    text: str
    muted: str
    accent: str
    disk: str
    edges: str
    kernel: str
    initial: str
    clique: str
    focus: str
    first_half: str
    second_half: str

    def resolve(self, colour: str) -> str:
        """Return a colour as "#rrggbb", given either that or the name of one of the fields."""
        return colour if colour.startswith("#") else getattr(self, colour)


THEMES = {
    "light": Theme(
        page="#eef1f6",
        card="#ffffff",
        border="#d3d9e3",
        text="#17202e",
        muted="#556176",
        accent="#1f5fbf",
        disk="#f8fafd",
        edges="#2b4676",
        kernel="#00b386",
        initial="#111827",
        clique="#e8590c",
        focus="#a8328a",
        first_half="#0072b2",
        second_half="#c79100",
    ),
    "dark": Theme(
        page="#0b1019",
        card="#141b29",
        border="#2e3a50",
        text="#eef2f8",
        muted="#a5b1c6",
        accent="#79b2ff",
        disk="#0c121d",
        edges="#8fb4ee",
        kernel="#1fd1a1",
        initial="#ffffff",
        clique="#ff922b",
        focus="#f58fdc",
        first_half="#56b4e9",
        second_half="#f0e442",
    ),
}


def theme_named(name: str) -> Theme:
    """Return the theme that a user's `theme` argument names, or raise an InputError."""
    return THEMES[require_choice("theme", name, THEMES)]


def on_ramp(share: float) -> str:
    """Return the colour for a number from 0 to 1, on a ramp from blue to yellow."""
    stops = np.linspace(0, 1, len(_RAMP))
    return "#" + "".join(f"{round(np.interp(share, stops, channel)):02x}" for channel in _RAMP.T)


def css_variables(name: str) -> dict[str, str]:
    """Return the CSS properties that give an element, and all within it, the named theme."""
    colours = asdict(THEMES[name]).items()
    variables = {f"--hrg-{field.replace('_', '-')}": colour for field, colour in colours}
    return variables | {"--hrg-font": FONT, "color-scheme": name}
