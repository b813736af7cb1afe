"""Offer the further questions of the Results view, each of which has a card of its own."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import PAGE, Region
from hrgviz.dashboard.components.widgets import button
from hrgviz.dashboard.stages.picture import Annotation
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.views.results.downloads import Downloads
from hrgviz.dashboard.views.results.heaviest import heaviest_annotation, heaviest_parts
from hrgviz.dashboard.views.results.maximal import maximal_annotation, maximal_parts
from hrgviz.dashboard.views.results.proof import proof_annotation, proof_parts


class _Question(NamedTuple):
    """A `_Question` holds a card's title, the function that fills it, and the disks' stage."""

    title: str
    parts: Callable[[Region, Downloads], list[Any]]
    annotation: Callable[[Tab], Any]


# The keys are the values of the setting `question`.
_QUESTIONS = {
    "proof": _Question("Why is there no larger clique?", proof_parts, proof_annotation),
    "heaviest": _Question("Heaviest clique", heaviest_parts, heaviest_annotation),
    "maximal": _Question("Maximal cliques", maximal_parts, maximal_annotation),
}


def question_buttons(region: Region) -> Any:
    """Return the row of buttons that open the questions' cards."""
    ask = region.settings.param.update
    buttons = (button(each.title, partial(ask, question=key)) for key, each in _QUESTIONS.items())
    return box("hrg-row hrg-wrap hrg-questions", *buttons)


def question_card(region: Region, key: str, downloads: Downloads) -> Any:
    """Return the card of one question, whose work is done only while it is open."""
    question = _QUESTIONS[key]
    close = button("Close", partial(region.settings.param.update, question=None), "hrg-fixed")
    title = box("hrg-row", text(PAGE.heading(question.title), "hrg-grow"), close)
    parts = question.parts(region.while_set("question", key), downloads)
    return region.with_remarks("downloads", box("hrg-card hrg-panel hrg-grow", title, *parts))


def question_annotation(tab: Tab) -> Annotation | None:
    """Return what the disks show for the open question, if there is one."""
    key = tab.settings.question
    return tab.get(_QUESTIONS[key].annotation) if key else None
