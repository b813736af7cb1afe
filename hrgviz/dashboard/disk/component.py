"""Send frames, rasters and the disk state to the browser's disks, and take the user's changes."""

import json
from dataclasses import replace
from functools import partial
from typing import Any

import param
from panel.custom import JSComponent

from hrgviz.dashboard.assets import script, stylesheet
from hrgviz.dashboard.disk_state import (
    DISK_STATE_KEYS,
    DiskRaster,
    look_message,
    points_in_disk,
    preview_look_message,
)
from hrgviz.dashboard.engine.loop import Shown
from hrgviz.dashboard.engine.session import after_patch
from hrgviz.dashboard.settings import disk_state_of, is_map_open
from hrgviz.dashboard.stages.picture import (
    SCREEN,
    Picture,
    Screen,
    change_disk_state,
    disk_state,
    drawn_vertices,
    picture,
    raster,
)
from hrgviz.dashboard.stages.preview import PreviewPicture, shown_preview
from hrgviz.dashboard.stages.result import solved_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.errors import InputError, require_choice
from hrgviz.plots.disk.projection import PROJECTIONS


class HrgDisks(JSComponent):
    """`HrgDisks` is the Panel component of the two disks.

    Python decides what is shown, and the browser how it moves. types.js describes the fields of the
    parameters. The parameter `state` holds the `DiskState`.
    """

    frame = param.Dict({})
    poincare_raster = param.Dict({})
    native_raster = param.Dict({})
    state = param.Dict({})
    look = param.Dict({})

    _esm = script("disk/component.js")

    def __init__(self, tab: Tab) -> None:
        super().__init__(stylesheets=[stylesheet("disk/disk.css")], margin=0)
        self._tab, self._last_report, self._is_outdated = tab, 0, False
        self._picture: Picture | None = None
        self.state = disk_state_of(tab.settings).message(tab.settings.n, None) | {"last_report": 0}
        tab.follow(_picture_if_placed, self._show_frame)
        for projection in PROJECTIONS:
            tab.follow(partial(_raster_of, projection), partial(self._show_raster, projection))
        tab.follow(self._state_message, self._show_state)
        tab.listen(self._show_look)
        self._show_look()
        self.on_msg(after_patch(lambda event: self.take_report(**json.loads(event.data))))

    def take_report(
        self,
        number: int,
        changes: dict[str, Any],
        screen: dict[str, float],
        picture: int | None = None,
    ) -> None:
        """Apply a report from the browser: the disks' sizes, and the user's changes of their state.

        Parameters
        ----------
        number
            The report's serial number. It is sent back with the state, so that the browser can
            ignore a state that is older than its latest gesture.
        changes
            The changed fields of `DiskState`.
        screen
            The fields of `Screen`.
        picture
            The number of the picture that was on the screen when the user acted.
        """
        tab, fields = self._tab, self._tab.settings.fields()
        self._last_report = number
        tab.set(SCREEN, Screen.checked(**screen))
        if changes.get("centre") is not None:
            changes["origin"] = None
        drawn = tab.read(drawn_vertices)
        if not (drawn.is_current and tab.get(drawn_vertices).number == picture):
            # The user picked a vertex of an earlier picture, and its index may now mean another.
            for key in ("selected", "centre"):
                if changes.get(key) is not None:
                    del changes[key]
        try:
            checked = {
                key: fields[require_choice("a key", key, DISK_STATE_KEYS)].check(value)
                for key, value in changes.items()
            }
            change_disk_state(tab, **checked)
        except InputError as error:
            tab.remark("page", str(error))
        tab.wake()

    def _state_message(self, tab: Tab) -> dict[str, Any]:
        """Return the disk state for the browser, with the number of the last report it reflects."""
        if tab.get(shown_preview):  # whose vertices have other indices than the graph's
            state = replace(disk_state_of(tab.settings), selected=None, centre=None)
            message = state.message(tab.settings.n, None)
        elif (solved := tab.get_or_none(solved_graph)) is None or solved.layout is None:
            state = disk_state_of(tab.settings)
            message = state.message(solved.graph.n if solved else tab.settings.n, None)
        else:
            message = tab.get(disk_state).message(points_in_disk(solved.graph), solved.layout)
            if is_map_open(tab.settings):  # routes follow geodesics only in this projection
                message["home"] = "poincare"
        return message | {"last_report": self._last_report}

    def _show_state(self, shown: Shown[dict[str, Any]]) -> None:
        self.state = shown.value or self.state

    def _show_frame(self, shown: Shown[Picture]) -> None:
        """Send a new frame to the browser, and record whether it is outdated."""
        self._picture, self._is_outdated = shown.value, shown.is_outdated
        frame: Any = shown.value.frame if shown.value else {}
        if frame is not self.frame:  # param would send even the same dictionary of arrays again
            self.frame = frame

    def _show_raster(self, projection: str, shown: Shown[DiskRaster]) -> None:
        """Send one disk's raster to the browser, unless it has that one already."""
        name = f"{projection}_raster"
        if shown.value and shown.value.message is not getattr(self, name):
            setattr(self, name, shown.value.message)

    def _show_look(self, *_: Any) -> None:
        look = self._tab.settings.theme, self._is_outdated
        if isinstance(self._picture, PreviewPicture):
            shown = self._picture.preview
            self.look = preview_look_message(shown.graph, shown.result, *look)
        else:
            self.look = look_message(self._tab.get_or_none(solved_graph), *look)


def _picture_if_placed(tab: Tab) -> Picture | None:
    """Return the picture, or None while the graph in the headline has no layout."""
    if preview := tab.get(shown_preview):
        return preview
    return tab.get(picture) if tab.get(solved_graph).layout else None


def _raster_of(projection: str, tab: Tab) -> DiskRaster | None:
    return tab.get(raster, projection)
