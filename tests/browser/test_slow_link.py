"""The page behind a link that is slow, silent or cut."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import PATIENCE_MS, Dashboard, clean_log
from tests.browser.link import serve_for_link

LOST = "connection to the server is lost"
# The page waits for at most 12 s of silence before it doubts the link, and 8 s more to reload.
BEYOND_DOUBT_SECONDS, BEYOND_RELOAD_SECONDS = 14, 24

pytestmark = pytest.mark.xdist_group("slow link")


@pytest.fixture(scope="module")
def ports(browser):
    with clean_log() as log, serve_for_link(log=log) as both:
        yield both


@pytest.fixture
def tab(browser, ports, link):
    tab = Dashboard(browser, f"http://127.0.0.1:{ports[1]}/app")
    tab.loads = []
    tab.page.on("domcontentloaded", lambda page: tab.loads.append(page.url))
    yield tab
    tab.page.close()


def wait_without_alarm(tab, condition):
    def check():
        assert tab.page.get_by_text(LOST).count() == 0
        assert len(tab.loads) == 1
        tab.page.wait_for_timeout(200)
        return condition()

    tab.until(check)


def padded_clique(path, size, total_bytes):
    edges = list(nx.generate_edgelist(nx.complete_graph(size), data=False))
    padding = "#\n" * (total_bytes // len(edges) // 2)
    path.write_text("".join(f"{padding}{edge}\n" for edge in edges))
    return path


def expect_omega(tab, size):
    expect(tab.page.locator(".hrg-omega")).to_have_text(str(size), timeout=PATIENCE_MS)


def test_a_slow_download_shows_its_progress_and_arrives(tab, link, tmp_path):
    graph = hrgviz.sample(3000, seed=1)
    hrgviz.write(graph, wanted := tmp_path / "wanted.graphml")
    tab.open("n=3000&seed=1&view=results").idle()
    link.limit(down=wanted.stat().st_size / BEYOND_DOUBT_SECONDS)
    downloads, shown = [], set()
    tab.page.on("download", lambda download: downloads.append(download))
    tab.press("GraphML")
    progress = tab.page.get_by_text("Downloading").locator("visible=true")
    wait_without_alarm(tab, lambda: shown.update(progress.all_inner_texts()) or downloads)
    assert len(shown) > 3
    expect(progress).to_have_count(0)
    downloads[0].save_as(saved := tmp_path / "saved.graphml")
    assert hrgviz.read(saved).edges().tolist() == graph.edges().tolist()


def test_a_slow_upload_arrives(tab, link, tmp_path):
    path = padded_clique(tmp_path / "slow.txt", 25, 500_000)
    tab.open("source=upload").idle()
    link.limit(up=path.stat().st_size * 4 / 3 / BEYOND_DOUBT_SECONDS)  # as base64
    tab.upload(path)
    wait_without_alarm(tab, lambda: tab.page.locator(".hrg-omega").all_inner_texts() == ["25"])


def test_an_image_that_takes_long_is_waited_for(tab, link):
    tab.open("n=20000&seed=1").idle()
    image_bytes = tab.until(lambda: tab.large.read("image && image.canvas.width ** 2"))
    link.limit(down=image_bytes / BEYOND_RELOAD_SECONDS)
    tab.page.mouse.move(*tab.large.on_screen(0.5 + 0j))
    tab.page.mouse.wheel(0, -600)
    wait_without_alarm(tab, tab.page.get_by_text("The connection is slow").is_visible)
    wait_without_alarm(tab, lambda: tab.large.read("image?.zoom[2] < 1.5"))


def test_a_silent_link_is_told_and_the_page_comes_back_with_its_upload(tab, link, tmp_path):
    tab.open("source=upload")
    tab.upload(padded_clique(tmp_path / "kept.txt", 25, 0))
    expect_omega(tab, 25)
    tab.idle()
    link.forget_connections()
    expect(tab.page.get_by_text(LOST)).to_be_visible()
    tab.until(lambda: len(tab.loads) == 2)
    expect_omega(tab, 25)


def test_an_upload_that_was_cut_starts_again(tab, link, tmp_path):
    tab.open("source=upload").idle()
    link.limit(up=50_000)
    tab.upload(padded_clique(tmp_path / "cut.txt", 25, 2_000_000))
    expect(tab.page.locator(".hrg-drop-edges")).to_contain_text("%")
    link.close_connections()
    link.limit()
    tab.until(lambda: len(tab.loads) == 2)
    expect_omega(tab, 25)
