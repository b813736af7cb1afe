"""A page with only the components that carry files. It prints what they pass to the server."""

import json
import random
import sys

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.upload import HrgUpload

browser = HrgBrowser(is_served=True)
log = pn.pane.Str("", css_classes=["log"])
contents = [random.Random(at).randbytes(size) for at, size in enumerate([10**6, 0, *[9] * 23])]


def count_references():
    return [sys.getrefcount(content) for content in contents if content]


unused = count_references()


def report(*facts):
    log.object += json.dumps(facts) + "\n"


def take(file, reading):
    box.param.update(file_name=file.name if file else "", reading=reading)
    report(file and file.name, file and file.path.read_text()[:9], reading)


def save_all():
    for at, content in enumerate(contents):
        browser.save(f"{at}.bin", content)


def button(label, act):
    return pn.widgets.Button(label=label, on_click=lambda _: act())


box = HrgUpload(take, report, prompt="Drop a file", css_classes=["hrg-drop-edges"])
page = pn.Column(
    button("Save", save_all),
    button("Check memory", lambda: report("freed" if count_references() == unused else "held")),
    button("Build the box", lambda: page.append(box)),
    button("Choose", lambda: box.param.update(reading={"header": False, "columns": [2, 0]})),
    button("Hide", lambda: box.param.update(visible=False)),
    button("Forget", lambda: box.param.update(file_name="")),
    log,
    browser,
)
page.servable()
