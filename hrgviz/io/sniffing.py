"""Decide how a file is to be read, and then read it that way.

`sniff` inspects the file and returns a `Plan`, which is all that `parse` needs. Neither knows the
particular formats: they call the functions that each `Format` of the registry declares.
"""

from dataclasses import replace
from pathlib import Path, PurePath

from hrgviz.conversion.building import with_notes_first
from hrgviz.conversion.questions import names_weights
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io import unsupported
from hrgviz.io.choices import Choices
from hrgviz.io.decompression import load_decompressed
from hrgviz.io.document import Document
from hrgviz.io.encodings import WINDOWS_1252, as_utf8
from hrgviz.io.plan import Plan, ReadError, errors_with_plan
from hrgviz.io.registry import ANY_TABLE, Format, format_named, formats
from hrgviz.io.tuple_names import with_quoted_tuples
from hrgviz.utils.files import base_name

_SHOWN_BYTES = 2000


def load(path: Path, choices: Choices) -> Document:
    """Return a file's content as a document, unpacked from any compression or archive."""
    name = base_name(str(path))
    suffixes = {suffix for each in formats().values() for suffix in each.suffixes}
    with errors_with_plan(Plan(Document(name), choices)):
        data, inner_name = load_decompressed(
            path, suffixes, lambda archive: _binary_format(Document(name, archive))
        )
    return Document(name, data, PurePath(inner_name).suffix.lower())


def sniff(document: Document, choices: Choices) -> Plan:
    """Return the plan for a file's bytes, or raise a ReadError that says what to choose."""
    chosen, plan = format_named(choices.format), Plan(document, choices)
    with errors_with_plan(plan):
        binary = _binary_format(document)
        if choices.sheet is not None and not (binary and binary.unpack):
            raise InputError(f"{choices.option('sheet')} is for workbooks, and this is none")
        if binary and chosen not in (None, binary) and not (binary.unpack and chosen.is_table):
            raise InputError(f"this file's format is {binary.title}, not {chosen.title}")
        if chosen and chosen.unpack and chosen is not binary:
            raise InputError(f"this is not in the format {chosen.name}")
        if binary and not binary.unpack:
            return plan.stating(format=binary.name)
    return sniff_text(as_text(plan))


def as_text(plan: Plan) -> Plan:
    """Return the plan with its document as UTF-8: the decoded file, or the table in a container."""
    document, choices = plan.document, plan.choices
    with errors_with_plan(plan):
        if (binary := _binary_format(document)) and binary.unpack:
            return binary.unpack(plan.stating(container=binary.name))
        try:
            data, encoding = as_utf8(document.data, choices)
        except InputError:
            _refuse_binary(document.data)
            raise
        if b"\0" in data or encoding == WINDOWS_1252:
            _refuse_binary(document.data, is_text=b"\0" not in data)
    plan = replace(plan, document=replace(document, data=data))
    if encoding == WINDOWS_1252 and choices.encoding is None:
        plan = plan.guessing(encoding=encoding).noting(
            f"{document.name} is not UTF-8, and was read as Windows-1252. If names look wrong, "
            f"save it as UTF-8, or name its code page with {choices.option('encoding')}."
        )
    else:
        plan = plan.stating(encoding=encoding)
    with errors_with_plan(plan):
        plan.document.require_text()
    return plan


def sniff_text(plan: Plan) -> Plan:
    """Detect the format of a plan whose document is text, and let that format complete the plan."""
    choices, lines = plan.choices, plan.document.data[:_SHOWN_BYTES].decode(errors="ignore")
    plan = plan.showing([[line] for line in lines.splitlines()])
    with errors_with_plan(plan):
        plan = _with_format(plan)
    if not plan.format or formats()[plan.format].is_table:
        plan = replace(plan, document=with_quoted_tuples(plan.document))
    if not plan.format:
        return _sniff_unknown_text(plan)
    format = formats()[plan.format]
    with errors_with_plan(plan):
        if _has_table_choices(choices) and not format.is_table:
            option = choices.option("columns" if choices.columns else "header")
            raise InputError(f"use {option} only for tables; this file's format is {format.title}")
        completed = format.sniff(plan) if format.sniff else None
        return completed or plan


