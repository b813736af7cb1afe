"""Write a certificate to a file and read it back, or pack it with its graph and a checker."""

import importlib.resources
import io
import json
import lzma
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from hrgviz.certificates.certifying import as_certificate, certificate_names
from hrgviz.certificates.search import Proof
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.formats.graphml import write_graphml
from hrgviz.io.text_output import Export
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.files import COMPRESSIONS, base_name, replacing

_MOST_BYTES = 500_000_000


def write_certificate(certificate: dict[str, Any], path: Path) -> None:
    """Write a certificate as JSON, which is compressed if the name ends in .gz, .bz2 or .xz."""
    compression = COMPRESSIONS.get(path.suffix.lower())
    data = certificate_bytes(certificate)
    with replacing(path) as file:
        file.write(compression.compress(data) if compression else data)


def read_certificate(path: Path) -> Any:
    """Return the JSON in a file, which may be compressed. Only `verify` checks its content."""
    name, compression = base_name(str(path)), COMPRESSIONS.get(path.suffix.lower())
    try:
        with compression.open(path) if compression else path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None) or "its compression is damaged"
        raise InputError(f"cannot read {name}: {cause.lower()}") from None
    if len(data) > _MOST_BYTES:
        raise InputError(f"{name} is too large: a certificate has at most {_MOST_BYTES:,} bytes")
    try:
        return json.loads(data)
    except RecursionError:
        raise InputError(f"{name} is nested too deeply for a certificate") from None
    except ValueError as error:
        raise InputError(f"{name} is not a certificate, since it is not JSON: {error}") from None


def certificate_bytes(certificate: dict[str, Any]) -> bytes:
    """Return a certificate as JSON without blanks, which would add a seventh to its size."""
    return json.dumps(certificate, separators=(",", ":")).encode() + b"\n"


def archive_bytes(graph: Graph, clique: Int32s, proof: Proof) -> bytes:
    """Return a zip archive of the graph as GraphML, its certificate and the manual's checker."""
    export, names = Export(graph, None), certificate_names(graph)
    if export.text_labels:  # then the file gives every label back as text, even an integer
        names = np.array(list(map(str, names)), object)
    checker = importlib.resources.files("hrgviz.certificates") / "checker.py"
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
        certificate = as_certificate(graph, names, clique, proof)
        archive.writestr("certificate.json", certificate_bytes(certificate))
        archive.writestr("checker.py", checker.read_bytes())
        archive.writestr("graph.graphml", b"".join(write_graphml(export)))
    return buffer.getvalue()
