"""Choose the font of a text, measure the text, and wrap it to a width."""

import re
from typing import Any

import matplotlib
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from hrgviz.plots.static.drawing_process import warn_caller
from hrgviz.plots.static.fonts import missing_letters
from hrgviz.plots.static.panels import FontSize
from hrgviz.plots.static.printing import POINT, USUAL_FONT_SIZE
from hrgviz.plots.static.texts import USUAL_FONT, Mathematics

# A word with the spaces after it. A formula is never broken.
_WORD = re.compile(r"[^ ]+ *| +")
_WORD_WITH_FORMULAS = re.compile(r"(?:\\.|\$(?:\\.|[^$\\])*\$|[^ ])+ *| +")


def screen_point() -> float:
    """Return the points that a screen point takes, since lengths keep their proportion to text."""
    return POINT * matplotlib.rcParams["font.size"] / USUAL_FONT_SIZE


def font(setting: Any, size: FontSize | None = None, factor: float = 1) -> FontProperties:
    """Return the font of a size, or else of the size that a setting in `rcParams` has."""
    if size is None:
        points = FontProperties(size=matplotlib.rcParams[setting]).get_size_in_points()
    else:
        points = size.value * (1 if size.is_fixed else matplotlib.rcParams["font.size"])
    # The user's font may lack the Greek letters and the raised digits of a chart.
    families = list(dict.fromkeys([*matplotlib.rcParams["font.family"], USUAL_FONT]))
    return FontProperties(family=families, size=factor * points)


def checked(text: str) -> str:
    """Return a text as it is, or as plain text with a warning if its mathematics is not valid."""
    if not isinstance(text, Mathematics) or _is_valid(text):
        return text
    warn_caller(
        f"The figure cannot show the mathematics in {text.as_plain_text()!r}, so it is printed as "
        "it is. Only matplotlib's part of TeX is known."
    )
    return text.as_plain_text()


def _is_valid(text: Mathematics) -> bool:
    """Return whether matplotlib can parse a text's formulas, and has all of their letters."""
    try:
        return not missing_letters(text.formulas()) and width_of(text, FontProperties()) >= 0
    except (ValueError, RecursionError):
        return False


def reading_of(text: str) -> dict[str, Any]:
    """Return the properties under which matplotlib takes only `Mathematics` for mathematics."""
    return {"parse_math": isinstance(text, Mathematics), "usetex": False}


def width_of(text: str, in_font: FontProperties) -> float:
    """Return the width of a text's longest line, in points."""
    widths = [0.0]
    for line in filter(None, text.split("\n")):
        is_math = isinstance(text, Mathematics) and line.count("$") > line.count(r"\$")
        widths.append(text_to_path.get_text_width_height_descent(line, in_font, is_math)[0])
    return max(widths)


def wrapped(text: str, in_font: FontProperties, width: float) -> str:
    """Return a text of the same kind, in lines of at most this many points as far as can be."""
    kind = type(text) if isinstance(text, Mathematics) else str

    def fits(line: str) -> bool:
        return width_of(kind(line.rstrip(" ")), in_font) <= width

    lines = []
    for paragraph in text.split("\n"):
        lines.append("")
        words = (_WORD_WITH_FORMULAS if kind is Mathematics else _WORD).findall(paragraph)
        for word in [paragraph] if fits(paragraph) else words:
            for piece in word if kind is str and not fits(word) else [word]:
                if lines[-1] and not fits(lines[-1] + piece):
                    lines.append("")
                lines[-1] += piece
    return kind("\n".join(line.rstrip(" ") for line in lines))
