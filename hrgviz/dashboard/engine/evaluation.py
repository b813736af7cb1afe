"""Evaluate stages, and keep exactly the work going that the wanted stages need.

A stage is a function of the engine, and perhaps of further arguments. It reads other stages with
`get`, and returns either its value or the `Work` that gives it. Stages are cheap, and all are
evaluated again after every change. Only work is remembered, by its key.
"""

import threading
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar, overload

from hrgviz.dashboard.engine.outcomes import (
    Done,
    Failed,
    Outcome,
    Unfinished,
    Waiting,
    is_busy,
)
from hrgviz.dashboard.engine.queues import Workers
from hrgviz.dashboard.engine.tasks import Task
from hrgviz.dashboard.engine.work import Work

Value = TypeVar("Value")
Stage = Callable[..., Any]
_WorkStage = Callable[..., Work[Value] | None]
_AnyStage = Callable[..., Work[Value] | Value]
_StageCall = tuple[Stage, tuple[Hashable, ...]]


class Input(Generic[Value]):
    """A stage whose value the user's actions give, through `Engine.set`.

    It goes back to its default when `note_change` is given one of the names in `until`.
    """

    def __init__(self, default: Value, until: Collection[str] = ()) -> None:
        self.default, self.until = default, frozenset(until)

    def __call__(self, engine: "Engine") -> Value:
        return engine.inputs.get(self, self.default)


@dataclass
class Reading:
    """What one evaluation has found out about a stage.

    Attributes:
        outcome: The stage's own outcome, on the values that it has read.
        outdated_by: If one of those values is outdated, the outcome of the stage that will
            replace it.
        tasks: The tasks of this stage and of all that it has read, directly or not.
    """

    outcome: Outcome = Waiting("")  # noqa: RUF009
    outdated_by: Unfinished | None = None
    tasks: set[Task] = field(default_factory=set)

    @property
    def is_current(self) -> bool:
        """Whether there is a value, and it belongs to the present inputs."""
        return isinstance(self.outcome, Done) and self.outdated_by is None

    @property
    def is_busy(self) -> bool:
        """Whether work is waiting or running that may give the stage another value."""
        return any(task.is_busy for task in self.tasks)

    @property
    def has_failed(self) -> bool:
        """Whether the stage, or one whose value it needs, has raised an error."""
        return isinstance(self.outcome, Failed)

    @property
    def is_stopped(self) -> bool:
        """Whether the user has cancelled work that the stage has read."""
        return any(task.is_stopped for task in self.tasks)


class Summary(NamedTuple):
    """The state of all wanted work.

    Attributes:
        tasks: Those of earlier stages come first.
        failures: The messages of the failed stages that no other stage explains.
        has_caught_up: Whether the brief work for outdated inputs has just ended.
    """

    tasks: tuple[Task, ...]
    failures: tuple[str, ...]
    has_caught_up: bool


@dataclass
class _Slot:
    """What is kept of a stage from one evaluation to the next."""

    task: Task | None = None
    last: Done[Any] | None = None  # the latest value, whatever its inputs were
    last_key: Hashable = None  # of the work that gave it

    def drop_task(self) -> None:
        if self.task:
            self.task.stop()
        self.task = None


class _NoValue(Exception):
    """Ends a stage that has read an unfinished one, and gives it the same outcome."""

    def __init__(self, outcome: Unfinished) -> None:
        self.outcome = outcome


