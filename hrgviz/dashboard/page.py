"""Arrange the header, the controls, the disks and the open view into one page."""

import functools
import importlib
import operator
import weakref
from typing import Any
from urllib.parse import urlencode

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import PAGE, Region, optional
from hrgviz.dashboard.components.widgets import button, choice, switch
from hrgviz.dashboard.controls.sidebar import sidebar
from hrgviz.dashboard.controls.upload import ask_for_missing_upload
from hrgviz.dashboard.disk.component import HrgDisks
from hrgviz.dashboard.engine.session import Session

# A browser learns only of the components that are defined before its page loads.
from hrgviz.dashboard.exercises import component  # noqa: F401
from hrgviz.dashboard.exercises.practice_graphs import Practice
from hrgviz.dashboard.notebook_still import NotebookStill
from hrgviz.dashboard.settings import QUESTIONS, STOP_NAMES, VIEWS, Settings, open_exercise
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.practice import practice_of_stop
from hrgviz.dashboard.stages.preview import Preview, shown_preview
from hrgviz.dashboard.stages.result import solved_graph
from hrgviz.dashboard.status import StatusLine, notices
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.trailing_slash import redirect_trailing_slash

# For each served document, the first Explorer in it: only that one reads and writes the URL.
_URL_OWNERS: weakref.WeakKeyDictionary[Any, weakref.ref[Tab]] = weakref.WeakKeyDictionary()


def open_url(tab: Tab, query: str) -> None:
    """Apply the settings in a URL's query, and tell the user of those that cannot be used."""
    was_upload = tab.settings.source == "upload"
    tab.remark("page", *tab.settings.apply_query(query))
    if tab.settings.source == "upload" and not was_upload:
        ask_for_missing_upload(tab)


def display(tab: Tab, session: Session, still: NotebookStill) -> Any:
    """Return one display of an Explorer, which follows its settings once the browser has it."""
    if session.is_served:
        return _served_page(tab, session)
    browser = HrgBrowser(still=still.name)
    browser.display_still = still.display  # see notebook_outputs.py
    page = build_page(Region(tab, browser))

    def follow_notebook(_drawing: Any) -> None:
        """Start updating the page, now that the browser has drawn it."""
        # JupyterLab handles a page's messages on a thread of their own. Updates run on the same
        # thread, so that they cannot race with those messages.
        session.use_running_loop()
        tab.attach(session, page)

    # A notebook drops the changes that come before it has drawn the page.
    browser.param.watch(follow_notebook, "live_drawing")
    return page


def _served_page(tab: Tab, session: Session) -> Any:
    """Return the page for a server's session, and start updating it."""
    has_url = _URL_OWNERS.setdefault(pn.state.curdoc, weakref.ref(tab))() is tab
    if has_url:
        redirect_trailing_slash()
        # Not the location's query, which is empty if a busy server has to make a session anew.
        open_url(tab, urlencode(pn.state.session_args, doseq=True))
    pn.state.on_session_destroyed(lambda _: tab.close())
    page = build_page(Region(tab, HrgBrowser(is_served=has_url, query=tab.settings.to_query())))
    tab.attach(session, page)
    return page


def build_page(region: Region) -> Any:
    """Return the outermost container of the page, with all components in it."""
    settings, browser = region.settings, region.browser
    if browser.is_served:
        region.tab.listen(lambda _: browser.param.update(query=settings.to_query()))
    headline = region.text(_headline, _described_graph, css="hrg-headline")
    headline.on_action(functools.partial(_ask, settings))
    contents = box("hrg-contents")
    # Notices lie over the disk, so that nothing moves.
    disk_area = box("hrg-stage", HrgDisks(region.tab), contents, notices(region))
    main = box("hrg-main", _introduction(region), headline, disk_area)
    body = box("hrg-body", sidebar(region), main)

    @functools.cache
    def parts_of(view: str) -> list[Any]:
        """Return a view's components, which are built when it is first opened."""
        if view == "presentation":
            return []
        module = importlib.import_module(f"hrgviz.dashboard.views.{view}")
        return module.build(region.while_set("open_view", view))

    def arrange(name: str) -> None:
        body.css_classes = ["hrg-body", f"hrg-for-{name}"]
        main.css_classes = ["hrg-main", f"hrg-for-{name}"]

    region.follow(_open_view, lambda view: contents.param.update(objects=list(parts_of(view))))
    region.follow(_arrangement, arrange)
    region.follow(_disk_area_classes, lambda names: disk_area.param.update(css_classes=list(names)))
    return box("hrg-page", _header(region), body, browser)


def _ask(settings: Settings, question: str) -> None:
    """Open a question of the Results view, unless a browser has sent an unknown one."""
    if question in QUESTIONS:
        settings.param.update(view="results", question=question, presentation=False)


def _header(region: Region) -> Any:
    """Return the row with the name, the views' tabs, the status line and two switches."""
    settings = region.settings
    tabs = choice(settings, "view", {name: name.capitalize() for name in VIEWS}, "hrg-tabs")
    tabs.visible = pn.bind(operator.not_, settings.param.presentation)
    dark = switch(settings, "theme", "Dark", "light", "dark")
    present = switch(settings, "presentation", "Present", False, True)
    brand = text(PAGE.brand(), "hrg-brand")
    return box("hrg-header", brand, tabs, StatusLine(region).container, present, dark)


def _introduction(region: Region) -> Any:
    """Return the Overview's opening words, with the button that starts the tour."""
    settings = region.settings
    words = region.text(PAGE.introduction, optional(solved_graph), css="hrg-grow")
    label = pn.bind(
        lambda stop: "Take the tour" if stop == STOP_NAMES[0] else "Resume the tour",
        settings.param.stop,
    )
    start = button(label, lambda: settings.param.update(view="tour"), "hrg-primary hrg-fixed")
    row = box("hrg-row hrg-introduction", words, start)
    return region.visible_if(lambda tab: tab.settings.open_view == "overview", row)


def _open_view(tab: Tab) -> str:
    return tab.settings.open_view or "presentation"


def _arrangement(tab: Tab) -> str:
    """Return the name under which the style sheet arranges the page: the view's, or "exercise"."""
    return "exercise" if open_exercise(tab.settings) else tab.get(_open_view)


def _described_graph(tab: Tab) -> SolvedGraph | Practice | Preview | None:
    """Return the graph on the screen, which during an exercise is that exercise's own."""
    if practice := tab.get(practice_of_stop):
        return practice
    picture = tab.get(shown_preview)
    return picture.preview if picture else tab.get_or_none(solved_graph)


def _headline(shown: SolvedGraph | Practice | Preview | None) -> str:
    """Return the markup of the numbers above the disks."""
    if isinstance(shown, Practice):
        return PAGE.practice_headline(shown.graph)
    if isinstance(shown, Preview):
        return PAGE.preview_headline(shown.graph, shown.result)
    return PAGE.headline(shown, offers_proof=True)


def _disk_area_classes(tab: Tab) -> tuple[str, ...]:
    """Return the CSS classes that arrange the disks and the open view beside them."""
    view = tab.get(_arrangement)
    if view == "overview" and len(tab.settings.methods) > 2:
        return "hrg-stage", "hrg-in-overview", "hrg-many-methods"
    return "hrg-stage", f"hrg-in-{view}"
