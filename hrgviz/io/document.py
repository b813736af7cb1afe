"""A file being read: its text as UTF-8 bytes, and the notes made on the way."""

import codecs
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from hrgviz.errors import InputError
from hrgviz.io.choices import Choices, Preview
from hrgviz.io.decompression import load_decompressed
from hrgviz.io.parse_error import ParseError
from hrgviz.utils.files import base_name
from hrgviz.utils.text import excerpt

HEAD_BYTES = 2**16

_MARKS = {  # UTF-32 first: its little-endian mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UNMARKED = {"utf-16-le": re.compile(rb"([^\0]\0){4}"), "utf-16-be": re.compile(rb"(\0[^\0]){4}")}
_BINARY = (b"PK\3\4", b"PAR1\x15")  # a workbook and Parquet
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
# The bytes that are not UTF-8, as Python escapes them. Western words have few of them in a row.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_WESTERN = re.compile("[\udc80-\udcff]{4}|[\udc81\udc8d\udc8f\udc90\udc9d]")


@dataclass
class Document:
    """A file's name and content, and the notes made in reading it.

    `suffix` is that of the innermost name, in lower case: ".mtx" for "A.MTX.gz".
    """

    name: str
    data: bytes = b""
    suffix: str = ""
    notes: list[str] = field(default_factory=list)
    choices: Choices = field(default_factory=Choices)
    preview: Preview = field(default_factory=Preview)
    separator: str | None = None  # known if the text was made from a workbook or the like
    samples: dict[tuple[bytes, str | None], Any] = field(default_factory=dict)  # a cache of rows

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def line_at(self, offset: int) -> int:
        """The number of the line that holds this byte, whatever the line ends are."""
        lf, cr, both = (self.data.count(end, 0, offset) for end in (b"\n", b"\r", b"\r\n"))
        return 1 + lf + cr - both

    def decode(self, raw: bytes) -> str:
        """A piece of the data as text. Only names are decoded, so a comment may hold any bytes."""
        try:
            return raw.decode()
        except UnicodeDecodeError:
            text = raw.decode(errors="surrogateescape")
        if strange := _NOT_WESTERN.search(text):
            raise ParseError(
                "the text is neither UTF-8 nor Western European; save it as UTF-8, or give its "
                "encoding",
                self.data.find(strange[0].encode(errors="surrogateescape")),
            )
        self.note(
            f"{self.name} is not UTF-8, and was read as Windows-1252. If names look wrong, "
            "save it as UTF-8."
        )
        return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), text)

    def require_text(self) -> None:
        if not self.data or self.data.isspace():
            raise ParseError("the file is empty")
        if (zero := self.data.find(b"\0")) >= 0:
            raise ParseError("a NUL byte: the file is damaged, or not text in a known format", zero)


@contextmanager
def opened(
    path: Path, encoding: str | None, graph_suffixes: Collection[str] = ()
) -> Iterator[Document]:
    """Load a file. Every InputError of the block gets its name, and the line if that is known."""
    document = Document(base_name(str(path)))
    try:
        data, inner_name = load_decompressed(path, graph_suffixes)
        document.suffix = PurePath(inner_name).suffix.lower()
        document.data = data if data.startswith(_BINARY) else _as_utf8(data, encoding)
        del data
        yield document
    except InputError as error:
        offset = error.offset if isinstance(error, ParseError) else None
        unit, sheet = "row" if document.separator else "line", document.preview.sheet
        place = "" if sheet is None else f", sheet {excerpt(sheet)}"
        place += "" if offset is None else f", {unit} {document.line_at(offset)}"
        raise InputError(f"{document.name}{place}: {error}") from None
    except MemoryError:
        raise InputError(f"{document.name}: there is not enough memory to read it") from None


def _as_utf8(data: bytes, encoding: str | None) -> bytes:
    encoding = _marked_encoding(data) or encoding or _declared_encoding(data) or "utf-8"
    try:
        if codecs.lookup(encoding).name != "utf-8":
            data = data.decode(encoding).encode()
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, errors="ignore")
        line = len((before + ".").splitlines())
        raise InputError(f"line {line} is not valid {encoding}") from None
    except (LookupError, ValueError):
        raise InputError(f"the encoding {excerpt(encoding)} is unknown") from None
    return data.removeprefix(codecs.BOM_UTF8)


def _marked_encoding(data: bytes) -> str | None:
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    unmarked = (encoding for encoding, start in _UNMARKED.items() if start.match(data))
    return next(marked, None) or next(unmarked, None)


def _declared_encoding(data: bytes) -> str | None:
    declared = _DECLARED.match(data, 0, HEAD_BYTES)
    # A declaration that is legible as ASCII cannot be in the UTF-16 that it claims.
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
