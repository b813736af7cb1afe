"""Load a file's bytes, from inside gzip, bzip2, xz, zip or tar, within the limits."""

import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Collection
from pathlib import Path, PurePosixPath
from typing import Any

from hrgviz.errors import InputError
from hrgviz.io.read_limits import FREE_EXPANSION_BYTES, MAX_EXPANSION, require_bytes
from hrgviz.utils.files import COMPRESSIONS
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import excerpt

_SIGNATURES = {
    ".gz": re.compile(rb"\x1f\x8b"),
    ".bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    ".xz": re.compile(rb"\xfd7zXZ\0"),
    ".zip": re.compile(rb"PK(\x03\x04|\x05\x06)"),
    ".tar": re.compile(rb"(?s).{257}ustar(\0|  \0)"),
}
_DAMAGE = (
    *(OSError, EOFError, ValueError, OverflowError, RuntimeError),
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError),
)
_NOT_A_GRAPH = re.compile(
    r"(?i)(^|/)(__macosx/|\.[^./]|readme|licen[cs]e|meta\.|ent\.)|\.(html?|md|pdf)$"
)
_CHUNK_BYTES = 2**29  # most files come in one piece, which is never copied
_DECOMPRESSED_CHUNK_BYTES = 2**22
_MAX_LAYERS = 3


def most_unpacked(packed: bytes) -> int:
    """The bytes that this data may expand to."""
    return max(FREE_EXPANSION_BYTES, MAX_EXPANSION * len(packed))


def require_expansion(size: int, most: int) -> None:
    """Refuse content of this size, if it is past `most` or another limit."""
    require_bytes(size, "the unpacked file")
    if size > most:
        raise InputError(
            f"it expands to more than the limit of {MAX_EXPANSION} times its size; "
            "if it is a real graph, unpack it first"
        )
    require_memory("reading it", size)


def load_decompressed(path: Path, graph_suffixes: Collection[str]) -> tuple[bytes, str]:
    """The innermost content, and the name that it has there."""
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            require_bytes(size, "the file")
            require_memory("reading it", 2 * size)
            data = _read_all(stream, lambda: stream.tell() / size if size else None)
    except OSError as error:
        raise InputError(f"cannot read it: {(error.strerror or 'failed').lower()}") from None
    name, most = path.name, most_unpacked(data)
    for _ in range(_MAX_LAYERS + 1):
        kind = next((kind for kind, start in _SIGNATURES.items() if start.match(data)), None)
        try:
            if kind is None or (kind == ".zip" and _is_workbook(data, most)):
                return data, name
            data, name = _open_layer(data, name, kind, most, graph_suffixes)
        except InputError:
            raise
        except _DAMAGE:
            raise InputError(
                f"the {(kind or '.')[1:]} data is damaged, encrypted or cut short"
            ) from None
    raise InputError(f"it is packed more than {_MAX_LAYERS} times over")


def _is_workbook(data: bytes, most: int) -> bool:
    """Whether a zip archive is an Excel workbook. One that is past the limits is refused."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        return False
    # zipfile gives no more of a part than its declared size.
    require_expansion(sum(part.file_size for part in archive.infolist()), most)
    return True


def _open_layer(
    data: bytes, name: str, kind: str, most: int, graph_suffixes: Collection[str]
) -> tuple[bytes, str]:
    packed = io.BytesIO(data)
    stream: Any
    if kind == ".zip":
        archive = zipfile.ZipFile(packed)
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError(
                "this is an OpenDocument, binary or other office file; save it as .xlsx or CSV"
            )
        name = _choose([entry for entry in archive.namelist() if entry[-1:] != "/"], graph_suffixes)
        require_bytes(archive.getinfo(name).file_size, "the unpacked file")
        stream = archive.open(name)
    elif kind == ".tar":
        bundle = tarfile.TarFile(fileobj=packed)
        name = _choose([entry.name for entry in bundle if entry.isfile()], graph_suffixes)
        stream = bundle.extractfile(name)
    else:
        stream = COMPRESSIONS[kind].open(packed)
        name = name[: -len(kind)] if name.lower().endswith(kind) else name
    with stream:
        content = _read_all(stream, lambda: packed.tell() / len(data), most)
    return content, PurePosixPath(name).name


def _choose(names: list[str], graph_suffixes: Collection[str]) -> str:
    """The one graph in an archive, which often comes with a description."""
    files = [name for name in names if not _NOT_A_GRAPH.search(name)]
    graphs = [name for name in files if PurePosixPath(name).suffix.lower() in graph_suffixes]
    if len(graphs) == 1 or len(files) == 1:
        return (graphs or files)[0]
    if not files:
        raise InputError("the archive holds no graph file")
    examples = ", ".join(excerpt(PurePosixPath(name).name) for name in files[:3])
    raise InputError(f"the archive holds {len(files):,} files ({examples}); unpack the one to read")


def _read_all(stream: Any, fraction: Callable[[], float | None], most: int | None = None) -> bytes:
    """`most` is given for a stream that decompresses."""
    chunks, size = [], 0
    while chunk := stream.read(_DECOMPRESSED_CHUNK_BYTES if most else _CHUNK_BYTES):
        chunks.append(chunk)
        size += len(chunk)
        if most:
            require_expansion(size, most)
        else:
            require_bytes(size, "the file")
            require_memory("reading it", size)
        checkpoint("Unpacking the file" if most else "Loading the file", fraction())
    return b"".join(chunks)