class Engine:
    """Holds the inputs and the work of one page. Any thread may call its methods."""

    def __init__(self, workers: Workers) -> None:
        self.inputs: dict[Input[Any], Any] = {}
        self.lock = threading.RLock()
        self._workers = workers
        self._slots: dict[_StageCall, _Slot] = {}
        self._readings: dict[_StageCall, Reading] = {}
        self._readers: list[Reading] = []  # the stages that are being evaluated, innermost last
        self._explained: set[Failed] = set()
        self._wanted_tasks: tuple[Task, ...] = ()
        self._is_wanted = True  # False while unwanted stages are checked, which start no work
        self._is_catching_up = False  # with brief work for outdated inputs
        self._is_cancelled = False  # from Cancel until the user's next action

    def wake(self) -> None:
        """Hear, on any thread, that `evaluate` has something new to do. Subclasses act on it."""

    def set(self, target: Input[Value], value: Value) -> None:
        """Give an input another value."""
        with self.lock:
            if value != target(self):
                self.inputs[target] = value
                self.note_change()

    def note_change(self, names: Collection[str] = ()) -> None:
        """Take note that the user has changed something which stages read, such as a setting."""
        with self.lock:
            self.inputs = {
                each: value for each, value in self.inputs.items() if each.until.isdisjoint(names)
            }
            self._readings, self._is_cancelled = {}, False
        self.wake()

    @overload
    def get(self, stage: Callable[..., Work[Value]], *arguments: Hashable) -> Value: ...
    @overload
    def get(self, stage: _WorkStage[Value], *arguments: Hashable) -> Value | None: ...
    @overload
    def get(self, stage: _AnyStage[Value], *arguments: Hashable) -> Value: ...
    def get(self, stage: Stage, *arguments: Hashable) -> Any:
        """Return a stage's value. If it has none, the calling stage ends with its outcome."""
        outcome = self._depend_on(stage, arguments).outcome
        if not isinstance(outcome, Done):
            raise _NoValue(outcome)
        return outcome.value

    @overload
    def get_or_none(self, stage: _WorkStage[Value], *arguments: Hashable) -> Value | None: ...
    @overload
    def get_or_none(self, stage: _AnyStage[Value], *arguments: Hashable) -> Value | None: ...
    def get_or_none(self, stage: Stage, *arguments: Hashable) -> Any:
        """Return a stage's value, or None if it has none."""
        outcome = self._depend_on(stage, arguments).outcome
        return outcome.value if isinstance(outcome, Done) else None

    def get_outcome(self, stage: Stage, *arguments: Hashable) -> Outcome:
        """Return a stage's outcome. A failure is the caller's to show, and gives no notice."""
        outcome = self._depend_on(stage, arguments).outcome
        if isinstance(outcome, Failed):
            self._explained.add(outcome)
        return outcome

    @overload
    def get_latest(self, stage: Callable[..., Work[Value]]) -> Value: ...
    @overload
    def get_latest(self, stage: _AnyStage[Value]) -> Value: ...
    def get_latest(self, stage: Stage) -> Any:
        """Return a stage's value, or else its last one, which makes the calling stage outdated."""
        outcome = self._depend_on(stage, ()).outcome
        if isinstance(outcome, Done):
            return outcome.value
        if (last := self._slots[stage, ()].last) is None:
            raise _NoValue(outcome)
        self._readers[-1].outdated_by = self._readers[-1].outdated_by or outcome
        return last.value

    def last_value(self, stage: _WorkStage[Value], *arguments: Hashable) -> Value | None:
        """Return the last value of a stage's work, which may be outdated. This starts nothing."""
        slot = self._slots.get((stage, arguments))
        return slot.last.value if slot and slot.last else None

    def read(self, stage: Stage, *arguments: Hashable) -> Reading:
        """Evaluate a stage, without making the calling stage depend on it."""
        with self.lock:
            call = stage, arguments
            if call not in self._readings:
                self._readings[call] = self._evaluate_stage(call)
            return self._readings[call]

    def evaluate(self, wanted: Iterable[Stage]) -> Summary:
        """Take what has finished, start what the wanted stages lack, and stop all other work."""
        with self.lock:
            self._poll()
            self._readings, self._explained = {}, set()
            for stage in wanted:
                self.read(stage)
            tasks = tuple(task for call in self._readings if (task := self._slots[call].task))
            failures, was_catching_up = self._failures(), self._is_catching_up
            self._wanted_tasks = tasks
            self._forget_unwanted()
            self._start(tasks)
            return Summary(tasks, failures, was_catching_up and not self._is_catching_up)

    def cancel(self) -> None:
        """Stop all work that waits or runs, and any that would follow from it."""
        with self.lock:
            self._poll()
            self._readings, self._is_cancelled = {}, True
            for slot in self._slots.values():
                if slot.task and slot.task.work.product:
                    slot.task.stop()
        self.wake()

    def resume(self) -> None:
        """Start the stopped work of the wanted stages again."""
        with self.lock:
            self._poll()
            for task in self._wanted_tasks:
                task.resume()
            self.note_change()

    def close(self) -> None:
        """Stop all work, and free all values."""
        with self.lock:
            for slot in self._slots.values():
                slot.drop_task()
            self._slots, self._readings, self.inputs, self._wanted_tasks = {}, {}, {}, ()

    def _poll(self) -> None:
        for slot in self._slots.values():
            if task := slot.task:
                task.poll()
                if isinstance(task.outcome, Done):
                    slot.last, slot.last_key = task.outcome, task.work.key

    def _depend_on(self, stage: Stage, arguments: tuple[Hashable, ...]) -> Reading:
        with self.lock:
            reading = self.read(stage, *arguments)
            if self._readers:
                reader = self._readers[-1]
                reader.tasks |= reading.tasks
                reader.outdated_by = reader.outdated_by or reading.outdated_by
            return reading

    def _evaluate_stage(self, call: _StageCall) -> Reading:
        (stage, arguments), reading = call, Reading()
        slot = self._slots.setdefault(call, _Slot())
        self._readers.append(reading)
        try:
            answer = stage(self, *arguments)
            if isinstance(answer, Work):
                reading.outcome = self._outcome_of_work(answer, slot, reading)
                return reading
            reading.outcome = slot.last = Done(answer)
            slot.last_key = None
        except _NoValue as missing:
            reading.outcome = missing.outcome
        except Exception as error:
            reading.outcome = Failed.because_of(error, "Updating the page")
        finally:
            self._readers.pop()
        slot.drop_task()
        return reading

    def _outcome_of_work(self, work: Work[Any], slot: _Slot, reading: Reading) -> Outcome:
        """Return how far a stage's work has come, and give it a task if it needs a new one."""
        if slot.last and slot.last_key == work.key:
            if slot.task and slot.task.work.key != work.key:  # the user has changed their mind
                slot.drop_task()
            return slot.last
        task, outdated_by = slot.task, reading.outdated_by
        is_same = task is not None and task.work.key == work.key
        if not self._is_wanted:
            if task and is_same and not task.is_busy:
                return task.outcome
            slot.drop_task()
            return Waiting(work.activity)
        if outdated_by and is_busy(outdated_by) and work.queue and not work.is_brief:
            slot.drop_task()  # its value would be replaced as soon as it came
            return outdated_by
        if task and is_same:
            task.work = work  # it may no longer be held
        elif not (task and task.work.is_brief and task.is_running):
            task, is_same = self._replace_task(slot, work), True
        # Otherwise the brief task for the earlier inputs goes on, and this work follows it.
        assert task is not None
        task.has_outdated_inputs = outdated_by is not None
        reading.tasks.add(task)
        if is_same and task.so_far is not None and not isinstance(task.outcome, Failed):
            slot.last, slot.last_key = Done(task.so_far), None
            return slot.last
        return task.outcome

    def _replace_task(self, slot: _Slot, work: Work[Any]) -> Task:
        slot.drop_task()
        slot.task = task = Task(work, self._workers)
        if work.queue is None:
            task.start(self.wake)
            if isinstance(task.outcome, Done):
                slot.last, slot.last_key = task.outcome, work.key
        elif self._is_cancelled and work.product:
            task.stop()
        return task

    def _failures(self) -> tuple[str, ...]:
        outcomes = (each.outcome for each in self._readings.values() if not each.outdated_by)
        failures = (each for each in outcomes if isinstance(each, Failed))
        return tuple(dict.fromkeys(f.message for f in failures if f not in self._explained))

    def _forget_unwanted(self) -> None:
        """Keep an unwanted stage's finished work while its key holds: its view may open again."""
        wanted = dict(self._readings)
        self._is_wanted = False
        kept = {}
        for call, slot in list(self._slots.items()):
            if call in wanted:
                kept[call] = slot
            elif slot.task or slot.last_key:
                outcome = self.read(call[0], *call[1]).outcome
                if slot.task or (slot.last_key and outcome is slot.last):
                    kept[call] = slot
        self._is_wanted, self._readings, self._slots = True, wanted, kept

    def _start(self, tasks: tuple[Task, ...]) -> None:
        # One step of a drag is shown before the next begins, or later stages might never catch up.
        self._is_catching_up = any(
            task.work.is_brief and task.has_outdated_inputs and task.is_busy for task in tasks
        )
        for task in tasks:
            is_next_step = task.work.is_brief and not task.has_outdated_inputs
            if task.can_start and not (self._is_catching_up and is_next_step):
                task.start(self.wake)
