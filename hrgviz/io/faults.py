"""Errors that know their place in a file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hrgviz.errors import InputError

FilePath = str | os.PathLike[str]


class Fault(InputError):
    """What is wrong at a byte offset of the document being read."""

    def __init__(self, cause: str, offset: int | None = None) -> None:
        super().__init__(cause)
        self.offset = offset


@contextmanager
def located(offset: int) -> Iterator[None]:
    """Give the errors of the block this place."""
    try:
        yield
    except InputError as error:
        raise Fault(str(error), offset) from None


def shown(text: object, limit: int = 40) -> str:
    """A short quotation of a file's text, on one line and without control characters."""
    text = text.decode(errors="replace") if isinstance(text, bytes) else str(text)
    return repr(text if len(text) <= limit else text[: limit - 1] + "…")


def base_name(path: str) -> str:
    """How messages name a file: a server's folders are not its visitors' business."""
    return "".join(c if c.isprintable() else "?" for c in Path(path).name or path)


def checked_path(name: str, value: object) -> Path:
    """`value` as a path, with ~ expanded."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be the path of a file, not {type(value).__name__}")
    text = os.fsdecode(value)
    if not text or "\0" in text:
        raise InputError(f"{name} must be the path of a file, not {shown(text)}")
    return Path(os.path.expanduser(text))
