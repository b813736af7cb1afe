"""Servers of their own: one that stops and starts again, and one with threads."""

import networkx as nx
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE_MS, Dashboard, clean_log, free_port, panel_serve


def test_a_lost_connection_is_told_and_the_page_comes_back_as_it_was(browser):
    port = free_port()
    with panel_serve(port=port) as (url, _):
        tab = Dashboard(browser, url).open("n=300&seed=2")
        with tab.changing():
            tab.poincare.drag(0j, 0.4 + 0j)
        before = tab.poincare.points()
    expect(tab.notices).to_contain_text("connection to the server is lost")
    with panel_serve(port=port):
        expect(tab.notices).to_have_count(0, timeout=PATIENCE_MS)
        assert tab.ready().poincare.points() == before
        tab.page.close()


def test_an_upload_in_many_chunks_arrives_whole_under_threads(browser, tmp_path):
    padding = ("# " + "x" * 997 + "\n") * 100
    edges = nx.generate_edgelist(nx.complete_graph(25), data=False)
    (path := tmp_path / "padded.txt").write_text("".join(f"{padding}{edge}\n" for edge in edges))
    with clean_log() as log, panel_serve("--num-threads", "4", log=log) as (url, _):
        tab = Dashboard(browser, url).open()
        tab.press("Upload")
        tab.upload(path)
        expect(tab.page.locator(".hrg-omega")).to_have_text("25", timeout=PATIENCE_MS)
        tab.idle().page.close()
