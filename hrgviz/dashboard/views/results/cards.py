"""Build the Results view's cards: the clique's vertices by name, and the downloads."""

from functools import cache, partial
from typing import Any

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import PAGE, Region, optional
from hrgviz.dashboard.components.widgets import button, typed
from hrgviz.dashboard.stages.picture import annotate_with
from hrgviz.dashboard.stages.result import clique_index, cliques, shown_graph, solved_graph
from hrgviz.dashboard.tab import Tab, setting
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.views.results.downloads import Downloads
from hrgviz.dashboard.views.results.files import EDGE_LIST, FORMATS
from hrgviz.dashboard.views.results.questions import (
    question_annotation,
    question_buttons,
    question_card,
)
from hrgviz.errors import quoted

WORDS = macros("views/results/results.html")


def build(region: Region) -> list[Any]:
    """Return the box that holds the cards of the clique and the downloads, or of one question."""
    annotate_with(region.tab, "results", question_annotation)
    downloads, container = Downloads(region), box("hrg-side hrg-stack")

    @cache
    def cards_of(question: str | None) -> list[Any]:
        """Return the cards of a question, which are built when it is first asked."""
        if question:
            return [question_card(region, question, downloads)]
        plain = region.while_set("question", None)
        return [_clique_card(plain), _download_card(plain, downloads)]

    region.follow(
        setting("question"), lambda key: container.param.update(objects=list(cards_of(key)))
    )
    return [container]


def _clique_card(region: Region) -> Any:
    """Return the card with the maximum clique's size and vertices, and the further questions."""
    verdict = region.text(WORDS.verdict, solved_graph, css="hrg-grow")
    limit = typed(region, "time_limit", "Time limit of each method, in seconds")
    return box(
        "hrg-card hrg-panel hrg-compact hrg-grow",
        box("hrg-row", verdict, *_stepper(region)),
        region.text(WORDS.count, cliques, optional(clique_index), meanwhile="Looking for others…"),
        question_buttons(region),
        region.text(WORDS.members, solved_graph),
        region.with_remarks("time_limit", box("hrg-last", limit)),
    )


def _stepper(region: Region) -> list[Any]:
    """Return the buttons Previous and Next, which cycle through the maximum cliques."""
    tab = region.tab

    def move(by: int) -> None:
        if tab.read(cliques).is_current:
            present = tab.get_or_none(clique_index) or 0
            tab.settings.clique = (present + by) % tab.get(_number_of_cliques)

    buttons = (
        button(label, partial(move, by), "hrg-fixed hrg-top")
        for label, by in (("Previous", -1), ("Next", 1))
    )
    return [
        region.visible_if(lambda tab: tab.get(_number_of_cliques) > 1, each) for each in buttons
    ]


def _number_of_cliques(tab: Tab) -> int:
    listed = tab.get(cliques)
    return len(listed.found) if listed else 1


def _edge_list_name(tab: Tab) -> str:
    """Return the name under which the edge list is downloaded, as a Python literal."""
    return quoted(tab.get(shown_graph).title + EDGE_LIST.suffix)


def _download_card(region: Region, downloads: Downloads) -> Any:
    """Return the card with a button for each format, grouped by purpose."""
    parts = [text(PAGE.heading("Download"))]
    for purpose, formats in FORMATS.items():
        buttons = (button(name, partial(downloads.request, kind)) for name, kind in formats.items())
        if EDGE_LIST in formats.values():
            hint = region.text(partial(WORDS.reading_in_networkx, purpose), _edge_list_name)
        else:
            hint = text(PAGE.hint(purpose))
        parts += [hint, box("hrg-row", *buttons)]
    return region.with_remarks("downloads", box("hrg-card hrg-panel hrg-compact", *parts))