def parse(plan: Plan) -> Graph:
    """Read the graph as the plan says, and put the plan's and the reader's notes before its own."""
    return parse_with_plan(plan)[0]


def parse_with_plan(plan: Plan) -> tuple[Graph, Plan]:
    """Return what `parse` does, and the plan with what the reader has found out about weights."""
    document, format = replace(plan.document), formats()[plan.format]
    read = format.read
    assert read
    if names_weights(plan.choices.weight) and not format.has_weight_choice:
        with errors_with_plan(plan):
            raise InputError(
                f"use {plan.choices.option('weight')} only where the edges have columns or named "
                f"attributes; this file's format is {format.title}"
            )
    try:
        with errors_with_plan(plan):
            graph = read(replace(plan, document=document))
    except ReadError:
        if "format" in plan.guessed:
            _refuse_unsupported_text(plan)
        raise
    completed = replace(plan, **document.findings)
    if graph.weights is None:
        completed = completed.stating(weight=None)
    elif document.findings.get("weight", "weight") != "weight":
        completed = completed.guessing(weight=completed.weight)
    return with_notes_first(graph, [*plan.notes, *document.notes]), completed


def _binary_format(document: Document) -> Format | None:
    """Return the first format whose binary signature the document has, or None."""
    for format in formats().values():
        if format.binary_signature and format.binary_signature(document):
            return format
    return None


def _refuse_binary(data: bytes, is_text: bool = False) -> None:
    """Raise an InputError that names the kind of file, if it is a known unsupported binary one.

    `is_text` says that the bytes also decode as text. A signature of plain ASCII is then ignored,
    since the first name in a table may begin like one.
    """
    if (kind := unsupported.binary_kind(data)) and not (is_text and data[:4].isascii()):
        raise InputError(f"this is {kind}") from None


def _has_table_choices(choices: Choices) -> bool:
    return choices.columns is not None or choices.header is not None


def _with_format(plan: Plan) -> Plan:
    """Return the plan with its format set, or unchanged if nothing points to a format.

    The user's choice comes first, then a signature in the text, and then a guess from the text's
    resemblance to a format or from the file's extension.
    """
    document, choices, chosen = plan.document, plan.choices, format_named(plan.choices.format)
    if chosen and not chosen.unpack:
        return plan.stating(format=chosen.name)
    is_table = plan.container or choices.format == ANY_TABLE
    readable = [
        each for each in formats().values() if each.read and (each.is_table or not is_table)
    ]
    for each in readable:
        is_overruled = each.is_table and choices.columns is not None
        if each.signature and not is_overruled and each.signature(document):
            return plan.stating(format=each.name)
    if is_table or _has_table_choices(choices):
        return plan
    for each in sorted(readable, key=lambda format: document.suffix not in format.suffixes):
        is_likely = each.resembles(document) if each.resembles else document.suffix in each.suffixes
        if is_likely:
            return plan.guessing(format=each.name)
    return plan


def _sniff_unknown_text(plan: Plan) -> Plan:
    """Treat a text that matched no format as a table, and return the first reading that fits."""
    is_unchosen = (
        plan.choices.format is None and plan.choices.columns is None and not plan.container
    )
    with errors_with_plan(plan):
        if is_unchosen and (objection := unsupported.objection_to_table(plan.document)):
            advice = f"If it is a list of edges, choose {plan.choices.option('format', 'edgelist')}"
            raise InputError(f"{objection}. {advice}")
    readings = sorted(formats().values(), key=lambda format: format.table_rank or 0)
    try:
        with errors_with_plan(plan):
            fitting = (each.sniff(plan) for each in readings if each.is_table and each.sniff)
            return next(filter(None, fitting))  # a list of edges, the last of them, always fits
    except ReadError:
        _refuse_unsupported_text(plan)
        raise


def _refuse_unsupported_text(plan: Plan) -> None:
    """Raise an error that names an unreadable text's format, if it is a known unsupported one."""
    if not plan.container and (kind := unsupported.text_kind(plan.document)):
        with errors_with_plan(replace(plan, format="", header=None, columns=None)):
            raise InputError(f"this is {kind}")
