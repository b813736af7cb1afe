"""Make users' names and categories fit for a picture: on one line, short, and told apart."""

import itertools
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from hrgviz.errors import CONTROL_CHARACTER, quoted, shortened, text_of

LONGEST = 40  # a name of more letters is cut short


def value_text(value: Any) -> str:
    """Format a value for the reader: a float as a whole number if it is one, or to six digits."""
    if isinstance(value, float | np.floating):
        return f"{value:.0f}" if float(value).is_integer() else f"{value:.6g}"
    return text_of(value)


def one_line(text: str, longest: int = LONGEST) -> str:
    """Return a text with spaces for its control characters, and cut short if it is long."""
    return shortened(CONTROL_CHARACTER.sub(" ", text[: longest + 1]), longest)


def distinct_entries(values: Sequence[Any], longest: int = LONGEST) -> list[str]:
    """Return a legend entry for each of these values, such that no two look alike.

    Long texts that start alike show the part in which they differ. Where that is not enough, as
    for 1 and "1", strings are quoted, with their control characters spelled out.
    """
    texts = list(map(value_text, values))
    entries = [one_line(text, longest) for text in texts]
    for group in _look_alikes(entries):
        spelled = [CONTROL_CHARACTER.sub(" ", texts[at]) for at in group]
        if _look_alikes(spelled):
            spelled = [
                quoted(texts[at]) if isinstance(values[at], str) else text
                for at, text in zip(group, spelled, strict=True)
            ]
        for at, text in zip(group, spelled, strict=True):
            entries[at] = _shortened_among(text, spelled, longest)
    distinct: list[str] = []
    for entry in entries:
        distinct.append(entry_beside(entry if entry.strip() else quoted(entry), distinct))
    return distinct


def entry_beside(entry: str, taken: Collection[str], qualifier: str = "") -> str:
    """Return the entry, with the qualifier or a number in brackets if it looks like a taken one."""
    looks = set(map(_look, taken))
    qualified = [f"{entry} ({qualifier})"] if qualifier else []
    numbered = (f"{entry} ({number})" for number in itertools.count(2))
    candidates = itertools.chain([entry], qualified, numbered)
    return next(each for each in candidates if _look(each) not in looks)


def _look(text: str) -> str:
    """Return a text without what a reader cannot see: extra spaces, and how accents are encoded."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def _look_alikes(texts: Sequence[str]) -> list[list[int]]:
    """Return the positions of each group of two or more texts that look alike."""
    groups = defaultdict(list)
    for at, text in enumerate(texts):
        groups[_look(text)].append(at)
    return [group for group in groups.values() if len(group) > 1]


def _shared_start(first: str, second: str) -> int:
    """Return the number of letters with which both texts start."""
    differences = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def _shortened_among(text: str, texts: Sequence[str], longest: int) -> str:
    """Cut a long text to its start, and the part where it departs from the most similar other."""
    if len(text) <= longest:
        return text
    shared = max((_shared_start(text, other) for other in texts if other != text), default=0)
    head = longest // 2
    tail = longest - head - 1
    start = max(min(shared - tail // 2, len(text) - tail), head)
    return f"{text[:head]}…{shortened(text[start:], tail)}"
