"""Build the threshold slider of a weighted graph, over the histogram of its weights."""

from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region, optional
from hrgviz.dashboard.components.widgets import UserInput, link, typed, widget
from hrgviz.dashboard.stages.threshold import slider_scale
from hrgviz.dashboard.tab import Tab, setting
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.threshold_scale import RULES, ThresholdScale

WORDS = macros("controls/controls.html")


def threshold_control(region: Region) -> Any:
    """Return a box that holds the control while the graph has weights, and is otherwise hidden."""
    container = box("hrg-control hrg-threshold")
    return region.filled_if(optional(slider_scale), container, lambda: _parts(region))


def _parts(region: Region) -> list[Any]:
    """Return the row with the rule and the typed threshold, the histogram, and the slider."""
    tab, settings = region.tab, region.settings
    options = {words: rule for rule, words in RULES.items()}
    rule = widget(pn.widgets.Select, "hrg-unlabelled", label="Edges to keep", options=options)
    number = typed(region, "threshold", "Threshold")
    number.param.update(placeholder="any", css_classes=[*number.css_classes, "hrg-unlabelled"])
    bare = {"show_value": False, "tooltips": False}
    css = "hrg-slider hrg-unfilled"
    slider = widget(pn.widgets.IntSlider, css, label="Threshold", end=1, **bare)

    def move(position: int) -> None:
        if (scale := tab.get_or_none(slider_scale)) and position < len(scale.notches):
            keeps_all = position == scale.loosest and not scale.lacks_weights
            settings.threshold = None if keeps_all else scale.notches[position]

    def show(state: tuple[ThresholdScale | None, float | None] | None) -> None:
        scale, threshold = state or (None, None)
        if scale:
            sliding.show(end=max(len(scale.notches) - 1, 1), value=scale.position(threshold))
            words = "all edges" if threshold is None else f"{RULES[scale.rule]} {threshold:g}"
            region.browser.speak(slider.label, words)

    def state(tab: Tab) -> tuple[ThresholdScale | None, float | None]:
        return tab.get(slider_scale), tab.settings.threshold

    sliding = UserInput(slider, move)
    region.follow(state, show)
    row = box("hrg-row", link(rule, settings, "threshold_rule"), number)
    histogram = region.text(WORDS.weight_histogram, slider_scale, setting("threshold"))
    return [region.with_remarks("threshold", box("", row)), histogram, slider]
