"""Workbooks and Parquet."""

import datetime
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

import hrgviz
from hrgviz.io.read_limits import lowered_limits
from tests.io.support import assert_same_graph, named_edges, pairs
from tests.io.test_properties import assert_only_input_errors
from tests.io.test_read_limits import zipped

EDGES = [["Source", "Target"], ["a", "b"], ["b", "c"]]
PATH = pairs("ab", "bc")
PEOPLE = [["Name", "Team"], ["a", "red"], ["b", "red"], ["c", "blue"]]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, change, part=SHEET):
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {part: change(parts[part])})


def as_parquet(**columns):
    parquet.write_table(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


def test_a_table_under_a_title_and_beside_a_margin(load):
    rows = [[], [None, "Friendships"], [], *([None, *row] for row in EDGES), [], [None, "c", "d"]]
    graph = load(workbook(Data=rows), "download")
    assert named_edges(graph) == PATH | pairs("cd")
    assert "'Friendships'" in graph.notes[0]
    assert named_edges(load(gzip.compress(workbook(Data=EDGES)))) == PATH
    assert named_edges(load(zipped({"a.xlsx": workbook(Data=EDGES), "README": "x"}))) == PATH


def test_cells_keep_what_they_show(load):
    names = ["007", 7.0, 1.5, "#tag", 'a\t"b"\nc', datetime.date(2024, 3, 1), 123456789012]
    graph = load(workbook(Data=[EDGES[0], *(["hub", name] for name in names)]))
    expected = ["hub", "007", "7", "1.5", "#tag", 'a\t"b"\nc', "2024-03-01", "123456789012"]
    assert graph.labels.tolist() == expected


def test_a_matrix_with_gaps_under_a_title(load):
    rows = [["Who knows whom"], [None, "a", "b", "c"], ["a", None, 1], ["b", 1, None, 2], ["c"]]
    assert named_edges(load(workbook(Data=rows))) == PATH


def test_the_sheet_with_the_graph_is_found_or_asked_for(load, refusal):
    graph = load(workbook(About=[["Made in 2024"]], People=PEOPLE, Ties2=EDGES, Empty=[]))
    assert (named_edges(graph), "'Ties2'" in graph.notes[0]) == (PATH, True)
    assert named_edges(load(workbook(People=PEOPLE, Edges=EDGES[1:]))) == PATH
    two = workbook(May=EDGES, June=[*EDGES, ["c", "d"]])
    assert "choose one of May, June with sheet=" in refusal(two)
    assert [load(two, sheet=sheet).m for sheet in ("May", "june", 0, 1, "1")] == [2, 3, 2, 3, 3]
    assert "the nearest are 'June'" in refusal(two, sheet="Juni")
    assert "no sheet 2" in refusal(two, sheet=2)


def test_an_error_names_the_sheet_and_the_row(refusal):
    assert "sheet 'Data', row 5: an edge needs two" in refusal(workbook(Data=[*EDGES, [], ["d"]]))
    assert "a spreadsheet has put '#N/A'" in refusal(workbook(Data=[*EDGES, ["d", "#N/A"]]))
    assert "the workbook is empty" in refusal(workbook(Data=[]))


def test_our_vertex_table_saved_as_a_workbook(load, tmp_path):
    hrgviz.write(graph := hrgviz.as_graph([("=a", "b"), ("b", "c")]), path := tmp_path / "g.csv")
    pd.read_csv(path, dtype=str).to_excel(tmp_path / "g.xlsx", index=False)
    assert_same_graph(hrgviz.read(tmp_path / "g.xlsx"), graph)


def test_a_workbook_is_held_to_the_limits(refusal, monkeypatch):
    data = workbook(Data=EDGES)
    padded = edited(data, lambda xml: xml + b" " * 10**7)
    with lowered_limits(file_bytes=10**6):
        assert "unpacked file is larger than the limit" in refusal(padded)
    assert "entities" in refusal(edited(data, b'<!DOCTYPE a [<!ENTITY b "c">]>'.__add__))
    far = edited(data, lambda xml: xml.replace(b'<row r="3"', b'<row r="2000000000"'))
    assert "more than 1,048,576 rows" in refusal(far)
    rows = b"".join(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (r, r) for r in range(4, 9000))
    assert "expands to more" in refusal(
        edited(data, lambda xml: xml.replace(b"</sheetD", rows + b"</sheetD"))
    )
    monkeypatch.setattr("hrgviz.io.decompression.FREE_EXPANSION_BYTES", 1000)
    assert "200 times its size" in refusal(padded)


def test_parquet_columns_of_any_type(load, refusal):
    ids = [2**53, 2**53 + 1, 5]
    data = as_parquet(tags=[[1], [], [2]], src=ids, dst=ids[1:] + ids[:1], who=["#a", " b", "c\td"])
    assert load(data).labels.tolist() == sorted(ids)
    assert load(data, columns=("who", "src")).labels[::2].tolist() == ["#a", " b", "c\td"]
    assert "an edge needs two" in refusal(as_parquet(u=["a", None], v=["b", "c"]))
    assert "Parquet data is damaged" in refusal(data[:-9])


def test_parquet_is_held_to_the_limits(refusal):
    long = pa.DictionaryArray.from_arrays(pa.array([0] * 50_000), pa.array(["x" * 100_000]))
    assert "than the limit" in refusal(as_parquet(u=long, v=long))


@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/_rels/workbook.xml.rels"])
def test_a_damaged_workbook_raises_only_input_error(load, part):
    data = workbook(Data=EDGES)
    xml = zipfile.ZipFile(io.BytesIO(data)).read(part)
    assert_only_input_errors(xml, lambda broken: load(edited(data, lambda _: broken, part)))


@pytest.mark.parametrize(
    "data", [workbook(Data=EDGES), as_parquet(u=list("ab"), v=list("bc"))], ids=["xlsx", "parquet"]
)
def test_damaged_bytes_raise_only_input_error(load, data):
    assert_only_input_errors(data, load)
