"""Build the buttons that choose a topic of the Statistics view, above that topic's cards."""

from functools import cache
from typing import Any

from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import choice
from hrgviz.dashboard.stages.picture import annotate_with
from hrgviz.dashboard.tab import setting
from hrgviz.dashboard.views.statistics.degrees import degree_cards
from hrgviz.dashboard.views.statistics.map_quality import quality_cards
from hrgviz.dashboard.views.statistics.routes import route_annotation, route_card
from hrgviz.dashboard.views.statistics.twins import twin_cards

# The keys are the values of the setting `topic`.
_TITLES = {"degrees": "Degrees", "map": "Map and routes", "twins": "Twins"}
_CARDS = {
    "degrees": degree_cards,
    "map": lambda region: [route_card(region), quality_cards(region)],
    "twins": twin_cards,
}


def build(region: Region) -> list[Any]:
    """Return the box with the topics' buttons, and with the cards of the open topic."""
    annotate_with(region.tab, "statistics", route_annotation)
    buttons = choice(region.settings, "topic", _TITLES, "hrg-topics")
    container = box("hrg-contents")

    @cache
    def cards_of(topic: str) -> Any:
        """Return the box with the cards of a topic, which is built when it is first opened."""
        cards = _CARDS[topic](region.while_set("topic", topic))
        return box(f"hrg-stack hrg-grow hrg-of-{topic}", *cards)

    region.follow(setting("topic"), lambda topic: container.param.update(objects=[cards_of(topic)]))
    return [box("hrg-side hrg-stack", buttons, container)]
