"""Make a handout: a page with a graph and the exercises that it allows, and no answer."""

from hrgviz.dashboard.assets import stylesheet
from hrgviz.dashboard.disk_state import DiskState, plain_look_message
from hrgviz.dashboard.exercises.component import STYLESHEETS
from hrgviz.dashboard.exercises.messages import allowed_exercises, exercises_message
from hrgviz.dashboard.standalone.disks import disks_data, shorten_names
from hrgviz.dashboard.standalone.rendering import render_page
from hrgviz.glossary import DEFINITIONS
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import MAX_FULLY_MARKED
from hrgviz.plots.disk.shapes import PictureOptions


def handout_bytes(layout: Graph, theme: str = "light") -> bytes:
    """Return the HTML file of a handout on a graph with coordinates.

    The solver is not run, so not even the file's source holds an answer.
    """
    names, look = allowed_exercises(layout), plain_look_message(layout, theme)
    if names:
        exercises = exercises_message(layout, names, has_answers=False)
        shorten_names(exercises["frame"])
        style = "".join(map(stylesheet, STYLESHEETS))
        data = {"exercises": exercises, "look": look, "glossary": DEFINITIONS, "diskStyle": style}
    else:
        data = disks_data(layout, None, DiskState(), look, PictureOptions())
    return render_page("handout", data, theme, graph=layout, names=names, most=MAX_FULLY_MARKED)
