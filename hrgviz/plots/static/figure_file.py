"""Give every saved figure one style, and turn it into PNG, SVG or PDF in the drawing process."""

import io
import os
import re
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from hrgviz.errors import InputError
from hrgviz.plots.static.drawing_process import in_drawing_process
from hrgviz.plots.static.fonts import Fallback, fallback_fonts, missing_letters
from hrgviz.plots.static.printing import Printing
from hrgviz.plots.static.texts import USUAL_FONT, printable
from hrgviz.utils.limits import require_memory

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a vertex named $x_1$ is that text
    "text.hinting": "no_hinting",  # so that a text is as wide at any resolution
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "hrgviz",
    "path.simplify": False,
}
_NO_DATE = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}, ".png": {}}
_MOST_PIXELS = 2**16 - 1  # of either side, in matplotlib's rasteriser
_USUAL = Printing()


def figure_bytes(draw: Callable[[], Figure], suffix: str, printing: Printing = _USUAL) -> bytes:
    """Return the file of the figure that `draw` makes, whatever style the user has set.

    `draw` is pickled, and called in the drawing process, where the default size of text is that
    of `printing`. It is called twice if its texts need further fonts. It sets the figure's size.
    """
    return _in_process(draw, suffix, printing)


def figure_image(draw: Callable[[], Figure], printing: Printing) -> Image.Image:
    """Return the PNG of `figure_bytes` as an image."""
    png = _in_process(draw, ".png", printing, pil_kwargs={"compress_level": 0})
    return Image.open(io.BytesIO(png)).convert("RGB")


def _in_process(
    draw: Callable[[], Figure], suffix: str, printing: Printing, **options: Any
) -> bytes:
    """Have the drawing process save a figure. It may use the fonts that the user has added."""
    own = matplotlib.get_data_path()
    fonts = [os.path.abspath(font.fname) for font in font_manager.fontManager.ttflist]
    added = [path for path in fonts if not path.startswith(own)]
    return in_drawing_process(partial(_saved, draw, suffix, printing, added, options))


@matplotlib.rc_context()
def _saved(
    draw: Callable[[], Figure],
    suffix: str,
    printing: Printing,
    font_files: list[str],
    options: dict[str, Any],
) -> bytes:
    """Draw a figure and return its file. This changes `rcParams` meanwhile."""
    style: dict[Any, Any] = {
        "font.size": printing.font_size,
        "font.family": [USUAL_FONT, "sans-serif"],
    }
    defaults = {
        name: each for name, each in matplotlib.rcParamsDefault.items() if name != "backend"
    }
    matplotlib.rcParams.update(defaults | _STYLE | style)
    warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
    figure = draw()
    texts = [text.get_text() for text in _texts_of(figure)]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        fallback_fonts(texts, font_files, folder) as (fallbacks, absent),
    ):
        if absent and suffix != ".svg":  # the viewer of an SVG chooses the fonts
            warnings.warn(
                f"No installed font has the letters {''.join(sorted(absent)[:10])!r}, so they are "
                "not shown. Install a font that has them, or save as .svg.",
                stacklevel=1,
            )
        if fallbacks:
            figure = _drawn_with(fallbacks, draw)
        if suffix == ".png":
            _fit_to_pixels(figure, printing.dpi)
        file = io.BytesIO()
        options = options | {"format": suffix[1:], "metadata": _NO_DATE[suffix]}
        figure.savefig(file, dpi=printing.dpi, **options)
    return _with_true_names(file.getvalue(), fallbacks) if suffix == ".svg" else file.getvalue()


def _texts_of(figure: Figure) -> list[Text]:
    """Return the figure's texts, in which control characters have been replaced."""
    texts = figure.findobj(Text)
    for text in texts:
        text.set_text(printable(text.get_text()))
    return texts


def _drawn_with(fallbacks: list[Fallback], draw: Callable[[], Figure]) -> Figure:
    """Draw a figure again with further fonts, by which its texts are then measured."""
    aliases = [font.alias for font in fallbacks]
    matplotlib.rcParams["font.family"] = [USUAL_FONT, *aliases, "sans-serif"]
    figure = draw()
    for text in _texts_of(figure):
        # The words round mathematics are all set in a text's first font.
        if text.get_parse_math() and (letters := missing_letters([text.get_text()])):
            having = [font.alias for font in fallbacks if letters & font.letters]
            text.set_fontfamily([*having, USUAL_FONT])
    return figure


def _with_true_names(svg: bytes, fallbacks: list[Fallback]) -> bytes:
    """Return an SVG that names each fallback font by its family, which a viewer knows."""
    for font in fallbacks:
        svg = svg.replace(font.alias.encode(), re.sub(r"[^\w .-]", "", font.family).encode())
    return svg


def _fit_to_pixels(figure: Figure, dpi: float) -> None:
    """Round the figure's size to whole pixels, and refuse more of them than can be drawn."""
    pixels = (figure.get_size_inches() * dpi).round()
    if pixels.max() > _MOST_PIXELS:
        raise InputError(
            f"a PNG has at most {_MOST_PIXELS:,} pixels a side, not {pixels.max():,.0f}; "
            "lower dpi or inches"
        )
    require_memory("the picture", 8 * pixels.prod())
    figure.set_size_inches((pixels + 1e-6) / dpi)  # matplotlib rounds down
