"""What the views draw in the page, and how they answer the pointer."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from roughcut_widget import examples, similarity, steps

from .axe import serious_findings
from .lab import until

WOMEN = list(steps(similarity(examples.southern_women())))
NAMES = WOMEN[0].names
SMALL = "SolverWidget([[5, 1, 0], [1, 0, 4], [0, 4, 0]])"


def brightness(colour):
    return sum(map(int, re.findall(r"\d+", colour)[:3])) / 3


def test_the_three_views_draw_an_exchange(lab):
    w = lab.show(SMALL)
    assert w.texts("matrix", "numbers") == list("510104040")
    assert w.cells_under("indicators", 3) == [(0, 0), (1, 1), (2, 2)]
    assert len(w.layer("clusters", "bands")["shapes"]) == 3
    before = w.layer("objective", "now")["shapes"][0]
    w.button("Step").click()
    expect(w.where).to_have_text("exchange 1")
    w.drawn()

    assert w.texts("matrix", "numbers") == list("510104040")
    assert w.texts("matrix", "changes") == ["→ −4", "→ 0", "→ −4"]
    assert w.cells_under("indicators", 3) == [(0, 0), (1, 2), (2, 1)]
    assert w.cells_under("pair-outline", 3)[:2] == [(1, 1), (2, 2)]
    assert w.cells_under("pair", 3)[:2] == [(1, 2), (2, 1)]
    assert w.cells_under("lowered", 3) == [(1, 2)]
    assert w.texts("matrix", "gains") == ["+4", "+4"]
    assert w.texts("matrix", "amount")[0].startswith("column 2 drops by 4")
    assert len({shape["colour"] for shape in w.layer("clusters", "bands")["shapes"]}) == 2
    assert w.texts("clusters", "marked-names") == ["1", "2"]
    now, optimum = (w.layer("objective", name)["shapes"][0] for name in ("now", "optimum"))
    assert now["left"] > before["left"]
    assert now["top"] == pytest.approx(optimum["top"], abs=0.5)
    assert w.texts("objective", "title", "optimum-label") == ["Total 13", "exact optimum 13"]


def test_the_menus_change_the_order_and_the_values(lab):
    w = lab.show("SolverWidget([[0, 1, 9], [1, 5, 0], [8, 0, 0]])")
    w.button("Step").click()
    w.root.get_by_role("combobox", name="Matrix values").select_option("original")
    w.root.get_by_role("combobox", name="Matrix order").select_option("cluster")
    until(lab.page, lambda: w.texts("matrix", "numbers"), list("091800105"))
    w.root.get_by_role("combobox", name="Matrix values").select_option("increments")
    until(lab.page, lambda: w.texts("matrix", "numbers")[:3], ["–", "−17", "−13"])


@pytest.mark.parametrize("m", [1, 2, 30, 31, 300])
def test_every_size_draws_its_last_state(lab, m):
    matrix = np.random.default_rng(m).random((m, m))
    w = lab.show(f"SolverWidget(np.random.default_rng({m}).random(({m}, {m})))")
    w.button("Last").click()
    expect(w.where).to_have_text("stop")
    cells = w.drawn().layer("matrix", "cells")
    assert len(cells["cells"]) == m * m if 1 < m <= 30 else cells["image"].startswith("blob:")
    assert w.cells_under("indicators", m) == list(enumerate(list(steps(matrix))[-1].assignment))


def test_equal_cells_draw_a_flat_objective(lab):
    w = lab.show("SolverWidget(np.ones((4, 4)))")
    w.button("Last").click()
    expect(w.where).to_have_text("stop")
    line = w.drawn().layer("objective", "objective")["shapes"][0]
    assert line["top"] == line["bottom"]
    assert line["right"] > line["left"] + 100


def test_the_image_of_a_large_matrix_follows_the_run(lab):
    w = lab.show("SolverWidget(examples.random_matrix(40))")
    w.root.get_by_role("combobox", name="Matrix values").select_option("working")
    fetch = "async (url) => [...new Uint8Array(await (await fetch(url)).arrayBuffer())]"
    for exchange in (1, 2, 3):
        w.button("Step").click()
        expect(w.where).to_have_text(f"exchange {exchange}")
        sent = lab.value("list(w.matrix_view.figure.marks[0].image.value)")
        assert lab.page.evaluate(fetch, w.drawn().layer("matrix", "cells")["image"]) == sent


def test_hovering_gives_whole_names_as_text(lab):
    long = "<b>x</b> & a name too long for any margin"
    w = lab.show(f"SolverWidget([[4, 5.25], [4, 5]], names=[{long!r}, '東京'])")
    assert w.texts("matrix", "row-names")[0].startswith("<b>x</b>")
    lab.page.mouse.move(*w.cell_point(0, 1, 2))
    expect(w.view("matrix").locator(".roughcut-tip")).to_have_text(f"{long}, 東京: 5.25")
    lab.page.mouse.move(*w.layer("clusters", "names")["texts"][0]["at"])
    expect(w.view("clusters").locator(".roughcut-tip")).to_contain_text(long)
    expect(w.view("matrix").locator(".roughcut-tip")).to_be_hidden()
    expect(w.root.locator("b")).to_have_count(0)


def test_a_selection_shows_in_every_view(lab):
    w = lab.show("SolverWidget()")
    lab.page.mouse.click(*w.cell_point(6, 9, 18))
    until(lab.page, lambda: w.texts("clusters", "marked-names"), [NAMES[6]])
    lab.page.mouse.click(*w.drawn().layer("clusters", "names")["texts"][0]["at"])
    lab.until("w.selected", (6, 0))
    until(lab.page, lambda: [row for row, _ in w.cells_under("selected", 18)], [6, 0])
    lab.python("w.selected = [7]; w.run()")
    until(lab.page, lambda: [row for row, _ in w.cells_under("selected", 18)], [7])
    moves = sum(7 in state.pair for state in WOMEN[1:-1])
    until(lab.page, lambda: len(w.layer("objective", "selected")["shapes"]), moves)


def test_a_click_on_the_objective_goes_to_that_step(lab):
    w = lab.show("SolverWidget()")
    w.button("Last").click()
    expect(w.where).to_have_text("stop")
    line = w.drawn().layer("objective", "objective")["shapes"][0]
    x = line["left"] + (line["right"] - line["left"]) * 5 / (len(WOMEN) - 1)
    lab.page.mouse.click(x, (line["top"] + line["bottom"]) / 2)
    expect(w.status).to_have_text(WOMEN[5].message)


def test_a_large_matrix_zooms_and_pans_down_to_single_cells(lab):
    w = lab.show("SolverWidget(np.add.outer(np.arange(1000) * 1000, np.arange(1000)))")
    for _ in range(7):
        w.button("Zoom in").click()
    until(lab.page, lambda: len(w.layer("matrix", "cells")["cells"]), 64)
    tip = w.view("matrix").locator(".roughcut-tip")
    lab.page.mouse.move(*w.drawn().cell_point(0, 0, 8))
    expect(tip).to_have_text("row 496, column 496: 496,496")
    lab.page.mouse.down()
    lab.page.mouse.move(*w.cell_point(2, 3, 8), steps=6)
    lab.page.mouse.up()
    until(lab.page, lambda: w.texts("matrix", "row-names")[0], "494")
    assert (w.drawn().texts("matrix", "column-names")[0], lab.value("w.selected")) == ("493", ())
    lab.page.keyboard.down("Control")
    lab.page.mouse.wheel(0, -200)
    lab.page.keyboard.up("Control")
    until(lab.page, lambda: len(w.layer("matrix", "cells")["cells"]), 16)
    w.button("Show the whole matrix").click()
    until(lab.page, lambda: w.layer("matrix", "cells")["image"])


def test_without_threads_a_large_optimum_comes_on_request(lab):
    threads = "import roughcut_widget.solvers.exact.background as later; later.HAS_THREADS = {}"
    w = lab.show("SolverWidget(np.eye(600)[::-1])", before=threads.format(False))
    lab.python(threads.format(True))
    assert w.texts("objective", "optimum-label") == []
    w.button("Find the exact optimum").click()
    until(lab.page, lambda: w.texts("objective", "optimum-label"), ["exact optimum 600"])


def test_views_work_alone_in_a_users_layout(lab):
    lab.show(SMALL)
    lab.run_cells("ipywidgets.HBox([w.cluster_view, w.matrix_view])")
    views = lab.page.locator(".roughcut-view")
    expect(views).to_have_count(2)
    lab.python("w.step()")
    expect(views.first).to_contain_text("1 group, 1 alone")
    expect(views.last.locator("rect.heatmapcell").first).to_be_visible()
    views.last.locator(".roughcut-pane").click()
    lab.until("w.selected", (1,))


def test_it_fits_the_window_and_nothing_shifts(lab):
    w = lab.show("SolverWidget()")
    parts = w.root.locator(".roughcut-view, .roughcut-bar button, .roughcut-bar input")
    notebook = lab.page.locator(".jp-WindowedPanel-outer").bounding_box()
    places, stage = [part.bounding_box() for part in parts.all()], w.root.bounding_box()
    assert stage["height"] <= notebook["height"]
    assert all(at["y"] + at["height"] <= stage["y"] + stage["height"] for at in places)
    for position in (3, len(WOMEN) - 1):
        lab.python(f"w.position = {position}")
        expect(w.status).to_have_text(WOMEN[position].message)
        assert [part.bounding_box() for part in parts.all()] == places
    lab.python("w.notes = {0: 'A note'}")
    for tab in w.root.locator(".roughcut-tabs button").all_inner_texts():
        w.open_panel(tab)
        drawer, matrix = w.root.locator(".roughcut-drawer"), w.view("matrix").bounding_box()
        assert (
            drawer.get_by_role("group", name=tab, exact=True).count()
            == 1
            == drawer.locator(".roughcut-panel").count()
        )
        assert drawer.bounding_box()["x"] > matrix["x"] + matrix["width"]
        assert drawer.evaluate("(box) => box.scrollWidth - box.clientWidth") == 0, tab
        assert stage["height"] < w.root.bounding_box()["height"] <= 650


def test_the_views_stack_when_the_output_is_narrow(lab):
    w = lab.show("SolverWidget()")
    lab.page.set_viewport_size({"width": 860, "height": 768})
    w.drawn()
    matrix, clusters = (w.view(name).bounding_box() for name in ("matrix", "clusters"))
    assert clusters["y"] >= matrix["y"] + matrix["height"]
    assert w.root.evaluate("(root) => root.scrollWidth <= root.clientWidth")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_both_themes_are_legible(lab, theme):
    lab.theme(theme)
    w = lab.show("SolverWidget()")
    paper = brightness(
        w.view("matrix").evaluate("(view) => getComputedStyle(view).backgroundColor")
    )
    assert (paper > 128) == (theme == "light")
    for view, layer in [("matrix", "row-names"), ("clusters", "names"), ("objective", "values")]:
        assert abs(brightness(w.layer(view, layer)["texts"][0]["colour"]) - paper) > 140
    assert serious_findings(w) == []


def test_a_clustering_run_shows_blocks_two_stages_and_the_timeline(lab):
    w = lab.show("SolverWidget(cluster_steps(examples.planted(30, 24, 3), n_clusters=3))")
    w.button("Last").click()
    expect(w.where).to_have_text("stop")
    assert len(w.drawn().layer("matrix", "blocks")["shapes"]) == 3
    assert w.texts("objective", "title")[0].startswith("Within clusters")
    assert w.root.bounding_box()["height"] <= 650
    w.view("timeline").scroll_into_view_if_needed()
    box = w.drawn().layer("timeline", "membership")["box"]
    lab.page.mouse.click(box["left"] + 2, box["top"] + 5)
    expect(w.where).to_have_text("start")
    lab.python("w.views = ['objective']; w.run()")
    until(lab.page, lambda: w.texts("objective", "title"), ["Rough cut"])
    assert w.texts("objective", "second-title")[0].startswith("Within clusters")


def test_the_timeline_names_the_eighteen_women_whole_and_legibly(lab):
    w = lab.show("SolverWidget(cluster_steps(examples.southern_women()))")
    w.view("timeline").scroll_into_view_if_needed()
    assert sorted(w.drawn().texts("timeline", "names")) == sorted(NAMES)
    name = w.view("timeline").get_by_text(NAMES[0], exact=True)
    assert name.evaluate("(text) => parseFloat(getComputedStyle(text).fontSize)") >= 10


def test_machine_cells_play_with_efficacy_as_the_objective(lab):
    w = lab.show("SolverWidget(cell_steps(examples.machine_shop(noise=0.2)), speed=30)")
    w.button("Play").click()
    expect(w.where).to_have_text("stop")
    w.drawn()
    outside, inside = (
        len(w.layer("matrix", name)["shapes"]) for name in ("ones-outside", "zeros-inside")
    )
    ones = int(examples.machine_shop(noise=0.2).to_numpy().sum())
    efficacy = (ones - outside / 2) / (ones + inside)
    assert w.texts("objective", "title") == [f"Grouping efficacy {efficacy:.4g}"]


def test_the_controls_keep_their_colours_with_no_view_on_show(lab):
    w = lab.show("SolverWidget(views=[])")
    colour = w.button("Play").evaluate("(button) => getComputedStyle(button).backgroundColor")
    assert colour == "rgb(11, 98, 176)"
