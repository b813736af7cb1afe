"""Find installed fonts for the letters that a saved figure's usual font lacks.

This runs in the drawing process, whose list of fonts is its own.
"""

import contextlib
import functools
import itertools
import os
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_OWN_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_REGULAR = ("Regular", "Book", "Roman", "Normal")
_numbers = itertools.count(1)


class Fallback(NamedTuple):
    """A `Fallback` is a font that has some of the missing letters.

    `alias` is a name that matplotlib resolves to this very file. Its cache may hold the true
    `family` for a file that is gone.
    """

    family: str
    alias: str
    letters: set[str]


class _Font(NamedTuple):
    """A `_Font` holds what is needed to choose a font file."""

    path: str
    family: str
    is_regular: bool


def missing_letters(texts: Iterable[str]) -> set[str]:
    """Return the visible letters of the texts that the usual font lacks."""
    letters = {letter for text in texts for letter in text if letter > "~"}
    absent = letters - _letters_in(str(_OWN_FONTS / "DejaVuSans.ttf"), letters)
    return {
        letter
        for letter in absent
        if unicodedata.category(letter) != "Cf"
        and not unicodedata.name(letter, "").startswith("VARIATION SELECTOR")
    }


@contextlib.contextmanager
def fallback_fonts(
    texts: list[str], added_files: Iterable[str], folder: str
) -> Iterator[tuple[list[Fallback], set[str]]]:
    """Yield fonts for the texts' missing letters, and the letters that no font has.

    matplotlib knows the fonts only meanwhile. `added_files` are tried besides the system's fonts,
    and `folder` gets those that are converted.
    """
    known, letters = font_manager.fontManager.ttflist, missing_letters(texts)
    fallbacks, entries = [], []
    for font in _installed(added_files) if letters else ():
        # A damaged font can raise anything, in FreeType or in fontTools. The next one may serve.
        with contextlib.suppress(Exception):
            if found := _letters_in(font.path, letters):
                alias = f"hrgviz-font-{next(_numbers)}-"
                path = _as_truetype(font.path, "".join(texts), os.path.join(folder, f"{alias}.ttf"))
                entries.append(font_manager.FontEntry(fname=path, name=alias, size="scalable"))
                fallbacks.append(Fallback(font.family, alias, found))
                letters = letters - found
        if not letters:
            break
    font_manager.fontManager.ttflist = [*known, *entries]
    try:
        yield fallbacks, letters
    finally:
        font_manager.fontManager.ttflist = known


def _installed(added_files: Iterable[str]) -> list[_Font]:
    """Return the fonts that are installed now: the regular first, and of those the sans-serif."""
    paths = {*font_manager.findSystemFonts(), *added_files, *map(str, _OWN_FONTS.glob("STIXG*"))}
    fonts = []
    for path in paths:
        with contextlib.suppress(OSError, RuntimeError, ValueError):  # gone, or not a font
            fonts.append(_described(path, os.stat(path).st_mtime_ns))
    usable = (font for font in fonts if "Last Resort" not in font.family)
    return sorted(usable, key=lambda font: (not font.is_regular, "Sans" not in font.family, font))


@functools.cache
def _described(path: str, _modified: int) -> _Font:
    """Return the description of a font file, or raise `ValueError` if it has only bitmaps."""
    font = FT2Font(path)
    if not font.scalable:
        raise ValueError(f"{path} has no outlines")
    return _Font(path, font.family_name, font.style_name in _REGULAR)


def _letters_in(path: str, letters: set[str]) -> set[str]:
    """Return those of the letters that a font file has."""
    font = FT2Font(path)
    return {letter for letter in letters if font.get_char_index(ord(letter))}


def _as_truetype(path: str, letters: str, converted: str) -> str:
    """Return the path of a TrueType font with the letters: `path` itself, or else `converted`.

    matplotlib embeds any font in a PDF as if it were TrueType, which breaks the file if its
    outlines are CFF. So the letters' cubic curves are turned into quadratic ones.
    """
    from fontTools import subset
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.cu2quPen import Cu2QuPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen
    from fontTools.ttLib import TTFont

    with TTFont(path, fontNumber=0) as font:
        if "glyf" in font:
            return path
        subsetter = subset.Subsetter(subset.Options(notdef_outline=True))
        subsetter.populate(text=letters)
        subsetter.subset(font)
        outlines, glyphs = font.getGlyphSet(), {}
        for name in font.getGlyphOrder():
            pen = TTGlyphPen(None)
            outlines[name].draw(Cu2QuPen(pen, max_err=1, reverse_direction=True))
            glyphs[name] = pen.glyph()
        for table in {"CFF ", "CFF2", "VORG"} & set(font.keys()):
            del font[table]
        font.sfntVersion = "\0\1\0\0"
        builder = FontBuilder(font=font)
        builder.isTTF = True
        builder.setupGlyf(glyphs)
        builder.setupMaxp()
        builder.setupPost()
        font.save(converted)
    return converted
