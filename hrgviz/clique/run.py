"""One run of a method: what it knows so far, and the supervision that can stop it at any time.

The method runs on a thread of its own, whose compiled code polls a stop signal. The calling thread
stays in Python, where Ctrl-C can reach it, and watches the time limit and the cancellation.
"""

import contextvars
import math
import threading
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numba
import numpy as np

from hrgviz.clique.phase_clock import (
    COMPILING,
    OTHER,
    current_phase,
    enter_phase,
    get_progress,
    halt,
    is_halted,
    seconds_by_phase,
    set_progress,
    start_clock,
)
from hrgviz.clique.recording import Recorder
from hrgviz.clique.result import Result, fingerprint
from hrgviz.graph import Graph, labels_of
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import is_cancelled, report
from hrgviz.utils.threads import map_chunks, spans, thread_count

Output = TypeVar("Output")

_POLL_SECONDS = 0.05
# A sort or a compilation cannot poll. After this long its thread is left to end by itself.
_GRACE_SECONDS = 0.3
_SLOTS_PER_THREAD = 2**19  # a pass over fewer ends before another thread is of help


class _Halted(Exception):
    """Unwinds the method's thread after the stop signal."""


class Run:
    """The state of a run. Its clique and bound are valid at every moment."""

    def __init__(self, graph: Graph, method: str) -> None:
        self.clock = start_clock()
        self.graph, self.method = graph, method
        self.recorder: Recorder | None = None
        self.best: Int32s = np.arange(min(graph.n, 1), dtype=np.int32)
        self.initial_clique: Int32s = np.empty(0, np.int32)
        self.kernel: Int32s = np.empty(0, np.int32)
        # A clique of k vertices has k(k − 1)/2 edges.
        self.upper_bound = min(graph.n, (1 + math.isqrt(1 + 8 * graph.m)) // 2)
        self.left_vertices = self.left_edges = 0
        self._activity = ("Searching for the maximum clique", 0)
        self._finished = False

    @cached_property
    def degrees(self) -> Int32s:
        """Not the graph's own, which it keeps: a run's time must not depend on earlier runs."""
        return self.graph.indptr[1:] - self.graph.indptr[:-1]

    def begin(self, phase: int, activity: str, items: int = 0) -> None:
        """Enter a phase, in which compiled code counts its progress up to `items`."""
        enter_phase(self.clock, phase)
        set_progress(self.clock, 0)
        self._activity = (activity, items)

    def call(self, function: Callable[..., Output], *arguments: Any) -> Output:
        """Call a compiled function with the clock as its last argument. Compiling is not timed."""
        self._load(function, arguments)
        return function(*arguments, self.clock)

    def complete(self, function: Callable[..., Output], *arguments: Any) -> Output:
        """Like `call`, for a function whose output is of no use if it was halted."""
        output = self.call(function, *arguments)
        self.check()
        return output

    def complete_in_spans(
        self, function: Callable[..., None], count: int, slots: int, *arguments: Any
    ) -> None:
        """Complete a function on spans of range(count): side by side, if they hold many `slots`."""
        threads = min(thread_count(), slots // _SLOTS_PER_THREAD)
        size = math.ceil(count / (4 * threads)) if threads > 1 else max(count, 1)
        self._load(function, (0, count, *arguments))
        map_chunks(lambda span: self.complete(function, *span, *arguments), spans(count, size))

    def _load(self, function: Any, arguments: Sequence[Any]) -> None:
        self.check()
        if not numba.config.DISABLE_JIT and not function.overloads:
            phase = current_phase(self.clock)
            enter_phase(self.clock, COMPILING)
            function.compile(tuple(map(numba.typeof, (*arguments, self.clock))))
            enter_phase(self.clock, phase)

    def check(self) -> None:
        """End the method here if it has been told to stop."""
        if is_halted(self.clock):
            raise _Halted

    def tighten_bound(self, bound: int) -> None:
        """Note that a clique that beats the best one has at most `bound` vertices."""
        self.upper_bound = min(self.upper_bound, max(bound, len(self.best)))

    def supervise(
        self, work: Callable[["Run"], None], time_limit: float, cancel: threading.Event | None
    ) -> Result:
        """Run `work` until it ends or must stop."""
        done = threading.Event()
        failures: list[BaseException] = []

        def guarded() -> None:
            try:
                work(self)
                self._finished = True
            except _Halted:
                pass
            except BaseException as failure:
                failures.append(failure)
            finally:
                enter_phase(self.clock, OTHER)
                done.set()

        def cancelled() -> bool:
            return is_cancelled() or (cancel is not None and cancel.is_set())

        def seconds_left() -> float:
            return 0.0 if cancelled() else time_limit - sum(seconds_by_phase(self.clock).values())

        context = contextvars.copy_context()  # with the caller's limit on threads
        thread = threading.Thread(
            target=context.run, args=(guarded,), name="hrgviz-clique", daemon=False
        )
        try:
            try:
                self._report()
                if seconds_left() > 0:
                    thread.start()
                while (left := seconds_left()) > 0 and not done.wait(min(left, _POLL_SECONDS)):
                    self._report()
            finally:
                halt(self.clock)
                if thread.ident is not None:
                    done.wait(_GRACE_SECONDS)
        except KeyboardInterrupt as interrupt:
            interrupt.result = self._result("interrupted")  # type: ignore[attr-defined]
            raise
        if failures:
            raise failures.pop()
        return self._result("cancelled" if cancelled() else "time limit")

    def _report(self) -> None:
        activity, items = self._activity
        if current_phase(self.clock) == COMPILING:
            report("Compiling the clique solver (first use only)")
        else:
            report(activity, min(get_progress(self.clock) / items, 1.0) if items else None)

    def _result(self, why_stopped: str) -> Result:
        finished = self._finished
        exact = finished and not self.left_edges
        clique = np.sort(self.best)
        return Result(
            clique=clique,
            _labels=labels_of(self.graph, clique),
            _fingerprint=fingerprint(self.graph),
            _notes=self.graph.notes,
            initial_clique=np.sort(self.initial_clique),
            kernel=self.kernel,
            exact=exact,
            upper_bound=len(self.best) if exact else self.upper_bound,
            method=self.method,
            left_vertices=self.left_vertices,
            left_edges=self.left_edges,
            stopped=None if finished else why_stopped,
            timings=seconds_by_phase(self.clock),
        )
