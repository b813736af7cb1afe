"""Read saved figures without the code that wrote them."""

import re
from xml.etree import ElementTree

import numpy as np
import pypdf

import hrgviz


def svg_of(plot, folder, **options):
    hrgviz.save(plot, path := folder / "plot.svg", **options)
    return ElementTree.parse(path).getroot()


def texts_in(svg):
    """Each text with its size in points. The letters of a formula come one by one."""
    parts = [*svg.iterfind(".//{*}text"), *svg.iterfind(".//{*}tspan")]
    return {
        each.text: float(re.search(r"([\d.]+)px", each.get("style"))[1])
        for each in parts
        if each.text and each.text.strip()
    }


def axes_sizes(svg):
    """The width and height of each axes in inches, from the rectangles that clip them."""
    rectangles = svg.iterfind(".//{*}clipPath/{*}rect")
    return np.array([(each.get("width"), each.get("height")) for each in rectangles], float) / 72


def fonts_in(path):
    """The embedded file of each font in a PDF. A font that is not TrueType fails."""
    fonts = pypdf.PdfReader(path).pages[0]["/Resources"]["/Font"].values()
    inner = (each.get_object()["/DescendantFonts"][0].get_object() for each in fonts)
    return [each["/FontDescriptor"]["/FontFile2"].get_data() for each in inner]
