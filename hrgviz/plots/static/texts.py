"""Decide which parts of a text are mathematics, and make any text fit to print."""

import re
from collections.abc import Callable

USUAL_FONT = "DejaVu Sans"  # it comes with matplotlib

# These break an SVG, or have no glyph. Joiners and marks of direction belong to a name, and stay.
_UNPRINTABLE = re.compile("[\0-\t\v-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
# HoloViews' $$n$$, or $n$ by Pandoc's rule: no space inside either dollar, and no digit after it.
_FORMULA = re.compile(
    r"(?<!\\)\$\$((?:\\.|[^$\\\n])+)\$\$"
    r"|(?<!\\)\$(?!\s)((?:\\.|[^$\\\n])+)(?<!\s)\$(?!\d)"
)


def printable(text: str) -> str:
    """Return a text with a space for each control character, except for a new line."""
    return _UNPRINTABLE.sub(" ", text)


class Mathematics(str):
    r"""A `Mathematics` is a text in matplotlib's markup, with formulas between dollars.

    In it, `\$` is a dollar. Any other string is printed as it is.
    """

    __slots__ = ()

    def formulas(self) -> list[str]:
        """Return the formulas, without their dollars."""
        return re.split(r"(?<!\\)\$", self)[1::2]

    def as_plain_text(self) -> str:
        """Return the text with its formulas spelled out."""
        return self.replace(r"\$", "$")


def with_formulas(written: str, fill: Callable[[str], str] = str) -> str:
    """Return a text that the user has written, as `Mathematics` if it has a formula.

    `fill` is applied to the words between the formulas. What it adds is never a formula.
    """
    parts = _FORMULA.split(printable(written))  # words, then either kind of formula, and so on
    words = [printable(fill(part)) for part in parts[::3]]
    if len(words) == 1:
        return words[0].replace(r"\$", "$") if r"\$" in written else words[0]
    formulas = [
        f"${double or single}$" for double, single in zip(parts[1::3], parts[2::3], strict=True)
    ]
    escaped = (re.sub(r"\\?\$", r"\\$", each) for each in words)
    return Mathematics("".join(map(str.__add__, escaped, [*formulas, ""])))


def stripped(text: str) -> str:
    """Return a text of the same kind, without spaces and new lines at its ends."""
    return type(text)(text.strip(" \n"))
