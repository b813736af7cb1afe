"""GraphML. networkx's reader holds the whole tree, names no lines and expands entities."""

from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats.xml import DECLARATION, XmlReader, escaped_names, positions, xml_type
from hrgviz.io.parse_error import ParseError
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, lines
from hrgviz.io.version_line import parse_version_line


class _Reader(XmlReader):
    root = "graphml"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._titles: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        self._title = ""  # of the open <key> or <data>

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "data":
            key = attributes.get("key", "")
            self._title = self._titles.get(key, key)
            self.collect_text()
        elif tag == "node":
            for title, text in self._defaults.items():
                self.records.set_value(self.vertices[-1], title, text)
        elif tag == "key":
            key = attributes.get("id", "")
            for_edges = attributes.get("for") == "edge"
            self._title = self._titles[key] = "" if for_edges else attributes.get("attr.name", key)
        elif tag in ("default", "NodeLabel"):
            self.collect_text()
        elif tag == "hyperedge":
            raise ParseError("hyperedges are not supported", self.offset)

    def end(self, tag: str) -> None:
        if tag == "data":
            text = self.collected_text()
            if self.vertices:
                self.records.set_value(self.vertices[-1], self._title, text)
            elif self._title == "R":
                self.records.set_radius(text)
            elif self._title == "hrgviz":
                self.records.version_line = parse_version_line(text, self.offset)
        elif tag == "default" and self._title in ("r", "phi", "theta"):
            self._defaults[self._title] = self.collected_text()
        elif tag == "NodeLabel" and self.vertices:  # as yEd keeps it
            self.records.set_value(self.vertices[-1], "label", self.collected_text().strip())


def read_graphml(document: Document) -> Graph:
    return _Reader(document).read()


def write_graphml(export: Export) -> Chunks:
    graph, names = export.graph, escaped_names(export)
    columns = export.attributes | positions(graph)
    keys = [("hrgviz", "graph", "string"), ("label", "node", "string")]
    about = f'<data key="hrgviz">{export.version_line(counts=False)}</data>\n'
    if graph.R is not None:
        keys.append(("R", "graph", "double"))
        about += f'<data key="R">{graph.R}</data>\n'
    # Gephi takes an r that is declared for nodes alone as the red of their colour.
    keys += [(name, "all" if name == "r" else "node", xml_type(v)) for name, v in columns.items()]
    yield (
        f'{DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        + "".join(
            f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'
            for name, owner, kind in keys
        )
        + f'<graph edgedefault="undirected">\n{about}'
    ).encode()
    for part in batches_of(graph.n):
        texts = {"label": names[part]} | {key: as_text(v[part]) for key, v in columns.items()}
        data = (piece for key in texts for piece in (f'<data key="{key}">', texts[key], "</data>"))
        yield lines('<node id="', names[part], '">', *data, "</node>")
    edges = graph.edges()
    for part in batches_of(len(edges)):
        source, target = (names.take(ends) for ends in edges[part].T)
        yield lines('<edge source="', source, '" target="', target, '"/>')
    yield b"</graph>\n</graphml>\n"
