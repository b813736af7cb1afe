"""The page: it arranges the controls, the disks and the view that is open."""

import dataclasses
import importlib
from typing import Any
from urllib.parse import urlencode

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, html, text
from hrgviz.dashboard.components.widgets import choice, link, widget
from hrgviz.dashboard.disk.component import HrgDisks
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.session import Session
from hrgviz.dashboard.settings import VIEWS
from hrgviz.dashboard.views.controls import controls
from hrgviz.dashboard.views.headline import headline
from hrgviz.dashboard.views.status import notice_box, status_line
from hrgviz.plots.theme import FONT, THEMES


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
    main = box("hrg-main", headline(pipeline), _stage(pipeline, browser))
    page = box(
        "hrg-page" if session.is_served else "hrg-page hrg-inline",
        _header(pipeline),
        box("hrg-body", side, main),
        browser,
        styles=pn.bind(_theme_styles, settings.param.theme),
    )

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
    settings = pipeline.settings
    # A group of one, since Bokeh's lone checkbox has no accessible name.
    dark = widget(pn.widgets.CheckBoxGroup, "hrg-switch", options={"Dark": "dark"})
    link(dark, settings, "theme", lambda name: [name] * (name == "dark"), _first_or_light)
    brand = text(html("<h1>hrg<span>viz</span></h1>"), css="hrg-brand")
    tabs = choice(settings, "view", {name: name.capitalize() for name in VIEWS}, "hrg-tabs")
    return box("hrg-header", brand, tabs, status_line(pipeline), dark)


def _first_or_light(ticked: list[str]) -> str:
    return ticked[0] if ticked else "light"


def _stage(pipeline: Pipeline, browser: HrgBrowser) -> Any:
    """The disks and the open view. A view is built on first use, to keep the first screen quick."""
    side = box("hrg-contents")
    stage = box("hrg-stage", HrgDisks(pipeline), side, notice_box(pipeline))
    built: dict[str, Any] = {}

    def show(name: str) -> None:
        if name not in built:
            module = importlib.import_module(f"hrgviz.dashboard.views.{name}")
            built[name] = box("hrg-contents", *getattr(module, name)(pipeline, browser))
        side.objects = [built[name]]
        stage.css_classes = ["hrg-stage", f"hrg-in-{name}"]

    pn.bind(show, pipeline.settings.param.view, watch=True)()
    return stage


def _theme_styles(theme: str) -> dict[str, str]:
    colours = dataclasses.asdict(THEMES[theme])
    variables = {f"--hrg-{role.replace('_', '-')}": colour for role, colour in colours.items()}
    return variables | {"--hrg-font": FONT, "color-scheme": theme}
