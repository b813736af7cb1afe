"""Turn values into the cells of a tab-separated row, or into JSON.

No cell holds a tab or a line break, or begins with a quote. So the rows need no quoting, and `cut`,
`sort` and pandas split them alike. No text begins like a spreadsheet's formula.
"""

import json
import math
import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from hrgviz.cli.terminal import STANDARD_INPUT
from hrgviz.errors import CONTROL_CHARACTER, escape_controls

# A spreadsheet may also split a row at commas or semicolons.
_INNER_FORMULA = re.compile(r"""([,;](?:\\?"|\s)*)([=+\-@＝＋－＠])""")
_FORMULA_IN_NAME = re.compile(r"""((?:^"|[,;])(?:\\"|\s)*)([=+\-@＝＋－＠])""")
# The names that a reader of the table would take for a formula, a quotation, a number or a gap.
_NO_PLAIN_TEXT = re.compile(
    r"(?i)[^\w./\\~]|([\d.]+(e[+-]?\d+)?|n/?a|nan|null|none|inf|true|false)$"
)


def file_text(file: str) -> str:
    r"""Return a file's name as valid Unicode, with an escape such as \xff for any other byte."""
    return file.encode(errors="surrogateescape" if os.name == "posix" else "surrogatepass").decode(
        errors="backslashreplace"
    )


def file_cell(file: str) -> str:
    """Return the cell for a file's name. One such as `=a.txt` becomes `./=a.txt`, the same file."""
    if file != STANDARD_INPUT and _NO_PLAIN_TEXT.match(file):
        file = os.path.join(os.curdir, file)
    if os.sep != "\\":
        file = file.replace("\\", "\\\\")  # or it could be taken for the start of an escape
    return _INNER_FORMULA.sub(_with_escaped_sign, escape_controls(file_text(file)))


def name_text(name: int | str) -> str:
    """Return a vertex's name as JSON, for the list that is a clique's cell."""
    text = json.dumps(name, ensure_ascii=False)
    text = CONTROL_CHARACTER.sub(lambda found: _escape(found[0]), text)
    return _FORMULA_IN_NAME.sub(_with_escaped_sign, text)


def _with_escaped_sign(formula: re.Match[str]) -> str:
    return formula[1] + _escape(formula[2])


def _escape(character: str) -> str:
    return f"\\u{ord(character):04x}"


def cell(value: Any) -> str:
    """Return the cell for a number, a truth value, a word, or a list of vertices' names.

    A number has no exponent, so that `sort -n` orders it. A missing value gives an empty cell.
    """
    if isinstance(value, list):
        return f"[{', '.join(map(name_text, value))}]"
    if not isinstance(value, float):
        return "" if value is None else escape_controls(str(value))
    if math.isfinite(value):
        return f"{Decimal(str(value)):f}"
    return "" if math.isnan(value) else str(value)


def print_cells(cells: Iterable[str]) -> None:
    """Print a row in one piece, and at once."""
    print("\t".join(cells) + "\n", end="", flush=True)


def flattened(record: Mapping[str, Any]) -> dict[str, Any]:
    """Return a record in which each inner one is replaced by its values, with keys NAME.KEY."""
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, Mapping):
            flat |= {f"{name}.{key}": inner for key, inner in value.items()}
        else:
            flat[name] = value
    return flat


def json_text(record: Mapping[str, Any], indent: int | None = None) -> str:
    """Return a record as JSON, with null for each number that JSON cannot hold."""
    return json.dumps(_finite(record), indent=indent, allow_nan=False)


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(inner) for key, inner in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
