"""Checks of a page as a whole: what is cut off, and what axe-core finds."""

import os

import pytest

from tests.browser.driver import ROOT

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"

_OVERFLOWS = """parts => parts
    .filter(part => part.scrollHeight > part.clientHeight + 1
        || part.scrollWidth > part.clientWidth + 1)
    .map(part => `${part.className}: ${part.scrollWidth} x ${part.scrollHeight}`
        + ` in ${part.clientWidth} x ${part.clientHeight}`)"""


def clipped_parts(tab):
    """The page and the cards that hold more than they show."""
    parts = tab.page.locator(".hrg-page, .hrg-card, .hrg-note, .hrg-header, .card, .group")
    return parts.locator("visible=true").evaluate_all(_OVERFLOWS)


def serious_violations(tab):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no axe-core: run `npm install`")
    if not tab.page.evaluate("'axe' in window"):
        tab.page.add_script_tag(path=AXE)
    tab.until(lambda: not tab.page.locator("[role=slider]:not([aria-label])").count(), seconds=10)
    report = tab.page.evaluate("axe.run({preload: false})")
    assert report["passes"]
    return [
        (violation["id"], node["html"][:160], node["failureSummary"][:300])
        for violation in report["violations"]
        for node in violation["nodes"]
        if violation["impact"] in ("serious", "critical")
    ]
