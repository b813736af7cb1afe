"""Tell a file's format from its content, and from its name where the content leaves a doubt."""

import re

from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.formats import dimacs, matrix_market, metis, vertex_table
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.row_blocks import Dialect, counts_in, head

FORMAT_OF_SUFFIX = {
    **dict.fromkeys((".edges", ".edgelist", ".el", ".konect"), "edgelist"),
    **dict.fromkeys((".clq", ".col", ".dimacs", ".b", ".gr"), "dimacs"),
    **dict.fromkeys((".graph", ".metis"), "metis"),
    **dict.fromkeys((".net", ".paj"), "pajek"),
    ".mtx": "mtx",
    ".graphml": "graphml",
    ".gexf": "gexf",
    ".gml": "gml",
}

_COMMENTS = rb"(?:\s|[#%][^\r\n]*+)*+"
_SIGNATURES = {
    "mtx": matrix_market.BANNER,
    "dimacs": re.compile(rb"\s*c hrgviz format="),
    "edgelist": re.compile(rb"\s*# hrgviz format="),
    "pajek": re.compile(rb"(?i)" + _COMMENTS + rb"\*(vertices|network)\b"),
    "gml": re.compile(
        rb'(?i)%b(?:[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)%b){0,9}graph\s*+\[' % (_COMMENTS, _COMMENTS)
    ),
}
_XML = re.compile(rb"(?i)\s*<(\?xml|!--|!doctype|html|(\w+:)?(graphml|gexf)\b)")
_XML_ROOT = re.compile(rb"(?i)<(?:\w+:)?(graphml|gexf)\b")
_OTHER_FILES = {
    "JSON, which is not read as a graph": re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{"\]])'),
    "a Graphviz file, which is not supported": re.compile(
        rb"(?:\s|/\*[^*]*+\*/|//[^\r\n]*+)*+(strict )?(di)?graph\b[^\r\n\[{]*+\s*+\{(?!['}])"
    ),
    "a GDF, UCINET, LEDA, graph6 or gSpan file, which is not supported": re.compile(
        rb"(?i)\s*(nodedef>|dl[\s,]+n\s*=|LEDA\.GRAPH|>>\w+6<<|t (# )?\d[\d ]*\s+v \d+ )"
    ),
    "a Markdown table; save the edges as CSV": re.compile(rb"[^\r\n]*\|\s+\|?[ :]*---+[ :]*\|"),
    "a Git LFS pointer, not the data": re.compile(rb"version https://git-lfs"),
    "a PDF document": re.compile(rb"%PDF-"),
    "an Excel workbook; save the edges as CSV": re.compile(rb"\xd0\xcf\x11\xe0"),
}
_COORDINATE_SUFFIXES = (".hyp", ".coord", ".inf_coord")
# These look like lists of edges, but are not.
_OTHER_SUFFIXES = (".adjlist", ".lgl", ".sif", ".tgf", ".g6", ".s6")


def detect_format(document: Document) -> str:
    """The key of the document's reader in `reading.READERS`. Refuses formats that have none."""
    data, named = document.data, FORMAT_OF_SUFFIX.get(document.suffix)
    if dimacs.BINARY_START.match(data):
        return "dimacs"
    for kind, signature in _OTHER_FILES.items():
        if signature.match(data, 0, HEAD_BYTES):
            raise ParseError(f"this is {kind}")
    document.require_text()
    for name, signature in _SIGNATURES.items():
        if signature.match(data, 0, HEAD_BYTES):
            return name
    if vertex_table.find_header(document):
        return "vertices"
    if _XML.match(data):
        if root := _XML_ROOT.search(data):
            return root[1].decode().lower()
        raise ParseError("this is HTML or XML, but neither GraphML nor GEXF")
    if document.suffix in _COORDINATE_SUFFIXES:
        raise ParseError("this file holds coordinates; give it beside the file of the edges")
    if document.suffix in _OTHER_SUFFIXES:
        raise ParseError(
            f"{document.suffix} files are not supported; save a list of edges, or GraphML"
        )
    if _is_dimacs(document, named == "dimacs"):
        return "dimacs"
    if named in ("mtx", "graphml", "gexf", "gml"):
        return named
    if named == "pajek" and re.search(rb"(?i)\*(vertices|edges|arcs)", data):
        return named
    return "metis" if _is_metis(document, named == "metis") else "edgelist"


def _is_dimacs(document: Document, named: bool) -> bool:
    rows = head(document, dimacs.DIALECT, 20)
    if any(dimacs.is_problem_line(row) and row.cells[1] in ("edge", "col") for row in rows):
        return True
    if rows and dimacs.is_problem_line(rows[0]):
        # Else it is a weighted edge from a vertex p, in a list of edges with four columns.
        return named or all(len(r.cells[0]) == 1 or r.cells[0].isdecimal() for r in rows)
    tagged = [row.cells[0] == "e" and bool(counts_in(row, slice(1, 3))) for row in rows]
    return 2 * sum(tagged) > len(rows) > 2 or (named and document.suffix != ".gr")


def _is_metis(document: Document, named: bool) -> bool:
    rows = head(document, Dialect(), 100)
    if not rows or not metis.is_header(rows[0]):
        return False
    ragged = len({len(row.cells) for row in rows[1:]}) > 1
    if named and (ragged or document.suffix == ".metis"):
        return True
    wide = any(len(row.cells) != len(rows[0].cells) for row in rows)
    plausible = named or (wide and all(map(counts_in, rows)))
    return plausible and metis.has_a_line_per_vertex(document, rows[0])
