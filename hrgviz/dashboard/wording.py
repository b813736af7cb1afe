"""Name the options for reading a file as the page does, on its controls and in its notices."""

from typing import Any

from hrgviz.io.registry import formats
from hrgviz.utils.text import listing

MENUS = {
    "sheet": "Sheet",
    "encoding": "Encoding",
    "format": "Format",
    "header": "Header",
    "source": "From",
    "target": "To",
    "weight": "Weight",
}
BOXES = {
    "edges": "Drop a graph here, or browse",
    "nodes": "Vertex table",
    "coordinates": "Coordinates",
}
CODE_PAGES = {
    "utf_8": "UTF-8",
    "cp1252": "Western, 1252",
    "cp1250": "Central European, 1250",
    "cp1251": "Cyrillic, 1251",
    "cp1253": "Greek, 1253",
    "cp1254": "Turkish, 1254",
    "cp1255": "Hebrew, 1255",
    "cp1256": "Arabic, 1256",
    "cp1257": "Baltic, 1257",
    "cp1258": "Vietnamese, 1258",
    "cp874": "Thai, 874",
    "cp932": "Japanese, Shift JIS",
    "gb18030": "Chinese, GB",
    "cp950": "Chinese, Big5",
    "cp949": "Korean, 949",
    "iso8859_2": "ISO 8859-2",
    "koi8_r": "KOI8-R",
    "mac_roman": "Mac Roman",
    "cp850": "DOS, 850",
}


def as_control(option: str, value: Any) -> str:
    """Return words for the control that sets an option, such as `Header “no”`.

    If `value` is None they name only the control, as in `the Sheet menu`.
    """
    if option in BOXES:
        return f"the box “{BOXES[option]}”"
    if option == "columns":
        if value is None:
            return f"the {MENUS['source']} and {MENUS['target']} menus"
        return f"{as_control('source', value[0])} and {as_control('target', value[1])}"
    if value is None:
        return f"the {MENUS[option]} menu"
    return f"{MENUS[option]} “{value_label(option, value)}”"


def value_label(option: str, value: Any) -> str:
    """Return what a menu calls a value."""
    if option == "format" and value in formats():
        return formats()[value].title
    if option == "header":
        return "yes" if value else "no"
    if option == "weight" and value is False:
        return "none"
    if option == "encoding" and value in CODE_PAGES:
        return CODE_PAGES[value]
    return listing([value], 1)
