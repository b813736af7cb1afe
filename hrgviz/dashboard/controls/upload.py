"""The boxes that take a file, its first rows, and the choices of how to read it."""

import dataclasses
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import PAGE, Region
from hrgviz.dashboard.components.upload import HrgUpload
from hrgviz.dashboard.components.widgets import UserInput, widget
from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.settings import reset_dependent_settings
from hrgviz.dashboard.stages.graph import UPLOADED, uploaded_graph
from hrgviz.dashboard.stages.sources import Uploaded
from hrgviz.dashboard.tab import Tab, remarks
from hrgviz.dashboard.templates import FORMAT_NAMES, macros
from hrgviz.dashboard.uploaded_file import UploadedFile
from hrgviz.io.choices import Choices, Preview
from hrgviz.io.reading import TABLE_READERS
from hrgviz.utils.text import listing

WORDS = macros("controls/controls.html")

_HINT = "Edges or a matrix as text, CSV, Excel or Parquet; GraphML, GEXF, GML, Pajek, JSON and more"
_MISSING_FILE = "A URL does not carry an uploaded graph. Upload the file again."
_PROMPTS = {"edges": "Drop a graph here, or browse", "coordinates": "Coordinates, if any"}
_MENUS = {
    "format": "Format",
    "sheet": "Sheet",
    "header": "Header",
    "from_column": "From",
    "to_column": "To",
}


@dataclass(frozen=True)
class MenuChoices:
    """What the user has chosen in the menus. None leaves a choice to the reader.

    `columns` has both ends of an edge, once the user has chosen either.
    """

    format: str | None = None
    sheet: str | None = None
    header: bool | None = None
    from_column: int | None = None
    to_column: int | None = None
    columns: tuple[int, int] | None = None


@dataclass(frozen=True)
class UploadForm:
    """The files that the server holds for a tab. The boxes show them, and the graph is theirs."""

    edges: UploadedFile | None = None
    coordinates: UploadedFile | None = None
    choices: MenuChoices = MenuChoices()

    def source(self) -> Uploaded | None:
        """Return the source that reads these files in this way."""
        if self.edges is None:
            return None
        chosen = self.choices
        format = "edgelist" if chosen.columns else chosen.format
        choices = Choices(chosen.columns, chosen.header, chosen.sheet)
        return Uploaded(self.edges, self.coordinates, format, choices)


FORM = Input(UploadForm())


def ask_for_missing_upload(tab: Tab) -> None:
    """Tell the user that the URL speaks of a file which the server does not have."""
    tab.remark("edges", _MISSING_FILE)


def upload_controls(region: Region) -> list[Any]:
    """Return the two boxes for files, with the preview and the menus between them."""
    hint = region.visible_if(lambda tab: tab.get(FORM).edges is None, text(PAGE.hint(_HINT)))
    preview = region.text(WORDS.preview, _preview, _name_of_earlier_file)
    menus = [_menu(region, key, label) for key, label in _MENUS.items()]
    edges, coordinates = (_file_box(region, role) for role in _PROMPTS)
    return [edges, hint, box("hrg-choices", preview, *menus), coordinates]


def _file_box(region: Region, role: str) -> Any:
    tab = region.tab
    upload = HrgUpload(
        partial(_take_file, tab, role),
        partial(tab.remark, role),
        prompt=_PROMPTS[role],
        css_classes=[f"hrg-drop-{role}"],
    )

    def show(_summary: Any) -> None:
        form = tab.get(FORM)
        file = getattr(form, role)
        reading = dataclasses.asdict(form.choices)
        upload.param.update(file_name=file.name if file else "", reading=reading)

    tab.listen(show)  # also while the box is hidden, since a file may arrive then
    return region.with_remarks(role, box("hrg-control", upload))


