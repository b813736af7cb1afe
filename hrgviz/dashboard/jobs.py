"""Background work, shared by every tab of one server.

Three queues have workers of their own, so a huge graph or a long search never delays a small graph.
The workers bound the work and the memory in use; a page has at most one job of each kind waiting.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable
from typing import Any, Generic, TypeVar

from numba.core import event as numba_event

from hrgviz.dashboard.notices import report_unexpected
from hrgviz.errors import InputError
from hrgviz.utils.progress import Cancelled, Watcher, watching
from hrgviz.utils.threads import thread_count

Value = TypeVar("Value")

MAX_WAITING = 200
_SMALL_GRAPH = 500_000  # vertices plus edges


class Job:
    """One piece of work, with its progress and, once `done`, its value or its failure."""

    def __init__(self, work: Callable[[], Any], activity: str, on_done: Callable[[], None]) -> None:
        self._work: Callable[[], Any] | None = work
        self._on_done = on_done
        self.activity = activity
        self.fraction: float | None = None
        self.cancel = threading.Event()
        self.has_started = self.done = False
        self.value: Any = None
        self.failure: str | None = None

    def run(self) -> None:
        """Do the work on this thread. No failure escapes: it becomes a message for the page."""
        work, self._work, self.has_started = self._work, None, True
        try:
            if work is not None and not self.cancel.is_set():
                with watching(Watcher(self._report, self.cancel)):
                    self.value = work()
        except Cancelled:
            pass
        except InputError as error:
            self.failure = str(error)
        except MemoryError:
            self.failure = "The server ran out of memory. Try a smaller graph."
        except Exception as error:
            self.failure = report_unexpected(self.activity, error)
        del work
        self.done = True
        self._on_done()

    def _report(self, activity: str, fraction: float | None) -> None:
        self.activity, self.fraction = activity, fraction


_NO_JOB = Job(lambda: None, "", lambda: None)
_NO_JOB.done = True


class JobQueue:
    """A queue with its own worker threads. Urgent jobs, which a picture waits for, go first."""

    def __init__(self, workers: int) -> None:
        self._unstarted_workers = workers
        self._urgent: list[Job] = []
        self._later: list[Job] = []
        self._changed = threading.Condition()

    def submit(self, job: Job, urgent: bool) -> None:
        """Queue a job, or fail it at once if the queue is full."""
        with self._changed:
            if len(self._urgent) + len(self._later) >= MAX_WAITING:
                job.failure, job.done = "The server is busy. Try again in a moment.", True
                return
            (self._urgent if urgent else self._later).append(job)
            if self._unstarted_workers:
                self._unstarted_workers -= 1
                threading.Thread(target=self._serve, name="hrgviz-worker", daemon=True).start()
            self._changed.notify()

    def withdraw(self, job: Job) -> None:
        """Cancel a job. One that has not started leaves the queue at once."""
        job.cancel.set()
        with self._changed:
            for waiting in (self._urgent, self._later):
                if job in waiting:
                    waiting.remove(job)
                    job.done = True

    def place(self, job: Job) -> int | None:
        """The job's place in the queue, from 1; None once it runs."""
        with self._changed:
            waiting = self._urgent + self._later
        return waiting.index(job) + 1 if job in waiting else None

    def _serve(self) -> None:
        while True:
            self._take().run()

    def _take(self) -> Job:
        with self._changed:
            self._changed.wait_for(lambda: self._urgent or self._later)
            return (self._urgent or self._later).pop(0)


SMALL = JobQueue(max(2, thread_count()))
LARGE = JobQueue(1)
PATIENT = JobQueue(2)  # for work that may run for as long as a time limit allows
WARM_UP = JobQueue(1)  # all tabs wait for one compilation, and must not take the others' workers


def queue_for(vertices: float, edges: float) -> JobQueue:
    """The queue for work that takes time in proportion to a graph."""
    return SMALL if vertices + edges <= _SMALL_GRAPH else LARGE


class LatestJob(Generic[Value]):
    """Holds a page's latest job of one kind. Asking with a new key cancels the older job.

    A job stays `busy` until `need` or `collect` sees its end, so that it cannot end between two
    questions and seem to have ended with nothing.
    """

    def __init__(self, on_done: Callable[[], None]) -> None:
        self._on_done, self.queue, self.job = on_done, SMALL, _NO_JOB
        self.key: Hashable = None
        self.busy = False

    def need(
        self,
        key: Hashable,
        queue: JobQueue,
        activity: str,
        work: Callable[[], Value],
        urgent: bool = False,
    ) -> Value | None:
        """The value for `key` if it is there; otherwise make sure that its job was started."""
        if self.job is _NO_JOB or key != self.key:
            self.cancel()
            self.key, self.queue, self.job = key, queue, Job(work, activity, self._on_done)
            queue.submit(self.job, urgent)
        self.collect()
        return self.value

    def collect(self) -> None:
        self.busy = not self.job.done

    def cancel(self) -> None:
        """Stop the job. It is not started again until the key changes."""
        if not self.job.done:
            self.queue.withdraw(self.job)

    def clear(self) -> None:
        """Stop the job and forget its value."""
        self.cancel()
        self.key, self.job, self.busy = None, _NO_JOB, False

    @property
    def value(self) -> Value | None:
        return None if self.busy else self.job.value

    def progress(self) -> str:
        """What the job is doing or waiting for, for the status line."""
        if place := self.queue.place(self.job):
            return f"Waiting: number {place} in the server's queue"
        if _COMPILER.depth:
            return "Compiling for first use, which takes a moment…"
        fraction = self.job.fraction
        return f"{self.job.activity}…" + ("" if fraction is None else f" {fraction:.0%}")


class PageJobs(defaultdict[str, LatestJob[Any]]):
    """A page's latest jobs by kind, made on first use."""

    def first_busy(self) -> LatestJob[Any] | None:
        """The earliest stage that is still at work."""
        return next((latest for latest in self.values() if latest.busy), None)

    def clear_all(self, but: Collection[str] = ()) -> None:
        for kind in self.keys() - but:
            self[kind].clear()


class _CompilerListener(numba_event.Listener):
    """numba compiles under one lock, so a plain counter tells whether it is at work."""

    depth = 0

    def on_start(self, event: Any) -> None:
        self.depth += 1

    def on_end(self, event: Any) -> None:
        self.depth = max(0, self.depth - 1)


_COMPILER = _CompilerListener()
numba_event.register("numba:compile", _COMPILER)
