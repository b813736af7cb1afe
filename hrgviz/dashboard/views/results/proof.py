"""Build the card that steps through the proof that there is no larger clique."""

from functools import partial
from typing import Any

import panel as pn

from hrgviz.certificates.search import ProofTooLarge, colour_classes
from hrgviz.clique import Result
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region, optional
from hrgviz.dashboard.components.widgets import UserInput, button, widget
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.picture import Annotation
from hrgviz.dashboard.stages.proof import MOST_PAGE_NAMES, ProofAttempt, proof_attempt
from hrgviz.dashboard.stages.queues import queue_for
from hrgviz.dashboard.stages.result import chosen_result, shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.views.results.downloads import Downloads
from hrgviz.dashboard.views.results.files import certificate_archive
from hrgviz.dashboard.views.results.more_time import time_limit_box
from hrgviz.errors import InputError
from hrgviz.plots.disk.proof_marks import (
    COLOUR_STYLES,
    ProofStep,
    is_partly_marked,
    proof_highlights,
)

WORDS = macros("views/results/proof.html")


def proof_parts(region: Region, downloads: Downloads) -> list[Any]:
    """Return the words of the proof's present step, the controls that move it, and the download."""
    tab = region.tab

    def download() -> None:
        attempt = tab.get_or_none(proof_attempt)
        if attempt and attempt.steps:
            name = tab.get(shown_graph).title
            arguments = attempt.graph, tab.get(chosen_result), attempt
            downloads.request_file(f"{name}-certificate.zip", certificate_archive, arguments)

    offer = box(
        "hrg-row hrg-last",
        button("Download the certificate", download, "hrg-fixed"),
        region.text(WORDS.offer, shown_graph, css="hrg-grow"),
    )
    stages = proof_attempt, _shown_step, chosen_result
    return [
        region.visible_if(lambda tab: len(_steps(tab)) > 1, _stepper(region)),
        box("hrg-scrolling", region.text(_words, *stages, meanwhile="Making the proof…")),
        time_limit_box(region, _lacks_time),
        region.visible_if(_has_proof, offer),
    ]


def proof_annotation(tab: Tab) -> Work[Annotation] | None:
    """Return what the disks show of the present step."""
    if not (attempt := tab.get_or_none(proof_attempt)) or not attempt.steps:
        return None
    arguments, queue = (attempt, tab.get(_shown_step)), queue_for(attempt.graph)
    return Work(_annotate, arguments, queue, is_urgent=True, delays_page=True)


def _annotate(attempt: ProofAttempt, index: int) -> Annotation:
    return Annotation(proof_highlights(attempt.graph, attempt.steps[index]))


def _words(attempt: ProofAttempt | None, index: int, result: Result) -> str:
    """Return the markup that explains a step, or that says why there is no proof."""
    if attempt is None:
        return WORDS.unproven(result)
    if not attempt.steps:
        is_too_large = isinstance(attempt.failure, ProofTooLarge)
        return WORDS.no_proof(attempt.omega, MOST_PAGE_NAMES if is_too_large else None)
    step = attempt.steps[index]
    if step.is_peeling:
        return WORDS.peeling(attempt.graph, attempt.omega, step.proof)
    classes, is_last = colour_classes(step.proof), index == len(attempt.steps) - 1
    graph, omega = attempt.graph, attempt.omega
    return WORDS.step(graph, omega, step, classes, COLOUR_STYLES, is_partly_marked(step), is_last)


def _stepper(region: Region) -> Any:
    """Return the row with the buttons Back and Next, a slider, and the step's number."""
    tab, settings = region.tab, region.settings
    css = "hrg-slider hrg-grow"
    slider = widget(pn.widgets.IntSlider, css, label="Step of the proof", end=1, show_value=False)

    def go_to(index: int) -> None:
        settings.proof_step = max(0, min(index, len(_steps(tab)) - 1))

    def move(by: int) -> None:
        go_to(min(settings.proof_step, len(_steps(tab)) - 1) + by)

    def show(position: tuple[int, int] | None) -> None:
        index, count = position or (0, 1)
        sliding.show(end=max(count - 1, 1), value=index)
        region.browser.speak(slider.label, f"step {index + 1} of {count}")

    sliding = UserInput(slider, go_to)
    region.follow(optional(_position), show)
    buttons = (
        button(label, partial(move, by), "hrg-fixed") for label, by in (("Back", -1), ("Next", 1))
    )
    return box("hrg-row", *buttons, slider, region.text(WORDS.counter, _position, css="hrg-fixed"))


def _steps(tab: Tab) -> list[ProofStep]:
    """Return the steps of the proof, of which there are none until it is made."""
    attempt = tab.get_or_none(proof_attempt)
    return attempt.steps if attempt else []


def _has_proof(tab: Tab) -> bool:
    return bool(_steps(tab))


def _lacks_time(tab: Tab) -> bool:
    """Return whether the time limit is why there is no proof."""
    attempt = tab.get(proof_attempt)
    return attempt is None or not (attempt.steps or isinstance(attempt.failure, ProofTooLarge))


def _position(tab: Tab) -> tuple[int, int]:
    return tab.get(_shown_step), len(_steps(tab))


def _step_in_range(tab: Tab) -> int:
    """Return the step that the settings ask for, or raise `InputError` if the proof has fewer."""
    wanted, attempt = tab.settings.proof_step, tab.get(proof_attempt)
    if attempt and attempt.steps and wanted >= len(attempt.steps):
        last = len(attempt.steps) - 1
        raise InputError(f"Ignored: proof_step must be from 0 to {last}, not {wanted}.")
    return wanted


def _shown_step(tab: Tab) -> int:
    """Return the step of the settings, or the first one if the proof has fewer."""
    tab.get(proof_attempt)
    return tab.get_or_none(_step_in_range) or 0
