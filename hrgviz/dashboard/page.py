"""The page: it arranges the controls, the disks and the view that is open."""

import importlib
import operator
from typing import Any
from urllib.parse import urlencode

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, switcher, text
from hrgviz.dashboard.components.widgets import button, choice, switch
from hrgviz.dashboard.disk.component import HrgDisks
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.session import Session
from hrgviz.dashboard.settings import STOP_NAMES, VIEWS, Settings
from hrgviz.dashboard.views.controls import controls
from hrgviz.plots.theme import css_variables


def build_page(pipeline: Pipeline, session: Session) -> Any:
    """One display of an Explorer."""
    settings = pipeline.settings
    if session.is_served:
        # Not the location's query, which is empty if a busy server has to make a session anew.
        query = urlencode(pn.state.session_args, doseq=True)
        pipeline.notices.post(*settings.apply_query(query))
        pn.state.on_session_destroyed(lambda _: pipeline.close())
    browser = HrgBrowser(is_served=session.is_served, query=settings.to_query())
    if session.is_served:
        pipeline.state.param.watch(lambda event: browser.param.update(query=event.new), "query")
    side = controls(pipeline)  # first, so that they follow a setting before a slow chart does
    headline = text("page.headline", pipeline.state.param.solved, css="hrg-headline")
    main = box("hrg-main", _introduction(pipeline), headline, _stage(pipeline, browser))
    body = box("hrg-body", side, main)
    page = box(
        "hrg-page" if session.is_served else "hrg-page hrg-inline",
        _header(pipeline),
        body,
        browser,
        styles=pn.bind(css_variables, settings.param.theme),
    )

    def name_the_view(name: str) -> None:
        for part in (body, main):
            part.css_classes = [part.css_classes[0], f"hrg-for-{name}"]

    pn.bind(name_the_view, _open_view(settings), watch=True)()

    def follow_notebook(_heartbeats: Any) -> None:
        # JupyterLab gives a page's messages a thread of their own, which changes must not race.
        session.use_running_loop()
        pipeline.attach(session, page)

    if session.is_served:
        pipeline.attach(session, page)
    else:  # a notebook drops the changes that come before it has drawn the page
        browser.param.watch(follow_notebook, "heartbeats")
    return page


def _header(pipeline: Pipeline) -> Any:
    settings, state = pipeline.settings, pipeline.state.param
    tabs = choice(settings, "view", {name: name.capitalize() for name in VIEWS}, "hrg-tabs")
    tabs.visible = pn.bind(operator.not_, settings.param.presentation)
    status = text(
        "page.status", state.is_ready, state.activity, state.solved, css="hrg-status-text"
    )
    is_idle = pn.bind(operator.not_, state.activity)
    cancel = button("Cancel", pipeline.cancel, "hrg-cancel", disabled=is_idle)
    dark = switch(settings, "theme", "Dark", "light", "dark")
    present = switch(settings, "presentation", "Present", False, True)
    brand = text("page.brand", css="hrg-brand")
    return box("hrg-header", brand, tabs, box("hrg-status-line", status, cancel), present, dark)


def _introduction(pipeline: Pipeline) -> Any:
    settings = pipeline.settings
    words = text("page.introduction", pipeline.state.param.solved, css="hrg-grow")
    label = pn.bind(
        lambda stop: "Take the tour" if stop == STOP_NAMES[0] else "Resume the tour",
        settings.param.stop,
    )
    start = button(
        label, lambda: pipeline.views.guide.go_to(settings.stop), "hrg-primary hrg-fixed"
    )
    is_first_screen = pn.bind("overview".__eq__, _open_view(settings))
    return box("hrg-row hrg-introduction", words, start, visible=is_first_screen)


def _open_view(settings: Settings) -> Any:
    return pn.bind(
        lambda *_: settings.open_view or "presentation",
        settings.param.view,
        settings.param.presentation,
    )


def _stage(pipeline: Pipeline, browser: HrgBrowser) -> Any:
    """The disks and the open view. Notices lie over the disk, so that nothing moves."""

    def build(name: str) -> list[Any]:
        if name == "presentation":
            return []
        module = importlib.import_module(f"hrgviz.dashboard.views.{name}")
        return getattr(module, name)(pipeline, browser)

    view, messages = _open_view(pipeline.settings), pipeline.state.param.notices
    notices = box(
        "hrg-notices",
        text("page.notices", messages, css="hrg-grow"),
        button("Dismiss", pipeline.notices.dismiss),
        visible=pn.bind(bool, messages),
    )
    stage = box("", HrgDisks(pipeline), switcher("hrg-contents", view, build), notices)

    def classes(name: str, methods: tuple[str, ...]) -> list[str]:
        is_crowded = name == "overview" and len(methods) > 2
        return ["hrg-stage", f"hrg-in-{name}", *["hrg-many-methods"] * is_crowded]

    stage.css_classes = pn.bind(classes, view, pipeline.settings.param.methods)
    return stage
