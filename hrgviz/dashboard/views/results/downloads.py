"""Make the files that the user has asked for, one after another, and send each to the browser."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.outcomes import Done, Failed
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.snapshot import snapshot_with_timings
from hrgviz.dashboard.stages.queues import LONG_RUNNING
from hrgviz.dashboard.stages.result import shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.views.results.files import DownloadFormat, file_bytes


@dataclass(frozen=True, eq=False)
class _Request:
    """A `_Request` holds a file's name, and the call that makes its contents."""

    name: str
    make: Callable[..., bytes]
    arguments: tuple[Hashable, ...]


class Downloads:
    """`Downloads` makes and sends the files that the user has asked for in one display of the page.

    A request is carried out even if the graph changes or the view is closed meanwhile.
    """

    def __init__(self, region: Region) -> None:
        self._tab, self._browser = region.tab, region.browser
        self._requests: Input[tuple[_Request, ...]] = Input(())
        region.follow_until_done(self._first_finished, self._deliver)

    def request(self, kind: DownloadFormat) -> None:
        """Ask for a file of what the page shows now, to be made after those that wait."""
        tab = self._tab
        if (shown := tab.get_or_none(snapshot_with_timings)) is None:
            tab.remark("downloads", "There is no graph to download yet.")
            return
        name = tab.get(shown_graph).title + kind.suffix
        self.request_file(name, file_bytes, (shown, kind))

    def request_file(
        self, name: str, make: Callable[..., bytes], arguments: tuple[Hashable, ...]
    ) -> None:
        """Ask for the file whose contents `make(*arguments)` returns."""
        tab, request = self._tab, _Request(name, make, arguments)
        # Whatever the user has cancelled is not wanted any more, or they would have resumed it.
        earlier = () if tab.read(self._first_file).is_stopped else tab.get(self._requests)
        tab.remark("downloads")
        tab.set(self._requests, (*earlier, request))

    def _first_file(self, tab: Tab) -> Work[bytes] | None:
        """Make the file of the oldest request, if there is one."""
        if not (requests := tab.get(self._requests)):
            return None
        first, names = requests[0], ", ".join(request.name for request in requests)
        return Work(
            first.make, first.arguments, LONG_RUNNING, f"Writing {first.name}", product=names
        )

    def _first_finished(self, tab: Tab) -> tuple[_Request, Done[bytes] | Failed] | None:
        """Return the oldest request and its outcome, once its file is made or has failed."""
        requests, outcome = tab.get(self._requests), tab.get_outcome(self._first_file)
        return (requests[0], outcome) if requests and isinstance(outcome, Done | Failed) else None

    def _deliver(self, finished: tuple[_Request, Done[bytes] | Failed] | None) -> None:
        """Remove a finished request, and send its file to the browser or show why it failed."""
        if finished is None:
            return
        request, outcome = finished
        self._tab.set(self._requests, self._tab.get(self._requests)[1:])
        if isinstance(outcome, Done):
            self._browser.save(request.name, outcome.value)
        else:
            self._tab.remark("downloads", f"{request.name}: {outcome.message}")
