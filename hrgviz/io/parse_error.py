"""Errors that know their place in a file."""

from collections.abc import Iterator
from contextlib import contextmanager

from hrgviz.errors import InputError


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
