"""What a stage returns when its value takes time, and what such work returns when it pauses."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

from hrgviz.dashboard.engine.queues import Queue

Value = TypeVar("Value")


@dataclass(frozen=True)
class Partial(Generic[Value]):
    """The value so far of work that was cancelled, or that gives other jobs a turn.

    Stages read it like a finished value. When the work goes on, its function is called again with
    this value as the keyword argument `so_far`.
    """

    value: Value


@dataclass(frozen=True)
class Work(Generic[Value]):
    """A call of a plain function, which gives a stage's value.

    The function and its arguments are the work's key. So the arguments must be hashable, and the
    function must read nothing else that can change.

    Attributes:
        queue: Where the call waits for a worker. Without one it is made at once, and only kept.
        activity: What the status line calls the work, such as "Sampling".
        product: What is missing if the work is cancelled, such as "the graph". Work without a
            product only draws what is known already, and Cancel does not stop it.
        is_urgent: The work goes ahead of other work in its queue.
        is_held: The work does not begin yet. Work that has begun goes on.
        is_brief: The work is let finish when its inputs change, and is done for outdated inputs
            too. Without that, a steady drag of a slider would show no picture at all.
        delays_page: The page takes new values only once this work has ended, or a moment has
            passed. So a headline and its picture arrive together.
    """

    function: Callable[..., Value | Partial[Value]]
    arguments: tuple[Hashable, ...]
    queue: Queue | None = None
    activity: str = "Drawing"
    product: str | None = None
    is_urgent: bool = False
    is_held: bool = False
    is_brief: bool = False
    delays_page: bool = False

    @property
    def key(self) -> Hashable:
        return self.function, self.arguments
