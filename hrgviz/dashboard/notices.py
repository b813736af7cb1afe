"""What the user should be told about bad input and failed work."""

import logging
from collections.abc import Callable, Iterable

_log = logging.getLogger(__name__)


def report_unexpected(activity: str, error: Exception) -> str:
    """Log the traceback for whoever runs the server, and return a notice for the visitor."""
    _log.error("%s failed", activity, exc_info=error)
    return f"{activity} failed unexpectedly ({type(error).__name__})."


class Notices:
    """Posted notices stay until they are dismissed or reset. Standing ones last while they hold."""

    def __init__(self, on_change: Callable[[], None], standing: Callable[[], Iterable[str | None]]):
        self._on_change, self._standing = on_change, standing
        self._posted: list[str] = []
        self._dismissed: set[str] = set()

    def post(self, *messages: str) -> None:
        """Add notices, even ones that were dismissed before."""
        self._posted += messages
        self._dismissed.difference_update(messages)
        self._on_change()

    def reset(self) -> None:
        self._posted, self._dismissed = [], set()

    def dismiss(self) -> None:
        self._dismissed.update(self.messages())
        self._on_change()

    def messages(self) -> list[str]:
        distinct = dict.fromkeys([*self._posted, *self._standing()])
        return [text for text in distinct if text and text not in self._dismissed]
