"""Provide `Region`, which connects a part of the page to the stages whose values it shows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import HrgHtml, text
from hrgviz.dashboard.engine.evaluation import Stage
from hrgviz.dashboard.engine.loop import Shown
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.tab import Tab, remarks
from hrgviz.dashboard.templates import macros

PAGE = macros("templates/page.html")

_OUTDATED = "hrg-outdated"


@dataclass(frozen=True)
class Region:
    """A `Region` is a part of one display of the page, which shows stages and fades outdated ones.

    The work of its stages is done only while `is_open()` is true.
    """

    tab: Tab
    browser: HrgBrowser
    is_open: Callable[[], bool] = lambda: True

    @property
    def settings(self) -> Settings:
        """Return the settings of the region's tab."""
        return self.tab.settings

    def while_set(self, key: str, value: str | None) -> "Region":
        """Return a region that is open while this one is, and a setting has this value."""
        settings, is_open = self.settings, self.is_open
        return replace(self, is_open=lambda: is_open() and getattr(settings, key) == value)

    def follow(self, stage: Stage, show: Callable[[Any], object], faded: Any = None) -> None:
        """Call `show` with each value of a stage, or with None while it has had none.

        `faded` is the component that displays the value. It fades while that is outdated.
        """

        def update(shown: Shown[Any]) -> None:
            show(shown.value)
            if faded is not None:
                _fade(faded, shown)

        self.tab.follow(stage, update, self.is_open)

    def follow_until_done(self, stage: Stage, show: Callable[[Any], object]) -> None:
        """Call `show` with each value of a stage, whose work goes on while the region is closed.

        Once the user has cancelled that work, the stage is followed only while the region is open.
        """

        def is_wanted() -> bool:
            return self.is_open() or not self.tab.read(stage).is_stopped

        self.tab.follow(stage, lambda shown: show(shown.value), is_wanted)

    def text(
        self, macro: Callable[..., str], *stages: Stage, css: str = "", meanwhile: str = ""
    ) -> HrgHtml:
        """Return a text that shows a macro of the stages' values, and fades while it is outdated.

        Until all stages have had a value, it shows `meanwhile`, or why there will be none.
        """
        component = text(css=css)

        def show(shown: Shown[tuple[Any, ...]]) -> None:
            if shown.value is None:
                component.show(PAGE.missing(meanwhile, shown.outcome.__name__))
            else:
                component.show(macro(*shown.value))
            _fade(component, shown)

        self.tab.follow(lambda tab: tuple(map(tab.get, stages)), show, self.is_open)
        return component

    def visible_if(self, stage: Stage, component: Any) -> Any:
        """Make a component visible while a stage's value is true, and return it."""
        self.follow(stage, lambda value: component.param.update(visible=bool(value)))
        return component

    def filled_if(self, stage: Stage, container: Any, parts: Callable[[], list[Any]]) -> Any:
        """Do as `visible_if` does, but make the container's parts only when it is first shown."""

        def show(value: Any) -> None:
            if value and not len(container):
                container[:] = parts()
            container.visible = bool(value)

        container.visible = False
        self.follow(stage, show)
        return container

    def with_remarks(self, control: str, container: Any) -> Any:
        """Show the notices about a control at the end of its container, and return that."""
        children = list(container)

        def show(shown: Shown[tuple[str, ...]]) -> None:
            notices = [text(PAGE.notices(shown.value), "hrg-remarks")] if shown.value else []
            if notices or len(container) != len(children):
                container[:] = children + notices

        self.tab.follow(remarks(control), show)  # a hidden control must lose its notices too
        return container


def optional(stage: Stage) -> Stage:
    """Return a stage that has the value of `stage`, or None while that has no value."""
    return lambda tab: tab.get_or_none(stage)


def _fade(component: Any, shown: Shown[Any]) -> None:
    """Fade a component if the value that it shows is outdated, and restore it otherwise."""
    classes = [name for name in component.css_classes if name != _OUTDATED]
    if shown.is_outdated and shown.value is not None:
        classes.append(_OUTDATED)
    component.css_classes = classes
