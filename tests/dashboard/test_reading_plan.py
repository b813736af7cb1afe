"""The page shows how an upload was read, and its messages name controls that are there."""

import io

import networkx as nx
import pandas
import panel as pn
import pytest

from hrgviz.dashboard.stages.graph import upload_report
from hrgviz.io.registry import formats
from tests.dashboard.test_changing_graphs import KITE, PLACES

YEARS = "person,friend,from,to\nAnna,Bob,1819,1823\nBob,Cem,1820,1822\nAnna,Cem,1819,1821\n"
PEOPLE = "id,name,age\na,Anna,31\nb,Bob,45\nc,Cem,27\nd,Dora,60\ne,Eve,19\n"
RUSSIAN = "source,target\nАнна,Борис\nБорис,Вера\nАнна,Вера\n"
MATRIX = ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n"


@pytest.fixture
def page(open_page):
    return open_page().press("Upload")


def workbook(**sizes):
    with pandas.ExcelWriter(content := io.BytesIO()) as book:
        for name, size in sizes.items():
            edges = nx.to_pandas_edgelist(nx.complete_graph(size))
            edges.to_excel(book, sheet_name=name, index=False)
    return content.getvalue()


def test_the_hint_and_the_menu_have_the_formats_of_the_registry(page):
    titles = [each.title for each in formats().values() if each.read]
    assert [title for title in titles if title not in page.text("Other formats")] == []
    page.upload("kite.txt", KITE).settle()
    assert page.widget(pn.widgets.Select, "Format").labels == ["edge list (guessed)", *titles]


def test_a_guess_is_shown_and_can_be_changed_and_taken_back(page):
    guessed = page.upload("years.csv", YEARS).settle().menus
    assert (guessed["From"], guessed["To"]) == ("0: person (guessed)", "1: friend (guessed)")
    assert page.text("hrg-preview").startswith("person friend from to Anna Bob")
    page.choose("From", "2: from").settle().choose("To", "3: to").settle()
    assert (page.menus["From"], page.menus["To"], page.frame["n"]) == ("2: from", "3: to", 5)
    assert "hrgviz.read('years.csv', columns=(2, 3))" in page.python
    assert page.choose("To", "2: from").settle().menus["From"] == "3: to"
    assert (page.choose("To", "automatic").settle().menus, page.frame["n"]) == (guessed, 3)


@pytest.mark.parametrize(
    ("name", "content", "menus"),
    [
        ("m.csv", MATRIX, {"Format": "adjacency matrix (guessed)", "Header": "yes (guessed)"}),
        ("g.clq", "p edge 2 1\ne 1 2\n", {"Format": "DIMACS or PACE (from file)"}),
        (
            "g.adjlist",
            "1 2 3 4\n2 3\n3\n4\n",
            {"Format": "adjacency lists (guessed)", "Header": "no (guessed)"},
        ),
        ("empty.txt", "", {}),
    ],
)
def test_only_the_menus_that_matter_are_shown(page, name, content, menus):
    assert page.upload("kite.txt", KITE).settle().upload(name, content).settle().menus == menus


def test_a_workbook_asks_for_its_sheet(page):
    page.upload("book.xlsx", workbook(May=3, June=4)).settle()
    assert page.notices.endswith("May, June with the Sheet menu")
    assert (page.menus, page.text("hrg-container")) == ({"Sheet": "choose…"}, "Excel workbook")
    page.choose("Sheet", "1: June").settle()
    assert (page.notices, page.frame["n"], page.menus["To"]) == ("", 4, "1: target (from file)")
    assert "Sheet menu" in page.choose("Sheet", "automatic").settle().notices


def test_a_question_is_answered_in_the_menus_that_it_names(page):
    page.upload("timed.csv", "0.5,7,8\n0.7,8,9\n0.1,7,9\n0.2,7,8\n").settle()
    assert "(From “1” and To “2”)" in page.notices
    page.choose("From", "1").settle().choose("To", "2").settle()
    assert (page.notices, page.text("hrg-own-graph")[:7]) == ("", "7, 8, 9")


