"""The open menu of methods, while the page rearranges itself for them."""

import pytest

OTHERS = ("baseline", "red", "skip", "nogeo", "nogeo-skip")


@pytest.mark.parametrize(
    ("view", "size"),
    [
        ("overview", (1280, 720)),
        ("overview", (1920, 1080)),
        ("overview", (390, 844)),
        ("experiments", (1280, 720)),
    ],
)
def test_the_boxes_stay_under_the_pointer(new_tab, view, size):
    tab = new_tab(size=size).open(f"view={view}").idle()
    tab.press("Methods ▾")
    boxes = {name: tab.page.get_by_role("checkbox", name=f"({name})") for name in (*OTHERS, "opt")}
    boxes["nogeo-skip"].hover()
    places = {name: box.bounding_box() for name, box in boxes.items()}
    opener = tab.page.get_by_role("button", name="Methods ▾").bounding_box()
    assert 0 < places["baseline"]["y"] - opener["y"] < 100
    for name in (*OTHERS, *OTHERS, "opt"):
        with tab.changing():
            tab.page.mouse.click(places[name]["x"] + 5, places[name]["y"] + 5)
        tab.idle()
        assert boxes[name].bounding_box() == pytest.approx(places[name], abs=1)
    assert tab.query["methods"] == "auto"


def test_the_menu_goes_back_to_its_button_once_the_pointer_has_left(new_tab):
    tab = new_tab(size=(1280, 720)).open().idle()
    opener = tab.page.get_by_role("button", name="Methods ▾")
    box = tab.page.get_by_role("checkbox", name="(red)")
    opener.click()
    box.wait_for()
    top, gap = opener.bounding_box()["y"], box.bounding_box()["y"] - opener.bounding_box()["y"]
    with tab.changing():
        box.click()
    tab.idle().page.mouse.move(0, 0)
    assert opener.bounding_box()["y"] < top
    tab.until(lambda: abs(box.bounding_box()["y"] - opener.bounding_box()["y"] - gap) < 1, 10)


def test_the_menu_scrolls_with_the_page(new_tab):
    tab = new_tab(size=(390, 844)).open().idle()
    tab.press("Methods ▾")
    (box := tab.page.get_by_role("checkbox", name="(red)")).hover()
    top = box.bounding_box()["y"]
    tab.page.mouse.move(30, top)
    tab.page.mouse.wheel(0, -60)
    tab.until(lambda: box.bounding_box()["y"] == pytest.approx(top + 60, abs=1), seconds=10)
