import contextlib
import queue

import pytest

from hrgviz.dashboard.disk_jobs import Screen
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import Settings


class Loop:
    """Stands for a page's event loop: callbacks run when the test asks."""

    is_served = False

    def __init__(self):
        self._callbacks = queue.Queue()

    def call(self, callback, delay=0.0):
        self._callbacks.put(callback)

    def one_patch(self, layouts):
        return contextlib.nullcontext()

    def was_closed(self):
        return False

    def run_until(self, condition):
        self._callbacks.get(timeout=300)()
        while not condition():
            self._callbacks.get(timeout=300)()

    def settle(self, pipeline):
        """Run until no work is left, and finished work has been taken."""

        def is_idle():
            idle = pipeline.jobs.first_busy() is None
            pipeline.advance()
            return idle and pipeline.jobs.first_busy() is None and not pipeline.state.activity

        pipeline.resize(Screen(200, 100))
        self.run_until(is_idle)
        return pipeline


@pytest.fixture
def loop():
    return Loop()


@pytest.fixture
def start(loop):
    """Starts a pipeline with some settings."""
    pipelines = []

    def make(own_source=None, **values):
        pipelines.append(Pipeline(Settings(**values), own_source))
        pipelines[-1].attach(loop, None)
        return pipelines[-1]

    yield make
    for pipeline in pipelines:
        pipeline.close()
