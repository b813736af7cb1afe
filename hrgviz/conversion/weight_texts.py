"""Parse the texts of weights as numbers, in the spellings of programs and of spreadsheets."""

import contextlib
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.conversion.columns import MISSING, NUMBER, Cells
from hrgviz.conversion.edge_weights import ListedWeights, not_numeric
from hrgviz.utils.arrays import Flags, Floats
from hrgviz.utils.text import excerpt

# These are the words for a missing value, infinity, a spreadsheet's errors, and placeholders.
_NO_WEIGHT = rf"{MISSING}|^([-+]?(inf|infinity|∞)|#n/?[av]|#[a-z/0]+[!?]|\\n|[-–—.?])$"
_ACCOUNTING_NEGATIVE = r"^\(([0-9.,]+)\)$|^([0-9.,]+)-$"
_GROUPED_BY_COMMAS = r"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$"
_GROUPED_BY_POINTS = r"^[-+]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?$"
_GROUPED_BY_BLANKS = r"^[-+]?[1-9][0-9]{0,2}([ '’][0-9]{3})+([.,][0-9]+)?$"


class Parsed(NamedTuple):
    """`Parsed` holds the numbers in some cells.

    Attributes
    ----------
    values
        Each cell's number, or NaN if it has none.
    is_text
        For each cell, whether it is neither a number nor a way to say that one is missing.
    doubt
        A note if the cells could also mean other numbers, or else "".
    """

    values: Floats
    is_text: Flags
    doubt: str = ""


def parse_weights(cells: Cells, separator: str = "") -> Parsed:
    """Return the numbers in the cells of a table whose fields `separator` parts."""
    no_text = np.zeros(len(cells), bool)
    if isinstance(cells, np.ndarray):
        return Parsed(cells.astype(np.float64), no_text)
    with contextlib.suppress(pa.ArrowInvalid):  # plain numbers need none of the patterns below
        return Parsed(np.array(cells.cast(pa.float64())), no_text)
    texts = pc.utf8_trim(pc.utf8_normalize(cells, "NFKC"), ' \t\r\n"')
    texts = pc.replace_substring(texts, "−", "-")
    texts = pc.replace_substring_regex(texts, _ACCOUNTING_NEGATIVE, r"-\1\2")
    texts, doubt = _without_grouping(texts, separator)
    is_number = pc.match_substring_regex(texts, f"^{NUMBER.pattern}$")
    is_known = pc.or_(is_number, pc.match_substring_regex(texts, _NO_WEIGHT))
    plain = pc.if_else(
        is_number, pc.replace_substring(texts, ",", "."), pa.scalar("nan", texts.type)
    )
    return Parsed(np.array(plain.cast(pa.float64())), ~np.array(is_known), doubt)


def weights_in_cells(cells: Cells, origin: str, separator: str = "") -> ListedWeights:
    """Return the cells as weights, or no weights and a note if one of them is not a number."""
    values, is_text, doubt = parse_weights(cells, separator)
    if is_text.any():
        return not_numeric(origin, cells[int(is_text.argmax())])
    return ListedWeights(values, origin, doubt)


def _without_grouping(texts: pa.Array, separator: str) -> tuple[pa.Array, str]:
    """Return the texts without the marks that group thousands, and a note if those are in doubt.

    `1,234` is a decimal fraction unless other cells show that commas group thousands. If no cell
    settles it, the separator does: where commas part the fields, they are not decimal commas.
    """
    is_spaced = pc.match_substring_regex(texts, _GROUPED_BY_BLANKS)
    if pc.any(is_spaced).as_py():
        texts = pc.if_else(is_spaced, pc.replace_substring_regex(texts, "[^-0-9.,]", ""), texts)
    commas_may_group = _is_grouped(texts, ",", _GROUPED_BY_COMMAS)
    has_decimal_commas = _any_match(texts, ",") and not commas_may_group
    may_have_points = has_decimal_commas or _any_match(texts, r"\..*\.")
    if may_have_points and _is_grouped(texts, ".", _GROUPED_BY_POINTS):
        return pc.replace_substring(texts, ".", ""), ""
    if not commas_may_group:
        return texts, ""
    if _any_match(texts, r"\.|,.*,"):
        return pc.replace_substring(texts, ",", ""), ""
    example = texts.filter(pc.match_substring(texts, ","))[0].as_py()
    mark = "" if separator == "," else "."
    doubt = f"Read weights such as {excerpt(example)} as {example.replace(',', mark)}."
    return pc.replace_substring(texts, ",", mark), doubt


def _is_grouped(texts: pa.Array, mark: str, pattern: str) -> bool:
    """Return whether some texts have this mark, and all of those match the pattern."""
    marked = texts.filter(pc.match_substring(texts, mark))
    return bool(pc.all(pc.match_substring_regex(marked, pattern)).as_py())


def _any_match(texts: pa.Array, pattern: str) -> bool:
    return bool(pc.any(pc.match_substring_regex(texts, pattern)).as_py())
