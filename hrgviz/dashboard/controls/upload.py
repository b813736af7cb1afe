"""Build the boxes that take files, and between them the preview and the menus for reading."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import PAGE, Region
from hrgviz.dashboard.components.upload import HrgUpload
from hrgviz.dashboard.controls.reading_menus import reading_menu
from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.outcomes import Failed
from hrgviz.dashboard.settings import Settings, reset_dependent_settings
from hrgviz.dashboard.stages.graph import (
    UPLOADED,
    is_upload_refused,
    last_readable_upload,
    upload_report,
    uploaded_graph,
)
from hrgviz.dashboard.stages.sources import OPTIONS, Refusal, Uploaded
from hrgviz.dashboard.tab import Tab, remarks
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.uploaded_file import UploadedFile
from hrgviz.dashboard.wording import BOXES, MENUS
from hrgviz.io.choices import Choices
from hrgviz.io.registry import formats

WORDS = macros("controls/controls.html")

_MISSING_FILE = "A URL does not carry an uploaded graph. Upload the file again."
_OPTIONAL_BOXES = ("nodes", "coordinates")


@dataclass(frozen=True)
class UploadForm:
    """An `UploadForm` holds a tab's uploaded files, and the user's choices of how to read them."""

    edges: UploadedFile | None = None
    nodes: UploadedFile | None = None
    coordinates: UploadedFile | None = None
    choices: Choices = field(default_factory=Choices)

    def source(self) -> Uploaded | None:
        """Return the source that reads these files, or None while there is no file of edges."""
        if self.edges is None:
            return None
        return Uploaded(self.edges, self.nodes, self.coordinates, self.choices)


FORM = Input(UploadForm())
# Whether the URL's settings belong to an upload, and the user has been asked to upload it again.
_IS_FILE_AWAITED = Input(False, until=Settings.fields())


def ask_for_missing_upload(tab: Tab) -> None:
    """Ask the user to upload again the file that the URL's settings belong to."""
    tab.remark("edges", _MISSING_FILE)
    tab.set(_IS_FILE_AWAITED, True)


def upload_controls(region: Region) -> list[Any]:
    """Return the box for the edges, its preview and menus, and the two optional boxes."""
    tab = region.tab

    def choose(choices: Choices) -> None:
        _submit(tab, replace(tab.get(FORM), choices=choices))

    edges = box("hrg-choices", _file_box(tab, "edges"), _notices(region, "edges"))
    hint = text(WORDS.readable_formats(formats().values()))
    menus = (reading_menu(region, key, choose) for key in MENUS)
    plan = box("hrg-choices", region.text(WORDS.first_rows, upload_report), *menus)
    optional = box("hrg-row hrg-wrap", *(_file_box(tab, role) for role in _OPTIONAL_BOXES))
    return [
        edges,
        region.visible_if(lambda tab: tab.get(FORM).edges is None, hint),
        region.visible_if(lambda tab: tab.get(FORM).edges is not None, plan),
        box("hrg-choices", optional, _notices(region, *_OPTIONAL_BOXES)),
        region.visible_if(is_upload_refused, region.text(WORDS.earlier, _name_of_earlier_file)),
    ]


def _file_box(tab: Tab, role: str) -> HrgUpload:
    """Return the box for the file of one role: "edges", "nodes" or "coordinates"."""
    upload = HrgUpload(
        partial(_take_file, tab, role),
        partial(_replace_notices, tab, role),
        prompt=BOXES[role],
        is_optional=role in _OPTIONAL_BOXES,
        css_classes=[f"hrg-drop-{role}"],
    )

    def show(_summary: Any) -> None:
        form = tab.get(FORM)
        file = getattr(form, role)
        reading = {option: getattr(form.choices, option) for option in OPTIONS}
        # Without this, param would miss a change from the column 0 to False, which equals it.
        reading["wants_weights"] = form.choices.wants_weights
        upload.param.update(file_name=file.name if file else "", reading=reading)

    tab.listen(show)  # also while the box is hidden, since a file may arrive then
    return upload


def _notices(region: Region, *roles: str) -> Any:
    """Return the notices of these boxes: why a file has not arrived, or could not be read."""
    words = text(css="hrg-remarks")

    def messages(tab: Tab) -> list[str]:
        """Return the boxes' own notices, and the reader's error if it is about their files."""
        found = [message for role in roles for message in remarks(role)(tab)]
        if tab.settings.source == "upload":
            outcome = tab.get_outcome(uploaded_graph)
            if isinstance(outcome, Failed) and _role_at_fault(outcome) in roles:
                found.append(outcome.message)
        return found

    def show(shown: Any) -> None:
        words.show(PAGE.notices(shown.value or ()))
        words.visible = bool(shown.value)

    region.tab.follow(messages, show)  # a hidden box must lose its notices too
    return words


def _name_of_earlier_file(tab: Tab) -> str | None:
    """Return the name of the file whose graph stays on the page, if a later one was refused."""
    earlier = last_readable_upload(tab) if is_upload_refused(tab) else None
    return earlier.source.edges.name if earlier and isinstance(earlier.source, Uploaded) else None


def _role_at_fault(failure: Failed) -> str | None:
    """Return the role of the file under whose box a failure is shown."""
    return failure.error.report.refused if isinstance(failure.error, Refusal) else "edges"


def _replace_notices(tab: Tab, role: str, *messages: str) -> None:
    """Replace the notices under a box. For the edges, also stop waiting for the URL's file."""
    tab.remark(role, *messages)
    if role == "edges":
        tab.set(_IS_FILE_AWAITED, False)


def _take_file(tab: Tab, role: str, file: UploadedFile | None, reading: dict[str, Any]) -> None:
    """Put a file into the form, or remove that role's file if `file` is None.

    A file that comes with a `reading` is not new: the browser has sent it again after a reload.
    """
    form = replace(tab.get(FORM), **{role: file})  # type: ignore[arg-type]
    if role == "edges":
        chosen = {option: reading[option] for option in OPTIONS if option in reading}
        form = replace(form, choices=Choices(**chosen))
    is_awaited = tab.get(_IS_FILE_AWAITED)
    _replace_notices(tab, role)
    _submit(tab, form, is_graph_of_settings=bool(reading) or is_awaited)


def _submit(tab: Tab, form: UploadForm, is_graph_of_settings: bool = False) -> None:
    """Store the form, so that its files are read again.

    Settings that belong to the previous graph, such as the selection, are reset. They are kept if
    `is_graph_of_settings`, which means that they were made for the graph in these very files.
    """
    had_graph = tab.get(UPLOADED) is not None
    tab.set(FORM, form)
    tab.set(UPLOADED, form.source())
    if tab.settings.source == "upload" and (had_graph or form.edges) and not is_graph_of_settings:
        reset_dependent_settings(tab.settings, {"source"})