def test_a_wrong_choice_can_be_taken_back(page):
    page.upload("kite.txt", KITE).settle().choose("Format", "GraphML").settle()
    assert (page.menus, page.text("hrg-own-graph")) == ({"Format": "GraphML"}, "")
    assert (page.choose("Format", "automatic").settle().notices, page.status) == ("", "Ready")


def test_an_encoding_is_offered_where_it_was_refused_chosen_or_guessed(page):
    assert "Encoding" not in page.upload("utf8.csv", RUSSIAN).settle().menus
    assert "the Encoding menu" in page.upload("ru.csv", RUSSIAN.encode("cp1251")).settle().notices
    page.choose("Encoding", "Cyrillic, 1251").settle()
    assert "Борис" in page.text("hrg-own-graph")
    assert "hrgviz.read('ru.csv', encoding='cp1251')" in page.python
    page.upload("fr.csv", "Zoé,Léa\n".encode("cp1252")).settle()
    assert page.menus["Encoding"] == "Western, 1252 (guessed)"


def test_an_encoding_is_offered_for_the_table_of_vertices_too(page):
    people = PEOPLE.replace("Bob", "Борис").encode("cp1251")
    page.upload("kite.txt", KITE).upload("people.csv", people, "nodes").settle()
    assert "Борис" in page.choose("Encoding", "Cyrillic, 1251").settle().text("hrg-own-graph")


def test_a_table_of_vertices_may_come_first_and_be_removed(page):
    assert "the box “Vertex table”" in page.upload("people.csv", PEOPLE).settle().notices
    page.remove("edges").upload("people.csv", PEOPLE, "nodes").settle()
    assert (page.notices, page.box("nodes").file_name) == ("", "people.csv")
    page.upload("kite.txt", KITE).settle()
    assert (page.frame["n"], page.text("hrg-own-graph")[:14]) == (5, "Anna, Bob, Cem")
    assert "hrgviz.read('kite.txt', nodes='people.csv')" in page.python
    assert page.remove("nodes").settle().frame["n"] == 4


@pytest.mark.parametrize("role", ["edges", "nodes", "coordinates"])
def test_a_refusal_stands_by_its_own_box_under_the_files_own_name(page, role):
    page.upload("kite.txt", KITE).upload("places.txt", PLACES, "coordinates")
    page.upload("at 12:30.csv", "", role).settle()
    assert page.notices == "at 12:30.csv: the file is empty"
    [beside] = (
        column
        for column in page.parts(pn.Column)
        if any(part.visible and "hrg-remarks" in part.css_classes for part in column)
    )
    assert page.box(role) in beside.select()


def test_a_refusal_stands_by_its_own_box_although_another_file_has_its_name(page):
    page.upload("graph.txt", KITE).upload("graph.txt", "", "nodes").settle()
    assert page.tab.get(upload_report).refused == "nodes"


def test_the_weights_are_offered_where_the_file_has_numbers(page):
    assert "Weight" not in page.upload("kite.txt", KITE).settle().menus
    page.upload("calls.csv", "calls,source,target,km\n2,a,b,7.5\n9,b,c,1\n4,a,c,3\n").settle()
    assert page.menus["Weight"] == "none (guessed)"
    for label, argument in (
        ("0: calls", "0"),
        ("none", "False"),
        ("0: calls", "0"),
        ("3: km", "3"),
    ):
        assert page.choose("Weight", label).settle().menus["Weight"] == label
        assert f"hrgviz.read('calls.csv', weight={argument})" in page.python
    assert page.choose("To", "3: km").settle().menus["Weight"] == "0: calls (guessed)"


def test_an_attribute_of_the_edges_can_be_chosen_for_the_weights(page):
    roads = nx.Graph([("a", "b", {"weight": 2, "km": 7}), ("b", "c", {"weight": 3, "km": 9})])
    page.upload("roads.gml", "\n".join(nx.generate_gml(roads))).settle()
    assert page.menus["Weight"] == "'weight' (from file)"
    assert "hrgviz.read('roads.gml', weight='km')" in page.choose("Weight", "'km'").settle().python
