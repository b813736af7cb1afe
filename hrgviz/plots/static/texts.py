"""Decide which parts of a text are mathematics, and make any text fit to print."""

import re

# These break an SVG, or have no glyph. Joiners and marks of direction belong to a name, and stay.
_UNPRINTABLE = re.compile("[\0-\t\v-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return a text with a space for each control character, except for a new line."""
    return _UNPRINTABLE.sub(" ", text)
