"""The definitions of terms, symbols, methods and phases, for the page, the plots and the manual."""

import tomllib
from pathlib import Path
from typing import NamedTuple


class Term(NamedTuple):
    """An entry of glossary.toml. A method or a phase has its identifier as its `key`."""

    section: str
    key: str
    name: str
    definition: str

    @property
    def label(self) -> str:
        """The name; for a method or a phase, with its identifier beside it."""
        return f"{self.name} ({self.key})" if self.section in ("Methods", "Phases") else self.name


GLOSSARY = {
    key: Term(section, key, name, definition)
    for section, entries in tomllib.loads(
        Path(__file__).with_suffix(".toml").read_text("utf-8")
    ).items()
    for key, (name, definition) in entries.items()
}
DEFINITIONS = {term.label: term.definition for term in GLOSSARY.values()}
