"""Write and parse the line in which hrgviz's own files state their format version, counts and R."""

import re
from typing import NamedTuple

from hrgviz.io.parse_error import ParseError
from hrgviz.utils.text import excerpt

# A file gets the lowest version that can express it. A new key needs no new version, since readers
# skip the keys that they do not know.
FORMAT_VERSION = 1
# An edge list in which names that begin like a spreadsheet's formula have a leading apostrophe.
GUARDED_VERSION = 2
# An edge list or a table in which a text such as `a;=6` also has apostrophes after its separators.
SEPARATORS_GUARDED_VERSION = 3
# GraphML, GEXF or an edge list whose edges have weights. Such an edge list has the apostrophes of
# version 3.
WEIGHTED_VERSION = 4


class VersionLine(NamedTuple):
    """A `VersionLine` holds the facts of a line like `hrgviz format=1 labels=integer n=3 m=2`.

    Attributes
    ----------
    text_labels
        Whether the labels are text, even if they look like integers; written as `labels=text`.
    n, m
        The numbers of vertices and edges, if the file states them.
    R
        The radius of the disk, if the graph has coordinates.
    version
        The version of the format; written as `format=`.
    is_inferred
        Whether the coordinates came from `embed`; written as `coordinates=inferred`.
    repeats_radius
        Whether the attribute `radius` is only our copy of r; written as `radius=r`.
    is_inner
        Whether the graph is the inner subgraph of a sample; written as `subgraph=inner`.
    """

    text_labels: bool
    n: int | None = None
    m: int | None = None
    R: float | None = None
    version: int = FORMAT_VERSION
    is_inferred: bool = False
    repeats_radius: bool = False
    is_inner: bool = False

    def __str__(self) -> str:
        labels = "text" if self.text_labels else "integer"
        given = {
            "n": self.n,
            "m": self.m,
            "R": self.R,
            "coordinates": "inferred" if self.is_inferred else None,
            "radius": "r" if self.repeats_radius else None,
            "subgraph": "inner" if self.is_inner else None,
        }
        rest = "".join(f" {key}={value}" for key, value in given.items() if value is not None)
        return f"hrgviz format={self.version} labels={labels}{rest}"


def parse_version_line(text: str, offset: int, newest: int = FORMAT_VERSION) -> VersionLine | None:
    """Parse `text` as a version line, or return None if it is something else.

    Raise a ParseError at `offset` if the line is damaged, or if its version is above `newest`.
    """
    if not re.match(r"\s*hrgviz format=", text.lower()):
        return None
    values = dict(re.findall(r"(\w+)=(\S+)", text.lower()))
    if values.get("format", "") not in map(str, range(FORMAT_VERSION, newest + 1)):
        raise ParseError(
            f"the file is in hrgviz's format {excerpt(values.get('format', ''))}, but this release "
            f"reads it up to format {newest}; upgrade hrgviz",
            offset,
        )
    try:
        n, m = (int(values[key]) if key in values else None for key in "nm")
        R = float(values["r"]) if "r" in values else None
        return VersionLine(
            {"text": True, "integer": False}[values["labels"]],
            n,
            m,
            R,
            int(values["format"]),
            is_inferred=values.get("coordinates") == "inferred",
            repeats_radius=values.get("radius") == "r",
            is_inner=values.get("subgraph") == "inner",
        )
    except (KeyError, ValueError):
        raise ParseError(f"hrgviz's own line is damaged: {excerpt(text, 80)}", offset) from None
