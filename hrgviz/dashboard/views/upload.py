"""The boxes that take a file, its first rows, and the choices of how to read it."""

from functools import partial
from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.upload import HrgUpload
from hrgviz.dashboard.components.widgets import widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.sources import uploaded
from hrgviz.dashboard.templates import FORMAT_NAMES, render
from hrgviz.dashboard.uploaded_file import UploadedFile
from hrgviz.io.choices import Choices, Preview
from hrgviz.io.reading import TABLE_READERS
from hrgviz.utils.text import listing

_HINT = "Edges or a matrix as text, CSV, Excel or Parquet; GraphML, GEXF, GML, Pajek, JSON and more"
_AUTOMATIC: dict[str, Any] = {"automatic": None}


def upload_controls(pipeline: Pipeline) -> list[Any]:
    return _Upload(pipeline).parts


class _Upload:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._preview, self._is_resetting = pipeline, Preview(), False
        self._files: dict[str, UploadedFile | None] = {"edges": None, "coordinates": None}
        self._boxes: dict[str, HrgUpload] = {}
        formats = {name: key for key, name in FORMAT_NAMES.items()}
        fixed: dict[str, dict[str, Any]] = {
            "Format": formats,
            "Sheet": {},
            "Header": {"yes": True, "no": False},
            "From": {},
            "To": {},
        }
        self._menus = {
            label: widget(
                pn.widgets.Select,
                "hrg-typed hrg-wide hrg-choice",
                label=label,
                options=_AUTOMATIC | each,
                visible=False,
            )
            for label, each in fixed.items()
        }
        for label, menu in self._menus.items():
            menu.param.watch(partial(self._choose, label), "value")
        self._hint, self._rows = text("page.hint", _HINT), text("controls.preview", self._preview)
        pipeline.state.param.watch(self._show, ["solved", "notices", "activity"])
        self.parts = [
            self._drop_box("edges", "Drop a graph here, or browse"),
            self._hint,
            box("hrg-choices", self._rows, *self._menus.values()),
            self._drop_box("coordinates", "Coordinates, if any"),
        ]

    def _drop_box(self, role: str, prompt: str) -> HrgUpload:
        labels = {"prompt": prompt, "css_classes": [f"hrg-drop-{role}"]}
        made = HrgUpload(partial(self._take, role), self._pipeline.notices.post, **labels)
        return self._boxes.setdefault(role, made)

    def _take(self, role: str, file: UploadedFile | None, _reading: dict[str, Any]) -> None:
        self._files[role] = file
        self._boxes[role].file_name = file.name if file else ""
        if role == "edges":
            self._reset(*self._menus)
        self._read()

    def _choose(self, label: str, _event: Any) -> None:
        if self._is_resetting:
            return
        if label in ("Format", "Sheet"):
            self._reset("Header", "From", "To")
        self._read()

    def _reset(self, *labels: str) -> None:
        self._is_resetting = True
        for label in labels:
            self._menus[label].value = None
        self._is_resetting = False

    def _read(self) -> None:
        format, sheet, header, source, target = (menu.value for menu in self._menus.values())
        columns = None
        if (source, target) != (None, None):  # the other end stays, unless it is the same column
            first, second = self._preview.endpoints or (0, 1)
            source = source if source is not None else first if first != target else second
            columns = (
                source,
                target if target is not None else second if second != source else first,
            )
            format = "edgelist"
        self._preview = Preview()
        if edges := self._files["edges"]:
            choices = Choices(columns, header, sheet)
            self._pipeline.use_own_source(
                uploaded(edges, self._files["coordinates"], format, choices, self._preview)
            )
        else:
            self._show()

    def _show(self, *_: Any) -> None:
        preview, menus, has_file = self._preview, self._menus, self._files["edges"] is not None
        if has_file and (self._pipeline.jobs["graph"].busy or preview == Preview()):
            return
        self._rows.markup = render("controls.preview", preview)
        self._hint.visible, menus["Format"].visible = not has_file, has_file
        width = max(map(len, preview.rows), default=0)
        titles = preview.rows[0] if preview.rows and preview.has_header else []
        columns = {
            f"{at}: {listing(titles[at : at + 1], 1)}".removesuffix(": "): at for at in range(width)
        }
        sheets = {f"{at}: {name}": name for at, name in enumerate(preview.sheets)}
        is_table = preview.format in TABLE_READERS
        menus["Header"].visible = is_table
        varying: dict[str, dict[str, Any]] = {"Sheet": sheets, "From": columns, "To": columns}
        for label, options in varying.items():
            menu = menus[label]
            if menu.value is None or menu.value in options.values():
                menu.options = _AUTOMATIC | options
            menu.visible = len(menu.options) > 2 and (is_table or label == "Sheet")
