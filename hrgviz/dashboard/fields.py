"""Parameters that raise InputError for a bad value, and have a text form for URLs and boxes."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import param

from hrgviz.errors import InputError, require_choice, require_integer, require_number
from hrgviz.utils.limits import MAX_RADIUS


class Field(param.Parameter):
    """A parameter whose values pass through `check` on every assignment."""

    if TYPE_CHECKING:

        def __get__(self, owner: Any, kind: Any = None) -> Any: ...

    def __set__(self, owner: Any, value: Any) -> None:
        super().__set__(owner, self.check(value))

    def check(self, value: Any) -> Any:
        """The value in its normal form, or an InputError that names the allowed ones."""
        raise NotImplementedError

    def parse(self, text: str) -> Any:
        """The checked value of a text."""
        return self.check(text)

    def format(self, value: Any) -> str:
        """The text that `parse` turns back into `value`."""
        return str(value)


class Number(Field):
    """A number between two bounds."""

    __slots__ = ["bounds"]

    def __init__(self, default: Any, bounds: tuple[Any, Any], doc: str) -> None:
        super().__init__(default, doc=doc)
        self.bounds = bounds

    def check(self, value: Any) -> Any:
        return require_number(self.name, value, *self.bounds)

    def parse(self, text: str) -> Any:
        return self.check(_number(text))

    def format(self, value: Any) -> str:
        return repr(value).removesuffix(".0")


class Whole(Number):
    """An integer between two bounds; also None, if that is its default."""

    def check(self, value: Any) -> int | None:
        if value is None and self.default is None:
            return None
        return require_integer(self.name, value, *self.bounds)


class Flag(Field):
    """True or False."""

    def check(self, value: Any) -> bool:
        if not isinstance(value, bool):
            raise InputError(f"{self.name} must be true or false, not {str(value)[:30]!r}")
        return value

    def parse(self, text: str) -> bool:
        return self.check(
            {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
        )

    def format(self, value: bool) -> str:
        return str(value).lower()


class Choice(Field):
    """One of some names; also None, if that is its default."""

    __slots__ = ["choices"]

    def __init__(self, default: Any, choices: Sequence[str], doc: str) -> None:
        super().__init__(default, doc=doc)
        self.choices = tuple(choices)

    def check(self, value: Any) -> Any:
        if value is None and self.default is None:
            return None
        return require_choice(self.name, value, self.choices)


class Choices(Choice):
    """Any of some names, kept as a tuple in their given order."""

    def check(self, value: Any) -> tuple[str, ...]:
        if isinstance(value, str):
            value = [name for name in value.split(",") if name]
        names = value if isinstance(value, list | tuple | set) else [value]
        chosen = {require_choice(self.name, name, self.choices) for name in names}
        return tuple(name for name in self.choices if name in chosen)

    def format(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


class Numbers(Field):
    """A tuple with a number for each of `parts`, which has their bounds by name; or None."""

    parts: ClassVar[dict[str, tuple[float, float]]]

    def check(self, value: Any) -> tuple[float, ...] | None:
        if value is None:
            return None
        if isinstance(value, str):
            value = [_number(part) for part in value.split(",")]
        if not isinstance(value, tuple | list) or len(value) != len(self.parts):
            raise InputError(f"{self.name} must be the numbers {', '.join(self.parts)}")
        parts = zip(self.parts.items(), value, strict=True)
        return tuple(
            require_number(f"{part} of {self.name}", v, *ends) for (part, ends), v in parts
        )

    def format(self, value: tuple[float, ...]) -> str:
        return ",".join(map(repr, value))


class Zoom(Numbers):
    """The square in view, by its middle and its side."""

    parts: ClassVar = {"x": (-100, 100), "y": (-100, 100), "side": (1e-10, 10)}


class Point(Numbers):
    """A point of the hyperbolic plane."""

    parts: ClassVar = {"r": (0, MAX_RADIUS), "φ": (-1000, 1000)}


def _number(text: str) -> float | str:
    """The number that a person typed, as in 1e6 or 1,000,000; else the text, for the message."""
    digits = text.strip()
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+", digits):
        digits = re.sub("[, ]", "", digits)
    try:
        return int(digits) if digits.isdecimal() else float(digits)
    except ValueError:
        return text
