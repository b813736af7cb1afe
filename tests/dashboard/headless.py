"""The real page without a browser. A test works its widgets, and decides when each job ends."""

import base64
import itertools
import json
import re

import numpy as np
import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.copy_button import HrgCopyButton
from hrgviz.dashboard.components.markup import HrgHtml
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.upload import HrgUpload
from hrgviz.dashboard.disk.component import HrgDisks
from hrgviz.dashboard.page import build_page, open_url
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.stages.graph import GIVEN
from hrgviz.dashboard.stages.sources import Given
from hrgviz.dashboard.tab import Tab
from tests.dashboard.by_hand import ManualSession, ManualWorkers
from tests.dashboard.prose import words

SCREEN = {"large": 80, "small": 50, "ratio": 1}


def visible_parts(part, is_faded=False):
    """Each visible component, and whether it or a container round it is faded."""
    if not part.visible:
        return
    is_faded = is_faded or "hrg-outdated" in part.css_classes
    yield part, is_faded
    for child in part if isinstance(part, pn.Column) else ():
        yield from visible_parts(child, is_faded)


class Page:
    """Every action lets the page react at once, but no job runs until the test says so."""

    def __init__(self, clock, query="", graph=None):
        self.workers, self.session = ManualWorkers(), ManualSession(clock)
        self.settings = Settings(source="upload") if graph else Settings()
        self.tab = Tab(self.settings, self.workers)
        if graph:
            self.tab.set(GIVEN, Given(graph))
        open_url(self.tab, query)
        self.browser, self.saved = HrgBrowser(is_served=True), []
        self.browser.save = lambda name, content: self.saved.append((name, content))
        self.container = build_page(Region(self.tab, self.browser))
        self.tab.attach(self.session, self.container)
        [self.disks] = self.container.select(HrgDisks)
        self._numbers = itertools.count(1)
        self.gesture()

    # Letting work happen

    def finish(self, job):
        self.workers.finish(job)
        self.session.run_due()

    def settle(self):
        """Finish all work, oldest first."""
        self.run_until(lambda: False)
        return self

    def run_until(self, condition):
        for _ in range(1000):
            self.session.pass_time()
            if condition() or not (jobs := self.workers.jobs):
                return
            self.finish(jobs[0])
        raise AssertionError("the work never ends")

    def begin(self, activity):
        """Finish work until a job with this activity is submitted; return it, running."""

        def matching():
            return [job for job in self.workers.jobs if job.progress.activity == activity]

        self.run_until(matching)
        self.workers.begin(job := matching()[0])
        self.session.pass_time()
        return job

    # The user's actions

    def press(self, label):
        """Press a button, or one of a row of buttons."""
        for part in self.parts(pn.widgets.Widget):
            if isinstance(part, pn.widgets.Button) and part.label == label and not part.disabled:
                part.clicks += 1
                return self._react()
            if isinstance(part, pn.widgets.RadioButtonGroup) and label in part.labels:
                part.value = part.options[label]
                return self._react()
        raise AssertionError(f"no button {label!r} can be pressed")

    def type(self, label, text):
        box = self.widget(pn.widgets.TextInput, label)
        box.value = text
        box.param.trigger("enter_pressed")
        return self._react()

    def slide(self, label, position):
        self.widget((pn.widgets.FloatSlider, pn.widgets.IntSlider), label).value = position
        return self._react()

    def choose(self, label, option):
        menu = self.widget(pn.widgets.Select, label)
        menu.value = menu.values[menu.labels.index(option)]
        return self._react()

    def set(self, **settings):
        self.settings.param.update(settings)
        return self._react()

    def gesture(self, **changes):
        """Change the disk state as the disks do, on the picture that is on the screen."""
        self.disks.take_report(next(self._numbers), changes, SCREEN, self.frame.get("picture"))
        return self._react()

    def home(self):
        moved = dict.fromkeys(("origin", "centre", "poincare_zoom", "native_zoom"))
        return self.gesture(main=self.disks.state["home"], **moved)

    def upload(self, name, text, role="edges", reading=None):
        data = text.encode() if isinstance(text, str) else text
        chunk = {"name": name, "size": len(data), "offset": 0, "reading": reading or {}}
        message = {"kind": "chunk", "number": next(self._numbers), "data": base64.b64encode(data)}
        self.box(role).receive(message | chunk)
        return self._react()

    def remove(self, role):
        self.box(role).receive({"kind": "remove", "number": next(self._numbers)})
        return self._react()

    def _react(self):
        self.session.pass_time(0.11)  # too soon for a drag to end, or an outdated value to fade
        return self

    # What the user sees

    def parts(self, kind):
        return [part for part, _ in visible_parts(self.container) if isinstance(part, kind)]

    def widget(self, kind, label):
        [found] = (part for part in self.parts(kind) if part.label == label)
        return found

    def box(self, role):
        boxes = self.container.select(HrgUpload)
        [found] = (box for box in boxes if f"hrg-drop-{role}" in box.css_classes)
        return found

    def offers(self, label):
        return any(b.label == label and not b.disabled for b in self.parts(pn.widgets.Button))

    @property
    def menus(self):
        """What each visible menu of an upload's reading shows, by its label."""
        menus = (m for m in self.parts(pn.widgets.Select) if "hrg-choice" in m.css_classes)
        return {menu.label: menu.labels[menu.values.index(menu.value)] for menu in menus}

    def typed(self, label):
        return self.widget(pn.widgets.TextInput, label).value

    def texts(self, mark, faded=None):
        """The words of the texts that have `mark` in their markup or classes."""
        return [
            words(part.markup)
            for part, is_faded in visible_parts(self.container)
            if isinstance(part, HrgHtml)
            and (mark in part.markup or mark in part.css_classes)
            and faded in (None, is_faded)
        ]

    def text(self, mark):
        return " ".join(self.texts(mark))

    def charts(self, faded=None):
        """The Bokeh figures by name."""
        return {
            part.object.name: part.object
            for part, is_faded in visible_parts(self.container)
            if isinstance(part, pn.pane.Bokeh) and faded in (None, is_faded)
        }

    @property
    def timing_rows(self):
        """For each chosen method, its total in the timing chart, or why it has none."""
        [table] = (part for part in self.parts(HrgHtml) if "hrg-phase-table" in part.css_classes)
        rows = dict(re.findall(r'title="([a-z-]+): ([^"]*)"', table.markup))  # the total is last
        for remark in re.findall(r'<p class="remark[^"]*">(.*?)</p>', table.markup, re.DOTALL):
            names, _, reason = words(remark).partition(": ")
            for method in re.findall(r"\(([a-z-]+)\)", names):
                rows.setdefault(method, "failed" if names.endswith("failed") else reason)
        return {method: rows[method] for method in self.settings.methods}

    @property
    def status(self):
        return self.text("hrg-status-text")

    @property
    def headline(self):
        return self.text("hrg-headline")

    @property
    def notices(self):
        return self.text('class="hrg-notice"')

    @property
    def python(self):
        return self.parts(HrgCopyButton)[0].text

    @property
    def frame(self):
        return self.disks.frame

    def marked(self, name):
        """The vertices that the browser is told to draw with this layer's marker."""
        layers = json.loads(self.frame["layers"])
        parts = np.split(self.frame["layer_indices"], np.cumsum([each["count"] for each in layers]))
        marks = {(each["kind"], each["name"]): parts[at] for at, each in enumerate(layers)}
        return self.frame["vertex"][marks.get(("markers", name), [])].tolist()
