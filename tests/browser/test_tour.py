import pytest
from playwright.sync_api import expect

import hrgviz
from hrgviz.dashboard.settings import STOP_NAMES
from hrgviz.glossary import GLOSSARY
from tests.browser.legibility import clipped_parts


def arrive(tab, stop):
    number = STOP_NAMES.index(stop) + 1
    expect(tab.page.locator(".hrg-stop")).to_have_text(f"Stop {number} of {len(STOP_NAMES)}")
    return tab.idle()


def is_offered(tab, name):
    return tab.page.get_by_role("button", name=name).is_visible()


def test_the_whole_tour_fits_a_projector_and_drives_the_controls(new_tab):
    tab = new_tab(size=(1280, 720)).open()
    introduction = tab.page.locator(".introduction")
    expect(introduction).to_contain_text("every two are joined")
    expect(introduction.get_by_role("link")).to_have_attribute(
        "href", "https://arxiv.org/abs/2306.16775"
    )
    tab.press("Take the tour")
    questions = 0
    for stop in STOP_NAMES:
        assert clipped_parts(arrive(tab, stop)) == [], stop
        if stop.startswith("exercise"):  # it can be skipped
            expect(tab.page.locator(".hrg-exercise")).to_be_visible()
            with tab.changing():
                tab.press("Next")
            continue
        if is_offered(tab, "Show the answer"):
            questions += 1
            tab.press("Show the answer")
            expect(tab.page.locator(".hrg-answer")).to_be_visible()
            assert clipped_parts(tab.idle()) == [], stop
        expect(tab.page.locator(".hrg-task")).to_be_visible()
        with tab.changing():
            tab.press("Show me")
        if stop == "alpha":
            assert tab.sliders.nth(1).get_attribute("aria-valuenow") == "0.6"
        if stop == "proof":
            assert (tab.query["view"], tab.query["question"]) == ("results", "proof")
            tab.press("Tour")
            arrive(tab, stop)
        with tab.changing():
            tab.press("Finish" if stop == STOP_NAMES[-1] else "Next")
    assert questions == 3
    assert {"view", "stop", "hide", "selected"}.isdisjoint(tab.query)


def test_a_prediction_is_judged_and_the_tour_can_be_left_and_resumed(tab):
    graph = hrgviz.sample(160, seed=1)
    k = len(hrgviz.max_clique(graph).initial_clique)
    for verdict, limit in (("Right.", k), ("Not quite.", k + 1)):
        arrive(tab.open("view=tour&stop=peeling"), "peeling")
        assert tab.large.marked("dropped") == []
        for vertex in tab.large.marked("accepted"):
            if graph.degrees[vertex] < limit:
                tab.page.get_by_role("checkbox", name=f"vertex {vertex},").check()
        tab.press("Show the answer")
        expect(tab.page.locator(".hrg-answer b").first).to_have_text(verdict)
    tab.until(lambda: tab.large.marked("dropped") == (graph.degrees < k).nonzero()[0].tolist())

    with tab.changing():
        tab.press("Leave")
    tab.until(lambda: len(tab.large.marked("clique")) == tab.omega)
    tab.page.reload()
    tab.press("Resume the tour")
    arrive(tab, "peeling")


def test_a_graph_without_a_lens_offers_one_that_has(tab):
    tab.open("source=example&view=tour&stop=lens").idle()
    with tab.changing():
        tab.press("Switch to an example")
    tab.until(lambda: len(tab.large.outlines("first_half", "second_half")) == 2)


@pytest.mark.parametrize("gesture", ["hover", "focus", "tap"])
def test_a_term_shows_its_definition(new_tab, gesture):
    tab = new_tab(has_touch=gesture == "tap").open().idle()
    page, is_focus = tab.page, gesture == "focus"
    tab.press("Methods ▾")
    page.get_by_text("No geometry (nogeo)").wait_for()
    page.keyboard.press("Tab")  # as a user who moves the focus has
    by_label = page.get_by_label if is_focus else page.get_by_text
    for key, part in {
        "nogeo": by_label("No geometry (nogeo)"),
        "omega": page.get_by_text("maximum clique ω", exact=True),
        "kernel": page.locator(".hrg-headline").get_by_text("kernel"),
        "poincare_rho": page.get_by_text("ρ = tanh(r/2)").first,
        "temperature": by_label("Temperature T").first,
    }.items():
        getattr(part, gesture)()
        expect(tab.definition).to_have_text(f"{GLOSSARY[key].label}: {GLOSSARY[key].definition}")
        expect(tab.definition).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(tab.definition).to_have_count(0)


def test_the_words_follow_the_disks_of_a_large_graph(tab):
    said = tab.page.locator(".hrg-tour").first
    arrive(tab.open("n=100000&seed=0&view=tour"), "disk")
    expect(tab.large.element).to_have_attribute("data-projection", "poincare")
    expect(said).to_contain_text("R/2 is drawn 99.996%")
    with tab.changing():
        tab.page.mouse.dblclick(*tab.large.on_screen(0.6 + 0.8j))
    assert "centre" in tab.query
    expect(said).to_contain_text("You have moved the plane")
    tab.press("Next")
    arrive(tab, "edges")
    with tab.changing():
        tab.page.mouse.click(*tab.large.on_screen(tab.large.points()[34587]))
    expect(said).to_contain_text("Vertex 34587, the star, has 6,606 neighbours")
    arrive(tab.open("view=tour&stop=lens"), "lens")
    expect(said).to_contain_text("brought to the middle")
    tab.press("Home")
    expect(said).not_to_contain_text("brought to the middle")
    tab.press("Show me")
    expect(said).to_contain_text("brought to the middle")
