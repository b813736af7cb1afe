"""The engine's rules, on arithmetic."""

import pytest

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.loop import Loop
from hrgviz.dashboard.engine.outcomes import Done, Failed, Stopped, Waiting
from hrgviz.dashboard.engine.queues import Queue, Workers
from hrgviz.dashboard.engine.work import Partial, Work
from hrgviz.errors import InputError
from hrgviz.utils.progress import is_cancelled
from tests.dashboard.by_hand import ManualSession, ManualWorkers

QUEUE = Queue(workers=1)
X, IS_BRIEF, IS_OPEN = Input(2), Input(False), Input(True)


def root(x):
    if x < 0:
        raise InputError(f"{x} has no root")
    return x**0.5


def square(engine):
    return Work(pow, (engine.get(X), 2), QUEUE, "Squaring", "the square", is_brief=IS_BRIEF(engine))


def negated(engine):
    arguments = (engine.get_latest(square),)
    return Work(int.__neg__, arguments, QUEUE, "Negating", "the sign", is_brief=IS_BRIEF(engine))


def count_to(limit, so_far=0):
    if is_cancelled() or so_far + 1 < limit:
        return Partial(so_far + 1)
    return limit


class Rig:
    """An engine whose page follows one stage."""

    def __init__(self, clock, stage, workers=None):
        self.workers, self.session = workers or ManualWorkers(), ManualSession(clock)
        self.engine, self.shown = Loop(self.workers), []
        self.engine.follow(stage, self.shown.append, lambda: IS_OPEN(self.engine))
        self.engine.listen(lambda summary: setattr(self, "summary", summary))
        self.engine.attach(self.session, None)
        self.session.run_due()

    def set(self, target, value):
        self.engine.set(target, value)
        self.session.run_due()

    def finish_one(self):
        self.workers.finish(self.workers.jobs[0])
        self.session.run_due()

    def begin_one(self):
        self.workers.begin(self.workers.jobs[0])
        self.session.pass_time()

    def settle(self):
        self.session.pass_time()
        while self.workers.jobs:
            self.finish_one()
        self.session.pass_time()
        return self.shown[-1].value, self.shown[-1].is_outdated


@pytest.fixture
def rig(clock):
    return Rig(clock, negated)


def test_only_the_last_of_many_inputs_is_worked_on(rig):
    for x in range(50):
        rig.set(X, x)
    assert rig.settle() == (-(49**2), False)
    assert rig.workers.begun == ["Squaring", "Negating"]


def test_an_equal_value_does_not_repeat_what_follows_from_it(rig):
    rig.settle()
    rig.set(X, -2)
    assert rig.settle() == (-4, False)
    assert rig.workers.begun == ["Squaring", "Negating", "Squaring"]


def test_an_old_value_is_marked_after_a_moment_and_comes_back_without_work(rig):
    rig.settle()
    rig.set(X, 3)
    assert not rig.shown[-1].is_outdated
    rig.begin_one()
    assert (rig.shown[-1].value, rig.shown[-1].is_outdated) == (-4, True)
    rig.set(X, 2)
    assert (rig.shown[-1].value, rig.shown[-1].is_outdated) == (-4, False)
    assert rig.workers.jobs[0].cancel.is_set()
    assert rig.settle() == (-4, False)


def test_every_step_of_a_steady_drag_that_has_begun_is_shown(rig):
    rig.set(IS_BRIEF, True)
    for x in range(3, 9):
        rig.begin_one()
        rig.set(X, x)
        rig.finish_one()
    assert list(dict.fromkeys(shown.value for shown in rig.shown if shown.value)) == [-4, -16, -36]
    assert rig.settle() == (-64, False)


def test_cancel_holds_until_resume_even_if_the_job_ends_anyway(rig):
    rig.begin_one()
    rig.engine.cancel()
    assert rig.settle() == (None, True)
    assert rig.shown[-1].outcome is Stopped
    assert [task.outcome for task in rig.summary.tasks] == [Stopped("the square")]
    rig.set(IS_BRIEF, True)  # no part of the key
    assert rig.workers.jobs == []
    rig.engine.resume()
    assert rig.settle() == (-4, False)


def test_cancel_stops_what_would_follow_from_a_job_that_has_just_ended(rig):
    rig.workers.finish(rig.workers.jobs[0])
    rig.engine.cancel()
    rig.settle()
    assert rig.workers.begun == ["Squaring"]
    rig.set(X, 3)
    assert rig.settle() == (-9, False)


def test_work_in_turns_shows_each_and_resumes_where_it_stopped(clock):
    rig = Rig(clock, lambda _: Work(count_to, (4,), QUEUE, "Counting", "the rest"))
    rig.finish_one()
    rig.begin_one()
    rig.engine.cancel()
    assert rig.settle() == (2, False)
    rig.engine.resume()
    rig.settle()
    assert [shown.value for shown in rig.shown if shown.value] == [1, 2, 3, 4]


def test_a_closed_part_stops_its_work_and_keeps_what_is_finished_while_that_holds(rig):
    rig.set(IS_OPEN, False)
    assert rig.workers.jobs == []
    rig.set(IS_OPEN, True)
    rig.settle()
    for is_open in (False, True):
        rig.set(IS_OPEN, is_open)
    assert (rig.shown[-1].value, rig.workers.jobs) == (-4, [])
    rig.set(IS_OPEN, False)
    rig.set(X, 3)
    rig.set(IS_OPEN, True)
    assert (rig.shown[-1].value, rig.shown[-1].outcome) == (None, Waiting)


def test_a_failure_is_reported_while_its_cause_lasts_unless_a_stage_explains_it(clock):
    def rooted(engine):
        return Work(root, (engine.get(X),), QUEUE)

    told, explained = Rig(clock, rooted), Rig(clock, lambda engine: engine.get_outcome(rooted))
    for rig in (told, explained):
        rig.set(X, -1)
        rig.settle()
    assert (told.summary.failures, told.shown[-1].outcome) == (("-1 has no root",), Failed)
    assert (explained.summary.failures, explained.shown[-1].value.message) == ((), "-1 has no root")
    told.set(X, 4)
    assert (told.summary.failures, told.settle()) == ((), (2, False))


def test_an_argument_that_can_change_is_refused(clock):
    rig = Rig(clock, lambda _: Work(sum, ([1, 2],), QUEUE))
    assert "TypeError" in rig.summary.failures[0]


def test_waiting_gives_the_present_value_also_after_cancel_and_raises_a_failure(clock):
    engine = Loop(Workers())
    assert engine.wait_for(negated) == -4
    engine.set(X, 5)
    engine.cancel()
    assert engine.wait_for(negated) == -25
    assert engine.read(square).outcome == Done(25)
    with pytest.raises(InputError, match="-25 has no root"):
        engine.wait_for(lambda engine: Work(root, (engine.get(negated),), QUEUE))
