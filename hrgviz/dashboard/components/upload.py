"""Uploading a graph and, optionally, its coordinates."""

from collections.abc import Callable
from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import Text, box, html, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.sources import Uploaded, UploadedFile

MAX_UPLOAD_MB = 500


class _Dropper(pn.widgets.FileDropper):
    """Writes chunks to disk as they come. FileDropper keeps them in memory, and checks no size."""

    _on_file: Callable[[UploadedFile | None], None]
    _on_refusal: Callable[[str], None]
    _file: UploadedFile | None = None

    def _process_event(self, event: Any) -> None:
        if event.event_name == "delete_event":
            self._on_file(None)
            return
        if event.data["chunk"] == 1:
            self._file = UploadedFile(str(event.data["name"]))
        if self._file is None:
            return
        with self._file.path.open("ab") as file:
            file.write(event.data["data"])
            too_large = file.tell() > MAX_UPLOAD_MB * 10**6
        if too_large:
            name, self._file = self._file.path.name, None
            self._on_refusal(f"{name} is larger than the page's limit of {MAX_UPLOAD_MB} MB.")
        elif event.data["chunk"] == event.data["total_chunks"]:
            complete, self._file = self._file, None
            self._on_file(complete)


class UploadView:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._files: dict[str, UploadedFile | None] = {"edges": None, "coordinates": None}
        self.layout = box("hrg-section")

    def refresh(self) -> None:
        if self.layout.objects:
            return
        formats = (
            "Edge list, CSV, GraphML, GEXF, GML, Pajek, DIMACS, METIS, Matrix Market; or zipped"
        )
        self.layout[:] = [
            Text(html("<b>Graph</b>")).pane,
            self._dropper("edges"),
            Text(formats, "hrg-hint").pane,
            Text(html("<b>Coordinates</b> (optional)")).pane,
            self._dropper("coordinates"),
        ]

    def _dropper(self, role: str) -> Any:
        def on_file(file: UploadedFile | None) -> None:
            self._files[role] = file
            if edges := self._files["edges"]:
                self._pipeline.use_own_source(Uploaded(edges, self._files["coordinates"]))

        dropper = widget(
            _Dropper,
            f"hrg-drop hrg-drop-{role}",
            chunk_size=4_000_000,
            max_file_size=f"{MAX_UPLOAD_MB}MB",
            previews=[],
        )
        dropper._on_file, dropper._on_refusal = on_file, self._pipeline.notices.post
        return dropper
