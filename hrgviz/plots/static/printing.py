"""Define `Printing`, which holds the size, resolution and font size of a saved picture."""

from typing import Any, NamedTuple

import numpy as np

from hrgviz.errors import InputError, brief_repr, is_number, require_number

ANIMATIONS = (".gif", ".webp")

DPI = 96  # screen points to the inch
POINT = 72 / DPI  # a screen point, in a printer's points
USUAL_FONT_SIZE = 13 * POINT

_SHORTEST, _LONGEST = 0.5, 200  # inches; no page of a PDF is longer


class Printing(NamedTuple):
    """A `Printing` says how a picture is to be saved. `checked` makes one of a user's arguments.

    Attributes
    ----------
    width, height
        The size of the file in inches. None leaves that side to the picture.
    dpi
        The pixels to the inch of a PNG, and of an image inside an SVG or a PDF.
    font_size
        The size of the text in points.
    """

    width: float | None = None
    height: float | None = None
    dpi: float = 2 * DPI
    font_size: float = USUAL_FONT_SIZE

    @classmethod
    def checked(cls, inches: Any = None, dpi: Any = None, font_size: Any = None) -> "Printing":
        """Return the record for a user's arguments, or raise `InputError`."""
        printing = cls(*_sides(inches))
        if dpi is not None:
            printing = printing._replace(dpi=require_number("dpi", dpi, 10, 2400))
        if font_size is not None:
            printing = printing._replace(font_size=require_number("font_size", font_size, 2, 100))
        return printing

    @property
    def scale(self) -> float:
        """Return the font's size over the usual one. Markers and lines grow by this factor too."""
        return self.font_size / USUAL_FONT_SIZE


def refuse_for_page(inches: Any, dpi: Any, font_size: Any) -> None:
    """Raise `InputError` if any of these is given for a live page, which the browser sizes."""
    options = {"inches": inches, "dpi": dpi, "font_size": font_size}
    if given := [name for name, value in options.items() if value is not None]:
        raise InputError(
            f"an .html page cannot use {' or '.join(given)}, since the browser draws it; "
            "leave that out, or choose .pdf, .svg or .png"
        )


def _sides(inches: Any) -> list[float]:
    """Return the width, or the width and the height, that `inches` gives."""
    if inches is None:
        return []
    sides = inches.tolist() if isinstance(inches, np.ndarray) else inches
    if is_number(sides):
        sides = [sides]
    elif not (isinstance(sides, tuple | list) and len(sides) == 2):
        raise InputError(
            "inches must be a width, such as 3.4, or a width and a height, such as (7, 3), "
            f"not {brief_repr(inches)}"
        )
    return [require_number("inches", side, _SHORTEST, _LONGEST) for side in sides]
