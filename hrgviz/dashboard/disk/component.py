"""The Python half of the two disks: it passes frames and the view on, and takes the user's view."""

import json
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from hrgviz.dashboard.assets import script, stylesheet
from hrgviz.dashboard.disk_description import VIEW_KEYS, look_of, view_of
from hrgviz.dashboard.disk_jobs import Screen
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.session import after_patch
from hrgviz.errors import InputError, require_choice


class HrgDisks(JSComponent):
    """Python owns what is shown, and the browser how it moves. types.js has the fields."""

    frame = param.Dict({})
    poincare_raster = param.Dict({})
    native_raster = param.Dict({})
    view = param.Dict({})
    look = param.Dict({})

    _esm = script("disk/component.js")

    def __init__(self, pipeline: Pipeline) -> None:
        state, settings = pipeline.state.param, pipeline.settings.param
        super().__init__(
            frame=state.frame,
            poincare_raster=state.poincare_raster,
            native_raster=state.native_raster,
            look=pn.bind(look_of, state.solved, state.is_stale, settings.theme),
            stylesheets=[stylesheet("disk/disk.css")],
            margin=0,
        )
        self._pipeline, self._last_report = pipeline, 0
        pn.bind(self._show_view, state.solved, *(settings[key] for key in VIEW_KEYS), watch=True)()
        self.on_msg(after_patch(lambda event: self._take_report(**json.loads(event.data))))

    def _show_view(self, *_: Any) -> None:
        view = view_of(self._pipeline.settings, self._pipeline.state.solved)
        self.view = view | {"last_report": self._last_report}

    def _take_report(self, number: int, changes: dict[str, Any], screen: dict[str, float]) -> None:
        self._last_report = number
        self._pipeline.resize(Screen.checked(**screen))
        if changes.get("centre") is not None:
            changes["origin"] = None
        if changes.keys() & {"origin", "poincare_zoom"} and self.view["main"] == "native":
            changes.setdefault("main", "native")  # or the moved disk would become the large one
        try:
            fields = self._pipeline.settings.fields()
            self._pipeline.settings.param.update(
                {
                    key: fields[require_choice("a key", key, VIEW_KEYS)].check(value)
                    for key, value in changes.items()
                }
            )
        except InputError as error:
            self._pipeline.notices.post(str(error))
        self._show_view()
