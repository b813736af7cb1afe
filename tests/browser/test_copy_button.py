"""The button "Copy as Python", with a clipboard, with only the old command, and with neither."""

import re

import pytest
from playwright.sync_api import expect

# As on a page that is served over plain http to another machine.
NO_CLIPBOARD = """
    window.clipboardOfTest = navigator.clipboard
    delete Navigator.prototype.clipboard
"""
REFUSING_CLIPBOARD = """
    window.clipboardOfTest = navigator.clipboard
    navigator.clipboard.writeText = () => Promise.reject(new DOMException("", "NotAllowedError"))
"""
WORKING_CLIPBOARD = "window.clipboardOfTest = navigator.clipboard"
NO_COMMAND = "document.execCommand = () => false"
CODE = "hrgviz.sample(160"


def press_copy(tab):
    tab.open().idle().page.get_by_role("button", name="Copy as Python").press("Enter")
    return tab.page.get_by_role("button", name=re.compile("Cop(y|ied)|Not copied"))


@pytest.mark.parametrize(
    "browser_kind",
    [WORKING_CLIPBOARD, NO_CLIPBOARD, REFUSING_CLIPBOARD],
    ids=["clipboard", "no clipboard", "refusing clipboard"],
)
def test_it_copies_and_keeps_the_focus(new_tab, browser_kind):
    tab = new_tab(permissions=["clipboard-read", "clipboard-write"])
    tab.page.add_init_script(browser_kind)
    tab.page.goto(tab.url)
    tab.page.evaluate("Clipboard.prototype.writeText.call(clipboardOfTest, 'something else')")
    button = press_copy(tab)
    expect(button).to_have_text("Copied")
    expect(button).to_be_focused(timeout=5000)
    assert CODE in tab.page.evaluate("clipboardOfTest.readText()")
    expect(tab.page.locator("textarea")).to_be_hidden()
    tab.press("New sample")
    expect(button).to_have_text("Copy as Python")


def test_a_failure_is_told_and_the_text_is_offered(tab):
    tab.page.add_init_script(f"{NO_CLIPBOARD}\n{NO_COMMAND}")
    button = press_copy(tab)
    expect(button).to_have_text("Not copied", timeout=5000)
    expect(button).to_be_focused()
    tab.page.keyboard.press("Tab")
    offer = tab.page.get_by_role("textbox", name="by hand")
    expect(offer).to_be_focused()
    selected = offer.evaluate("area => area.value.slice(area.selectionStart, area.selectionEnd)")
    assert CODE in selected == offer.input_value()
    tab.press("New sample")
    expect(button).to_have_text("Copy as Python")
    expect(offer).to_be_hidden()
