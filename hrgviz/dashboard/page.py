"""The page: it arranges the views, and refreshes them whenever the pipeline has moved."""

import contextlib
import dataclasses
import importlib
from typing import Any
from urllib.parse import urlencode

import panel as pn
from bokeh.models import CustomJS

from hrgviz.dashboard.components.markup import Text, box, html
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.disk.component import DiskView, Legend
from hrgviz.dashboard.notices import report_unexpected
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.session import Tab
from hrgviz.dashboard.views.base import SideView
from hrgviz.dashboard.views.controls import Controls
from hrgviz.dashboard.views.headline import Headline
from hrgviz.dashboard.views.status import Notices, StatusLine
from hrgviz.plots.panel_compat import EchoFilter, one_notebook_patch
from hrgviz.plots.theme import FONT, THEMES

# Panel records each address, but ignores the browser's Back and Forward.
_FOLLOW_HISTORY = "addEventListener('popstate', () => location.reload())"


class Page:
    """One display of an Explorer."""

    def __init__(self, pipeline: Pipeline, tab: Tab) -> None:
        self._pipeline, self._settings, self._tab = pipeline, pipeline.settings, tab
        self._location = pn.state.location if tab.is_served else None
        if tab.is_served:
            # Not the location's query, which is empty if a busy server has to make a session anew.
            query = urlencode(pn.state.session_args, doseq=True)
            pipeline.notices.post(*self._settings.apply_query(query))
            pn.state.on_session_destroyed(lambda _: pipeline.close())
            pn.state.curdoc.js_on_event("document_ready", CustomJS(code=_FOLLOW_HISTORY))
        if self._location:
            self._typed_query = self._location.search
            self._location.param.watch(self._complete_address, "search")
        self._bindings = Bindings(pipeline)
        self._disks = [DiskView(pipeline, projection) for projection in ("poincare", "native")]
        self._status, self._notices = StatusLine(pipeline, tab), Notices(pipeline)
        controls, headline, legend = Controls(pipeline), Headline(pipeline), Legend(pipeline)
        self._parts: list[Any] = [self._bindings, controls, headline, legend, self._notices]
        self._side_views: dict[str, SideView] = {}
        self._is_failing = False

        poincare, native = (disk.layout for disk in self._disks)
        self._native_note = box("hrg-native-note")
        self._native = box("hrg-card hrg-native-card", native, self._native_note)
        self._side = box("hrg-side", self._native)
        main = box("hrg-card hrg-poincare-card", poincare, legend.layout, self._notices.layout)
        self._stage = box("hrg-stage", main, self._side)
        body = box("hrg-body", controls.layout, box("hrg-main", headline.layout, self._stage))
        if tab.is_served:
            self.layout = box("hrg-page", self._header(), body)
        else:
            self.layout = box("hrg-page hrg-inline", self._header(), body, EchoFilter(margin=0))
        self.refresh()
        pipeline.attach(tab, self.refresh)

    def refresh(self) -> None:
        for built in self._side_views.values():
            built.deliver()  # outside a notebook's patch, which would turn a file into base64
        with contextlib.nullcontext() if self._tab.is_served else one_notebook_patch(self.layout):
            self.layout.styles = self._theme_styles()
            self._refresh_pictures(self._show_side_view(self._settings.view))
            for part in self._parts:
                part.refresh()
            self._status.refresh()
        self._write_address()

    def _write_address(self) -> None:
        if self._location:
            self._location.search = self._settings.to_query()

    def _complete_address(self, event: Any) -> None:
        """The browser reports the address as it was typed, at times after the last refresh."""
        if event.new == self._typed_query:
            self._write_address()

    def _refresh_pictures(self, view: SideView) -> None:
        """A failure here must not keep the controls and the status line from following."""
        try:
            view.refresh()
            for disk in self._disks:
                disk.refresh(view.annotation)
        except Exception as error:
            if not self._is_failing:
                self._pipeline.notices.post(report_unexpected("Showing this view", error))
            self._is_failing = True
        else:
            self._is_failing = False

    def _header(self) -> Any:
        names = {name: name.capitalize() for name in self._settings.fields()["view"].choices}
        dark = self._bindings.switch(
            "Dark",
            lambda: self._settings.theme == "dark",
            lambda on: setattr(self._settings, "theme", "dark" if on else "light"),
        )
        brand = Text(html("<h1>hrg<span>viz</span></h1>"), "hrg-brand")
        tabs = self._bindings.choice("view", names, "hrg-tabs")
        return box("hrg-header", brand, tabs, self._status.layout, dark)

    def _show_side_view(self, name: str) -> SideView:
        if name not in self._side_views:  # built on first use, to keep the first screen quick
            module = importlib.import_module(f"hrgviz.dashboard.views.{name}")
            view = self._side_views[name] = getattr(module, name.capitalize())(self._pipeline)
            self._side.append(view.layout)
            if view.beside_native is not None:
                self._native_note.append(view.beside_native)
        shown = self._side_views[name]
        for view in self._side_views.values():
            view.layout.visible = view is shown
            if view.beside_native is not None:
                view.beside_native.visible = view is shown
        self._native.visible = shown.beside_native is not None
        self._stage.css_classes = ["hrg-stage", f"hrg-in-{name}"]
        return shown

    def _theme_styles(self) -> dict[str, str]:
        colours = dataclasses.asdict(THEMES[self._settings.theme])
        return {f"--hrg-{role.replace('_', '-')}": colour for role, colour in colours.items()} | {
            "--hrg-font": FONT,
            "color-scheme": self._settings.theme,
        }
