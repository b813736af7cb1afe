"""The controls at the side of the page."""

import panel as pn

from hrgviz.dashboard.components.browser import COPY_TO_CLIPBOARD
from hrgviz.dashboard.components.markup import Text, box, button, html, widget
from hrgviz.dashboard.components.upload import UploadView
from hrgviz.dashboard.components.widgets import LOGARITHMIC, Bindings, linear
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.presets import PRESETS, current_preset
from hrgviz.dashboard.views.digest import Digest
from hrgviz.dashboard.views.python_snippet import python_recipe
from hrgviz.dashboard.views.selection import SelectionView

_SOURCES = {"sampled": "Sampled", "example": "Example", "upload": "Upload"}
_NO_PRESET = "Choose a lesson…"


class Controls:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings
        self._bindings = bind = Bindings(pipeline)
        self._exponent, self._credit = Text(css="hrg-hint"), Text(css="hrg-hint")
        self._caption = Text(css="hrg-caption")
        self._selection, self._upload = SelectionView(pipeline), UploadView(pipeline)
        self._digest = Digest(pipeline)
        examples = {example.title: name for name, example in EXAMPLES.items()}
        self._sections = {
            "sampled": box(
                "hrg-section",
                bind.slider("n", "Vertices n", LOGARITHMIC),
                bind.slider("alpha", "Spread α", linear(0.01), self._exponent),
                bind.slider("avg_degree", "Average degree", LOGARITHMIC),
                bind.slider("temperature", "Temperature T", linear(0.05)),
                box(
                    "hrg-row",
                    bind.typed("seed", "Seed"),
                    button("New sample", self._resample, "hrg-primary"),
                ),
            ),
            "example": box(
                "hrg-section",
                bind.setting(
                    "example", widget(pn.widgets.Select, label="Network", options=examples)
                ),
                self._credit,
            ),
            "upload": self._upload.layout,
        }
        presets = bind.tie(
            widget(
                pn.widgets.Select, "hrg-lessons", label="Lesson", options=[_NO_PRESET, *PRESETS]
            ),
            lambda: current_preset(self._settings) or _NO_PRESET,
            self._apply_preset,
        )
        self._code = widget(pn.widgets.TextAreaInput, visible=False)
        self._copy = button("Copy as Python", self._confirm_copy, "hrg-last")
        self._copy.js_on_click(args={"code": self._code}, code=COPY_TO_CLIPBOARD)
        self.layout = box(
            "hrg-card hrg-controls",
            box(
                "hrg-section",
                bind.choice("source", _SOURCES),
                *self._sections.values(),
                self._digest.layout,
            ),
            box("hrg-section hrg-ruled", presets, self._caption),
            self._selection.layout,
            self._copy,
            self._code,
        )

    def refresh(self) -> None:
        settings = self._settings
        self._bindings.refresh()
        for source, section in self._sections.items():
            section.visible = source == settings.source
        if settings.source == "upload":
            self._upload.refresh()
        self._exponent.show(
            html("power-law exponent 2α + 1 = <b>{:.4g}</b>", 2 * settings.alpha + 1)
        )
        self._credit.show(EXAMPLES[settings.example].credit)
        preset = current_preset(settings)
        self._caption.show(PRESETS[preset].caption if preset else "")
        self._caption.pane.visible = preset is not None
        self._digest.refresh()
        self._selection.refresh()
        if (code := python_recipe(self._pipeline)) != self._code.value:
            self._code.value, self._copy.label = code, "Copy as Python"

    def _resample(self) -> None:
        self._settings.seed = (self._settings.seed + 1) % 2**63

    def _apply_preset(self, title: str) -> None:
        if title in PRESETS:
            PRESETS[title].apply(self._settings)
        self._pipeline.wake()

    def _confirm_copy(self) -> None:
        self._copy.label = "Copied"
