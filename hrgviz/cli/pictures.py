"""Define the options of a picture, and say which of them apply to a file."""

import argparse
from argparse import Namespace
from typing import Any

from hrgviz.cli.flags import given_options, number, refuse_options
from hrgviz.errors import InputError

# Copies of the plots' lists, since importing those would slow down --help. A test compares them.
PROJECTIONS = ("poincare", "native")
THEMES = ("light", "dark")

_FIGURES = (".svg", ".pdf", ".png")
_SHOWING = ("projection", "labels", "color")
_SIZING = ("inches", "dpi", "font_size")
_LABELS = {"all": True, "none": None}  # as `hrgviz.write` spells them


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    """Add the group of options that style the pictures among the output files."""
    add = parser.add_argument_group("options of a picture, with -o").add_argument
    add(
        "--projection",
        choices=PROJECTIONS,
        help="how the hyperbolic plane is drawn (default: poincare in a figure)",
    )
    add("--theme", choices=THEMES, help="the colours of the picture (default: light)")
    add(
        "--labels",
        metavar="WHICH",
        help="the vertices to name: auto, all, none, or in solve clique; or the attribute that "
        "holds their names (default: auto)",
    )
    add(
        "--color",
        metavar="ATTRIBUTE",
        help="colour the vertices by this attribute, or by their degree (default: all alike)",
    )
    add(
        "--inches",
        type=_inches,
        metavar="W[xH]",
        help="the width of a figure, such as 3.4, or its width and height, such as 7x3 "
        "(default: 8.33 wide)",
    )
    add("--dpi", type=number, help="the pixels to the inch of a figure (default: 192)")
    add(
        "--font-size",
        type=number,
        metavar="POINTS",
        help="the size of a figure's text, with which its marks scale (default: 9.75)",
    )
    add(
        "--no-answers",
        action="store_true",
        help="make the .html file of --output a handout, with exercises on the graph and no answer "
        "(default: a page that shows the maximum clique)",
    )


def _inches(text: str) -> float | tuple[float, ...]:
    """Parse a width such as 3.4, or a width and a height such as 7x3."""
    try:
        sides = tuple(map(float, text.lower().split("x", 1)))
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"must be a width such as 3.4, or a width and a height such as 7x3, not {text!r}"
        ) from None
    return sides if len(sides) == 2 else sides[0]


def check_picture_options(options: Namespace) -> None:
    """Raise InputError if an option of a picture is invalid, or applies to no output file."""
    has_page = any(name.lower().endswith(".html") for name in options.output)
    if options.no_answers and not has_page:
        raise InputError(
            "--no-answers makes a handout, so it needs -o with a name that ends in .html"
        )
    if not any(name.lower().endswith(_FIGURES) for name in options.output):
        figure = "so it needs -o with a name that ends in .svg, .pdf or .png"
        refuse_options(options, _SIZING, f"a figure, {figure}")
        if options.no_answers:
            refuse_options(options, _SHOWING, f"a picture other than a handout, {figure}")
        if not has_page:
            picture = "a picture, so it needs -o with a name that ends in .svg, .pdf, .png or .html"
            refuse_options(options, ("theme", *_SHOWING), picture)
    if sizes := given_options(options, *_SIZING):
        from hrgviz.plots.static.printing import Printing

        Printing.checked(**sizes)


def picture_arguments(options: Namespace, name: str) -> dict[str, Any]:
    """Return the arguments of `hrgviz.write` that the options give for the file of this name."""
    if name.lower().endswith(_FIGURES):
        arguments = given_options(options, "theme", *_SHOWING, *_SIZING)
    elif not name.lower().endswith(".html"):
        return {}
    elif options.no_answers:
        return {"answers": False, **given_options(options, "theme")}
    else:
        arguments = given_options(options, "theme", *_SHOWING)
    if arguments.get("labels") in _LABELS:
        arguments["labels"] = _LABELS[arguments["labels"]]
    return arguments
