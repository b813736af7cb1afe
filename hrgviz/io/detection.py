"""Tell a file's format from its content, and from its name where the content leaves a doubt."""

import re

from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.formats import adjacency_list, dimacs, graph6, matrix_market, metis, vertex_table
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.row_blocks import NUMBER, Dialect, counts_in, head

FORMAT_OF_SUFFIX = {
    **dict.fromkeys((".edges", ".edgelist", ".el", ".konect"), "csv"),
    **dict.fromkeys((".clq", ".col", ".dimacs", ".b", ".gr"), "dimacs"),
    **dict.fromkeys((".graph", ".metis"), "metis"),
    **dict.fromkeys((".net", ".paj"), "pajek"),
    ".mtx": "mtx",
    ".graphml": "graphml",
    ".gexf": "gexf",
    ".gml": "gml",
    **dict.fromkeys((".adjlist", ".multiline_adjlist"), "adjlist"),
    **dict.fromkeys((".g6", ".s6", ".graph6", ".sparse6"), "graph6"),
    **dict.fromkeys((".xlsx", ".xlsm"), "xlsx"),
    ".sif": "sif",
    ".parquet": "parquet",
}

_COMMENTS = rb"(?:\s|[#%][^\r\n]*+)*+"
_SIGNATURES = {
    "mtx": matrix_market.BANNER,
    "dimacs": re.compile(rb"\s*c hrgviz format="),
    "edgelist": re.compile(rb"\s*# hrgviz format="),
    "pajek": re.compile(rb"(?i)" + _COMMENTS + rb"\*(vertices|network)\b"),
    "adjlist": adjacency_list.NETWORKX_HEADING,
    "json": re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{"\]])'),
    "gml": re.compile(
        rb'(?i)%b(?:[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)%b){0,9}graph\s*+\[' % (_COMMENTS, _COMMENTS)
    ),
}
_XML = re.compile(rb"(?i)\s*<(\?xml|!--|!doctype|html|table\b|(\w+:)?(graphml|gexf)\b)")
_XML_ROOT = re.compile(rb"(?i)<(?:\w+:)?(graphml|gexf)\b")
_OTHER_FILES = {
    "a Graphviz file, which is not supported": re.compile(
        rb"(?:\s|/\*[^*]*+\*/|//[^\r\n]*+)*+(strict )?(di)?graph\b[^\r\n\[{]*+\s*+\{(?!['}])"
    ),
    "a GDF, UCINET, LEDA, digraph6 or gSpan file, which is not supported": re.compile(
        rb"(?i)\s*(nodedef>|dl[\s,]+n\s*=|LEDA\.GRAPH|>>digraph6<<|t (# )?\d[\d ]*\s+v \d+ )"
    ),
    "a Markdown table; save the edges as CSV": re.compile(rb"[^\r\n]*\|\s+\|?[ :]*---+[ :]*\|"),
    "a Git LFS pointer, not the data": re.compile(rb"version https://git-lfs"),
    "a PDF document": re.compile(rb"%PDF-"),
    "an old or encrypted Excel workbook; save it as .xlsx or CSV": re.compile(rb"\xd0\xcf\x11\xe0"),
    "a Tulip, VNA or Newick file, which is not supported": re.compile(
        rb"(?i)\s*(\(tlp\b|\*(node|tie) data|\(\S*\)\S*;\s*\Z)"
    ),
    "a YAML file, which is not supported": re.compile(rb"%YAML|---\s|!!python/|\w+:\r?\n *- "),
    "a NumPy array; load it, and call from_edges or from_adjacency": re.compile(rb"\x93NUMPY"),
    "a Python pickle; load it, and call as_graph": re.compile(rb"\x80[\x02-\x05][\x95c}\]]"),
    "an Arrow or Feather file; save it as Parquet": re.compile(rb"ARROW1\0|FEA1"),
    "an HDF5, MATLAB, R or SQLite file, which is not supported": re.compile(
        rb"\x89HDF|MATLAB \d|RD[XA]\d\n|X\n\0|SQLite format"
    ),
    "packed by 7-Zip, RAR or Zstandard; unpack it first": re.compile(
        rb"7z\xbc\xaf|Rar!\x1a|\(\xb5/\xfd"
    ),
    "a picture": re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a"),
}
_COORDINATE_SUFFIXES = (".hyp", ".coord", ".inf_coord")
# These look like lists of edges, but are not.
_OTHER_SUFFIXES = (".lgl", ".tgf", ".d6", ".dot", ".gv", ".gdf", ".dl", ".vna", ".yaml", ".yml")
_PAJEK_SECTION = re.compile(rb"(?i)[\r\n][ \t]*\*vertices[ \t]+\d+[^\r\n]*[\r\n]")
_TRIVIAL_GRAPH = re.compile(rb"(?:\d++(?: [^\r\n]*+)?\r?\n)++#\r?\n\d+ \d")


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
    if named in ("mtx", "graphml", "gexf", "gml", "adjlist", "graph6", "sif"):
        return named
    if _PAJEK_SECTION.search(data, 0, HEAD_BYTES):
        return "pajek"
    if named == "pajek" and re.search(rb"(?i)\*(vertices|edges|arcs)", data):
        return named
    for kind, is_of_kind in (("Trivial Graph Format", _is_trivial_graph), ("LGL", _is_lgl)):
        if is_of_kind(data):
            raise ParseError(f"this is in {kind}, which is not supported")
    if graph6.is_graph6(document):
        return "graph6"
    if adjacency_list.is_sif(document):
        return "sif"
    return "metis" if _is_metis(document, named == "metis") else "csv"


def _is_trivial_graph(data: bytes) -> bool:
    """Numbered vertices, each once, above a line with a lone #."""
    found = _TRIVIAL_GRAPH.match(data, 0, 16 * HEAD_BYTES)
    ids = [line.split()[0] for line in found[0].splitlines()[:-2]] if found else []
    return bool(ids) and ids == [b"%d" % (int(ids[0][:9]) + step) for step in range(len(ids))]


def _is_lgl(data: bytes) -> bool:
    """Each `# vertex` stands above its neighbours, which may have weights."""
    rows = [line.split() for line in data[:HEAD_BYTES].splitlines()[:1000] if line.strip()]
    if not all(len(row) <= 2 for row in rows) or not re.match(rb"# \S+\s+[^\s#]", data):
        return False
    heads = {row[-1] for row in rows if row[0] == b"#"}
    below = [row for row in rows if row[0] != b"#"]
    is_weighted = all(NUMBER.fullmatch(row[-1].decode("latin-1")) for row in below)
    is_linked = not heads.isdisjoint(row[0] for row in below) or any(
        b"." in row[-1] for row in below
    )
    return max(map(len, below), default=0) == 1 or (is_weighted and is_linked)


def _is_dimacs(document: Document, named: bool) -> bool:
    rows = head(document, dimacs.DIALECT, 20)
    if any(dimacs.is_problem_line(row) and row.cells[1] in ("edge", "col") for row in rows):
        return True
    if rows and dimacs.is_problem_line(rows[0]):
        # Else it is a weighted edge from a vertex p, in a list of edges with four columns.
        if len(rows[0].cells) == 3 and not named:
            return (
                len(rows) > 1
                and all(row.cells[0] in ("e", "n", "a") for row in rows[1:])
                and "e" in {row.cells[0] for row in rows}
            )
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
