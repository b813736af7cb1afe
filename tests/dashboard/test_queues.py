"""The server's queues, on real threads."""

import threading

import pytest

from hrgviz.dashboard.engine.outcomes import Done
from hrgviz.dashboard.engine.queues import MAX_WAITING, Job, Queue, Workers
from hrgviz.errors import InputError
from hrgviz.utils.progress import checkpoint


def outcome_of(workers, queue, call):
    ended = threading.Event()
    workers.submit(job := Job(call, "Working", ended.set), queue)
    assert ended.wait(60)
    return job.outcome


@pytest.fixture
def held():
    """Workers, and a queue whose only worker is held."""
    workers, queue, has_begun = Workers(), Queue(workers=1), threading.Event()

    def endless():
        has_begun.set()
        while True:
            checkpoint("Holding the worker")
            threading.Event().wait(0.005)

    workers.submit(holder := Job(endless, "Working"), queue)
    assert has_begun.wait(60)
    yield workers, queue
    workers.withdraw(holder)


def test_a_held_queue_does_not_hold_another(held):
    assert outcome_of(held[0], Queue(workers=1), lambda: 7) == Done(7)


def test_a_queue_that_gives_way_begins_once_the_other_is_idle():
    workers, first, order = Workers(), Queue(workers=1), []
    may_end, has_ended = threading.Event(), threading.Event()
    workers.submit(Job(may_end.wait, "Working"), first)
    workers.submit(Job(lambda: order.append("first"), "Working"), first)
    later = Job(lambda: order.append("later"), "Working", has_ended.set)
    workers.submit(later, Queue(workers=1, gives_way_to=first))
    assert not has_ended.wait(0.2)
    may_end.set()
    assert has_ended.wait(60)
    assert order == ["first", "later"]


def test_urgent_jobs_go_first_and_a_withdrawn_one_leaves_at_once(held):
    workers, queue = held
    jobs = [Job(int, "Working") for _ in range(4)]
    for job, is_urgent in zip(jobs, (False, True, False, True), strict=True):
        workers.submit(job, queue, is_urgent)
    assert list(map(workers.place, jobs)) == [3, 1, 4, 2]
    workers.withdraw(jobs[1])
    assert (list(map(workers.place, jobs)), jobs[1].has_ended) == ([2, None, 3, 1], True)


def test_a_full_queue_refuses_for_now(held):
    workers, queue = held
    jobs = [Job(int, "Working") for _ in range(MAX_WAITING + 1)]
    for job in jobs:
        workers.submit(job, queue)
    assert not jobs[-2].has_ended
    assert "The server is busy" in jobs[-1].outcome.message
    assert jobs[-1].outcome.may_succeed_later


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("n is bad"), "n is bad"),
        (MemoryError(), "out of memory"),
        (KeyError(), "Working failed unexpectedly (KeyError)"),
    ],
)
def test_an_error_becomes_an_outcome_and_the_worker_lives(error, message):
    def fail():
        raise error

    workers, queue = Workers(), Queue(workers=1)
    assert message in outcome_of(workers, queue, fail).message
    assert outcome_of(workers, queue, lambda: "next") == Done("next")
