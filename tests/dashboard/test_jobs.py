import queue
import threading

import pytest

from hrgviz.dashboard import jobs
from hrgviz.errors import InputError
from hrgviz.utils.progress import checkpoint


class Waiter:
    """A latest job, and a way to wait for its jobs."""

    def __init__(self):
        self._done = queue.Queue()
        self.latest = jobs.LatestJob(lambda: self._done.put(None))

    def value(self, key, queue, work, urgent=False):
        while (
            value := self.latest.need(key, queue, "Working", work, urgent)
        ) is None and not self.latest.job.failure:
            self._done.get(timeout=60)
        return value


@pytest.fixture
def blocked_queue():
    """A queue whose only worker is held until its latest is cleared."""
    queue, started, latest = jobs.JobQueue(1), threading.Event(), Waiter().latest

    def endless():
        started.set()
        while True:
            checkpoint("Holding the worker")
            threading.Event().wait(0.005)

    latest.need("endless", queue, "Working", endless)
    assert started.wait(60)
    yield queue, latest
    latest.clear()


def test_a_held_queue_does_not_hold_another(blocked_queue):
    assert Waiter().value("key", jobs.JobQueue(1), lambda: 7) == 7


def test_only_the_last_of_many_requests_runs(blocked_queue):
    (queue, holder), waiter, ran = blocked_queue, Waiter(), []
    for key in range(50):
        waiter.latest.need(key, queue, "Working", lambda key=key: ran.append(key) or "done")
    assert waiter.latest.progress() == "Waiting: number 1 in the server's queue"
    holder.clear()
    assert waiter.value(49, queue, None) == "done"
    assert ran == [49]


def test_urgent_jobs_go_first(blocked_queue):
    later, urgent = Waiter().latest, Waiter().latest
    later.need(0, blocked_queue[0], "Working", int)
    urgent.need(0, blocked_queue[0], "Working", int, urgent=True)
    assert ["number 1" in urgent.progress(), "number 2" in later.progress()] == [True, True]


def test_a_full_queue_refuses(blocked_queue):
    many = [Waiter().latest for _ in range(jobs.MAX_WAITING + 1)]
    for latest in many:
        latest.need(0, blocked_queue[0], "Working", int)
    assert [latest.job.failure for latest in many[-2:]] == [
        None,
        "The server is busy. Try again in a moment.",
    ]


@pytest.mark.parametrize(
    ("error", "notice"),
    [
        (InputError("n is bad"), "n is bad"),
        (MemoryError(), "out of memory"),
        (KeyError(), "unexpectedly"),
    ],
)
def test_a_failure_becomes_a_message_and_the_worker_lives(error, notice):
    def fail():
        raise error

    waiter, queue = Waiter(), jobs.JobQueue(1)
    assert waiter.value(1, queue, fail) is None
    assert notice in waiter.latest.job.failure
    assert waiter.value(2, queue, lambda: "next") == "next"


def test_a_job_that_ends_between_two_questions_loses_nothing():
    go, ended = threading.Event(), threading.Event()
    latest, queue = jobs.LatestJob(ended.set), jobs.JobQueue(1)
    assert latest.need(1, queue, "Working", lambda: go.wait(60) and "value") is None
    go.set()
    assert ended.wait(60)
    assert latest.busy
    assert (latest.need(1, queue, "Working", None), latest.busy) == ("value", False)