def _menu(region: Region, key: str, label: str) -> Any:
    menu = widget(pn.widgets.Select, "hrg-typed hrg-wide hrg-choice", label=label, visible=False)
    # Panel tells options apart by their text, so they are numbered: a sheet may be named "None".
    values: list[Any] = []
    entry = UserInput(menu, lambda at: _choose(region.tab, key, values[at]))

    def state(tab: Tab) -> tuple[dict[str, Any], Any]:
        form = tab.get(FORM)
        options = _options(key, tab.get(_preview)) if form.edges else {}
        return options, getattr(form.choices, key)

    def show(shown: tuple[dict[str, Any], Any] | None) -> None:
        options, chosen = shown or ({}, None)
        labelled = {"automatic": None, **options}
        if chosen not in labelled.values():  # the reading failed before it came to this choice
            labelled[str(chosen)] = chosen
        values[:] = labelled.values()
        positions = {name: at for at, name in enumerate(labelled)}
        is_a_choice = len(options) > 1 or chosen is not None
        entry.show(options=positions, value=values.index(chosen), visible=is_a_choice)

    region.follow(state, show)
    return menu


def _options(key: str, preview: Preview) -> dict[str, Any]:
    """Return the values that a menu offers, by their labels."""
    if key == "format":
        return {name: format for format, name in FORMAT_NAMES.items()}
    if key == "sheet":
        return {f"{at}: {name}": name for at, name in enumerate(preview.sheets)}
    if preview.format not in TABLE_READERS:
        return {}
    if key == "header":
        return {"yes": True, "no": False}
    width = max(map(len, preview.rows), default=0)
    titles = preview.rows[0] if preview.rows and preview.has_header else []
    return {
        f"{at}: {listing(titles[at : at + 1], 1)}".removesuffix(": "): at for at in range(width)
    }


def _preview(tab: Tab) -> Preview:
    """Return the file's first rows, once reading it has ended with a graph or an error."""
    if (source := tab.get(UPLOADED)) is None:
        return Preview()
    if not tab.read(uploaded_graph).has_failed:
        tab.get(uploaded_graph)
    return source.preview


def _name_of_earlier_file(tab: Tab) -> str | None:
    """Return the name of the file on the page, if a later one could not be read."""
    if not tab.read(uploaded_graph).has_failed:
        return None
    earlier = tab.last_value(uploaded_graph)
    return earlier.source.edges.name if earlier and isinstance(earlier.source, Uploaded) else None


def _take_file(tab: Tab, role: str, file: UploadedFile | None, reading: dict[str, Any]) -> None:
    """Take a new file, or None for one that was removed. One with a `reading` was there before."""
    form = replace(tab.get(FORM), **{role: file})  # type: ignore[arg-type]
    if role == "edges":
        columns = reading.get("columns")
        choices = replace(MenuChoices(**reading), columns=tuple(columns) if columns else None)
        form = replace(form, choices=choices)
    is_awaited = _MISSING_FILE in remarks("edges")(tab)
    tab.remark(role)
    _submit(tab, form, is_graph_of_settings=bool(reading) or is_awaited)


def _choose(tab: Tab, key: str, value: Any) -> None:
    form = tab.get(FORM)
    choices = replace(form.choices, **{key: value})
    if key in ("format", "sheet"):
        choices = MenuChoices(choices.format, choices.sheet)
    preview = tab.get_or_none(_preview) or Preview()
    columns = _both_ends(choices, preview.endpoints or (0, 1))
    _submit(tab, replace(form, choices=replace(choices, columns=columns)))


def _both_ends(choices: MenuChoices, present: tuple[int, int]) -> tuple[int, int] | None:
    """Return the columns of the edges. An end that was not chosen stays, unless it is taken."""
    (first, second), source, target = present, choices.from_column, choices.to_column
    if source is None and target is None:
        return None
    if source is None:
        source = first if first != target else second
    if target is None:
        target = second if second != source else first
    return source, target


def _submit(tab: Tab, form: UploadForm, is_graph_of_settings: bool = False) -> None:
    """Read the files anew. Unless the settings already speak of their graph, it is another one."""
    had_graph = tab.get(UPLOADED) is not None
    tab.set(FORM, form)
    tab.set(UPLOADED, form.source())
    if tab.settings.source == "upload" and (had_graph or form.edges) and not is_graph_of_settings:
        reset_dependent_settings(tab.settings, {"source"})
