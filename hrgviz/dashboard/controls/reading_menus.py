"""Build the menus that show how an uploaded file was read, and let the user choose otherwise."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import panel as pn

from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import UserInput, widget
from hrgviz.dashboard.stages.graph import UPLOADED, upload_report
from hrgviz.dashboard.stages.sources import UploadReport
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.wording import CODE_PAGES, MENUS, value_label
from hrgviz.io.choices import Choices
from hrgviz.io.plan import Plan
from hrgviz.io.registry import formats
from hrgviz.utils.text import excerpt

_ENDS = ("source", "target")  # the two menus of the option "columns"


class _MenuEntries(NamedTuple):
    """`_MenuEntries` holds a menu's values by their labels, and the chosen one's position.

    The value None leaves the choice to the reader.
    """

    values: dict[str, Any]
    chosen: int


def reading_menu(region: Region, key: str, on_choices: Callable[[Choices], object]) -> Any:
    """Return one of the menus. It is hidden while it has nothing to show or to decide."""
    tab, css = region.tab, "hrg-typed hrg-wide hrg-choice"
    menu = widget(pn.widgets.Select, css, label=MENUS[key], visible=False)
    # Panel tells options apart by their text, so they are numbered: a sheet may be named "None".
    values: list[Any] = []

    def take(position: int) -> None:
        """Have the upload read again with the value at this position of the menu."""
        if upload := tab.get(UPLOADED):
            report = tab.get_or_none(upload_report)
            columns_read = report.plan.columns if report else None
            present = upload.choices.columns or columns_read or (0, 1)
            on_choices(_changed(upload.choices, key, values[position], present))

    def show(entries: _MenuEntries | None) -> None:
        if entries is None:
            entry.show(visible=False)
            return
        values[:] = entries.values.values()
        positions = {label: position for position, label in enumerate(entries.values)}
        entry.show(options=positions, value=entries.chosen, visible=True)

    entry = UserInput(menu, take)
    region.follow(lambda tab: _entries(tab, key), show, faded=menu)
    return menu


def _position(values: list[Any], value: Any) -> int:
    """Return the position of a value in a menu's values, or −1 if it is not among them."""
    # The weights' menu has both False and the column 0, which are equal.
    matches = (each == value and (each is False) == (value is False) for each in values)
    return next((position for position, is_match in enumerate(matches) if is_match), -1)


def _entries(tab: Tab, key: str) -> _MenuEntries | None:
    """Return the entries of the menu `key`, or None if it should be hidden."""
    upload, report = tab.get(UPLOADED), tab.get(upload_report)
    if upload is None or report is None:
        return None
    plan, chosen = report.plan, _value(upload.choices, key)
    if chosen is None and not _is_offered(key, report):
        return None
    offered = _values(key, plan)
    if chosen is not None and _position(offered, chosen) < 0:  # the reading failed before this
        offered.append(chosen)
    labels = {_label(key, value, plan): value for value in offered}
    own = _label_of_own_choice(key, plan) if chosen is None else "automatic"
    values = {own: None, **labels}
    return _MenuEntries(values, _position(list(values.values()), chosen))


def _option(key: str) -> str:
    """Return the option of `read` that a menu sets."""
    return "columns" if key in _ENDS else key


def _value(holder: Choices | Plan, key: str) -> Any:
    """Return what the user has chosen for a menu, or what the reader has taken."""
    if key in _ENDS:
        return holder.columns[_ENDS.index(key)] if holder.columns else None
    return getattr(holder, key)


def _is_offered(key: str, report: UploadReport) -> bool:
    """Return whether a menu applies to this file, or might make a refused file readable."""
    plan = report.plan
    if _option(key) in report.named_options:
        return True
    if key == "sheet":
        return len(plan.sheets) > 1
    if key == "weight":
        return bool(plan.weight_candidates)
    if key == "encoding":
        return "encoding" in plan.guessed
    if key == "format":
        return bool(plan.format or plan.rows)
    if key == "header" and "header" in plan.guessed:
        return True
    is_refused_table = report.refused == "edges" and _width(plan) > 1
    return plan.columns is not None or is_refused_table


def _values(key: str, plan: Plan) -> list[Any]:
    """Return the values that a menu offers for this file."""
    if key == "sheet":
        return list(plan.sheets)
    if key == "encoding":
        return list(CODE_PAGES)
    if key == "format":
        readable = (each for each in formats().values() if each.read)
        return [each.name for each in readable if each.is_table or not plan.container]
    if key == "header":
        return [True, False]
    if key == "weight":
        return [False, *plan.weight_candidates]
    return sorted({*range(max(_width(plan), 2)), *(plan.columns or ())})


def _width(plan: Plan) -> int:
    """Return the number of cells in the longest of the file's first rows."""
    return max(map(len, plan.rows), default=0)


def _label(key: str, value: Any, plan: Plan) -> str:
    """Return a value's label. Positions tell apart the sheets or columns of similar names."""
    if key == "sheet" and value in plan.sheets:
        return f"{plan.sheets.index(value)}: {value}"
    titles = plan.rows[0] if plan.header and plan.rows else ()
    is_column = key in _ENDS or (key == "weight" and type(value) is int)
    if key == "weight" and isinstance(value, str):
        return excerpt(value)  # the quotes tell an attribute named "none" from no weights
    if is_column and value < len(titles) and titles[value]:
        return f"{value}: {value_label(key, titles[value])}"
    return value_label(key, value)


def _label_of_own_choice(key: str, plan: Plan) -> str:
    """Return the label for what the reader chose by itself, such as "yes (guessed)"."""
    if (taken := _value(plan, key)) in (None, ""):
        return "none (guessed)" if key == "weight" else "choose…"
    origin = "guessed" if _option(key) in plan.guessed else "from file"
    return f"{_label(key, taken, plan)} ({origin})"


def _changed(choices: Choices, key: str, value: Any, present: tuple[int, int]) -> Choices:
    """Return the choices with a menu's new value, and without those that no longer apply.

    `present` holds the columns that are now read as the two ends of the edges.
    """
    if key in ("format", "sheet"):
        return replace(choices, header=None, columns=None, weight=None, **{key: value})
    if key not in _ENDS:
        return replace(choices, **{key: value})
    if value is None:
        return replace(choices, columns=None)
    # The other end stays. If its column is the one that is chosen now, the two swap.
    source, target = present
    if key == "source":
        columns = value, (source if value == target else target)
    else:
        columns = (target if value == source else source), value
    # Only an edge list has such columns, so it replaces any other format that was chosen.
    chosen_format = "edgelist" if choices.format else choices.format
    is_now_an_end = type(choices.weight) is int and choices.weight in columns
    weight = None if is_now_an_end else choices.weight
    return replace(choices, format=chosen_format, columns=columns, weight=weight)
