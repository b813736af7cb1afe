import pytest

from hrgviz.dashboard import tab
from hrgviz.dashboard.engine import loop
from tests.dashboard.by_hand import Clock
from tests.dashboard.headless import Page


@pytest.fixture
def clock(monkeypatch):
    """The time as the engine sees it."""
    clock = Clock()
    for module in (tab, loop):
        monkeypatch.setattr(module, "time", clock)
    return clock


@pytest.fixture
def open_page(clock):
    """Opens a page at a URL's query, or with a graph of the user's own."""
    pages = []

    def make(query="", graph=None):
        pages.append(Page(clock, query, graph))
        return pages[-1]

    yield make
    for page in pages:
        page.tab.close()
        for job in page.workers.jobs:
            page.workers.finish(job)
