"""The package's JavaScript and style sheets, as text: a page then needs no request for them."""

import functools
import re
from pathlib import Path

_ROOT = Path(__file__).resolve().parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]+)"\n', re.MULTILINE)
_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)


def script(name: str) -> str:
    """An ES module, named from the dashboard's folder, with all that it imports put before it.

    The modules then share one scope, so their top-level names must differ.
    """
    modules: dict[Path, str] = {}

    def include(path: Path) -> None:
        if path not in modules:
            text = _COMMENT.sub("", path.read_text("utf-8"))
            for imported in _IMPORT.findall(text):
                include((path.parent / imported).resolve())
            modules[path] = _IMPORT.sub("", text)

    include(_ROOT / name)
    return "\n".join(modules.values())


@functools.cache
def stylesheet(name: str) -> str:
    """A style sheet, named from the dashboard's folder."""
    return _COMMENT.sub("", (_ROOT / name).read_text("utf-8"))
