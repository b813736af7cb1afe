"""One worker process that stays, for a server that runs a few tasks at a time."""

import contextlib
import queue

from hrgviz.experiments.executors.local import POLL_SECONDS, WorkerDied
from hrgviz.experiments.executors.worker import Events, Worker
from hrgviz.experiments.rows import Row
from hrgviz.experiments.tasks import Task
from hrgviz.utils.progress import checkpoint


class PersistentWorker:
    """Beside a busy event loop, a short run in this process would time its waits for the GIL.

    The worker starts on first use and ends with this process. One thread at a time may call `run`.
    """

    def __init__(self) -> None:
        self._events: Events = queue.SimpleQueue()
        self._worker: Worker | None = None

    def run(self, task: Task) -> list[Row]:
        """The rows of the task. Raises `Cancelled` if the thread's watcher cancels."""
        if self._worker is None or self._worker.process.poll() is not None:
            self.stop()
            self._worker = Worker(self._events)
        try:
            self._worker.send(task)
            return [self._next_row() for _ in task.methods]
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        """End the worker at once."""
        if self._worker:
            self._worker.stop()
        self._events, self._worker = queue.SimpleQueue(), None

    def _next_row(self) -> Row:
        while True:
            checkpoint("Running the sweep")
            with contextlib.suppress(queue.Empty):
                worker, row = self._events.get(timeout=POLL_SECONDS)
                if row is None:
                    raise WorkerDied(f"the worker ended (exit code {worker.stop()})")
                return row
