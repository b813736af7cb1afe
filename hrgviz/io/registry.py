"""Describe a file format, and find all the formats that the package has.

Detection, the page's menu, help texts and the choice of a writer all derive from `formats()`.
"""

import functools
import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from hrgviz.errors import require_choice
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.plan import Plan
from hrgviz.io.text_output import Chunks, Export

ANY_TABLE = "csv"  # `format="csv"` says that the file is a table, but not how to read that table

Test = Callable[[Document], object]


@dataclass(frozen=True)
class Format:
    """A `Format` says how one file format is detected, read and written.

    A module of `hrgviz.io.formats` declares one as its `FORMAT`. Each reading of a table (edge
    list, matrix, adjacency lists and so on) is a format of its own.

    Attributes
    ----------
    name, aliases
        What `format=` calls it.
    title
        What menus and messages call it.
    suffixes
        The extensions of its files.
    signature
        Tells whether a text is unmistakably in this format.
    binary_signature
        Tells the same of a file's raw bytes, which are then not decoded as text.
    resembles
        Tells whether a text that matched no signature is probably in this format. If this is None,
        the file's extension decides.
    unpack
        For a container such as a workbook, returns a plan whose document is the text of the table
        inside it.
    sniff
        Completes a plan. For a reading of a table, it returns None if the table does not fit,
        unless the plan already names this format: then it must return a plan or raise an error.
    table_rank
        Is set only for a reading of a table. The readings are tried from the lowest rank up.
    has_weight_choice
        Whether `weight=` can name a column or an attribute of the edges.
    read
        Returns the graph of a plan.
    write, written_suffixes
        The function that yields a file's bytes, and the extensions that select it.
    writes_weights
        Whether the written file can hold the edges' weights.
    """

    name: str
    title: str
    suffixes: tuple[str, ...] = ()
    signature: Test | None = None
    read: Callable[[Plan], Graph] | None = None
    write: Callable[[Export], Chunks] | None = None
    written_suffixes: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    binary_signature: Test | None = None
    resembles: Test | None = None
    unpack: Callable[[Plan], Plan] | None = None
    sniff: Callable[[Plan], Plan | None] | None = None
    table_rank: int | None = None
    has_weight_choice: bool = False
    writes_weights: bool = False

    @property
    def is_table(self) -> bool:
        """Return whether this format is a reading of a table, be it text or inside a container."""
        return self.table_rank is not None


@functools.cache
def formats() -> Mapping[str, Format]:
    """Return all formats by their names: the readings of a table first, and then the others."""
    package = importlib.import_module("hrgviz.io.formats")
    names = (module.name for module in pkgutil.iter_modules(package.__path__))
    modules = (importlib.import_module(f"{package.__name__}.{name}") for name in names)
    found = [module.FORMAT for module in modules if hasattr(module, "FORMAT")]
    return {each.name: each for each in sorted(found, key=_listing_order)}


def _listing_order(format: Format) -> tuple[int, str]:
    """Return the sort key: readings of a table by descending rank, and then the others by name."""
    if format.table_rank is None:
        return 0, format.name
    return -1 - format.table_rank, format.name


def format_names() -> list[str]:
    """Return every name that `format=` takes."""
    readable = (each for each in formats().values() if each.read or each.unpack)
    return [*(name for each in readable for name in (each.name, *each.aliases)), ANY_TABLE]


def format_named(name: object) -> Format | None:
    """Return the format with this name or alias, or None for None and for "csv" (any table)."""
    if name is None or require_choice("format", name, format_names()) == ANY_TABLE:
        return None
    return next(each for each in formats().values() if name in (each.name, *each.aliases))


def writers() -> dict[str, Format]:
    """Return the formats that can be written, by the extensions that select them."""
    return {suffix: each for each in formats().values() for suffix in each.written_suffixes}
