"""The exported page, opened from a file with no Python behind it."""

import numpy as np
import pytest
from playwright.sync_api import expect

from roughcut_widget import SolverWidget, examples, similarity, steps
from tests.runs_of_every_kind import AWKWARD, GAINS, KINDS

from .axe import serious_findings
from .lab import Widget, watch_console

# The (row, column) in the middle of each shape of a layer of the matrix view.
_CELLS_UNDER = """(view, [name, size]) => {
  const box = view.querySelector('[data-layer=cells]').getBBox();
  const path = view.querySelector(`[data-layer=${name}] path`);
  return path.getAttribute('d').split('M').slice(1).map((piece) => {
    const shape = path.parentNode.appendChild(path.cloneNode());
    shape.setAttribute('d', 'M' + piece);
    const {x, y, width, height} = shape.getBBox();
    shape.remove();
    return [Math.floor((y + height / 2 - box.y) / box.height * size),
            Math.floor((x + width / 2 - box.x) / box.width * size)];
  });
}"""


class Exported(Widget):
    def part(self, view, name):
        return self.view(view).locator(f"[data-layer='{name}']")

    def texts(self, view, *names):
        return [
            t for name in names for t in self.part(view, name).locator("text").all_text_contents()
        ]

    def point(self, view, name, across, down):
        box = self.part(view, name).bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def tip_at(self, view, name, across, down):
        self.page.mouse.move(*self.point(view, name, across, down))
        return self.view(view).get_by_role("tooltip")


@pytest.fixture
def page(browser):
    """A page that is offline. A console error, or a request for more than a file, fails."""
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    errors, requests = watch_console(page), []
    page.on("request", lambda request: requests.append(request.url))
    yield page
    page.close()
    assert not errors
    assert [url for url in requests if not url.startswith("data:")]
    assert all(url.startswith("data:") or url.endswith(".html") for url in requests)


@pytest.fixture
def show(page, tmp_path):
    def show(widget):
        widget.export_html(tmp_path / "run.html")
        page.goto((tmp_path / "run.html").as_uri())
        shown = Exported(page.locator(".roughcut"))
        expect(shown.status).not_to_be_empty()
        return shown

    return show


@pytest.mark.parametrize("phases", [False, True])
def test_each_step_shows_what_python_computes(show, phases):
    shown = show(SolverWidget())
    shown.root.get_by_label("phases").set_checked(phases)
    for state in steps(similarity(examples.southern_women()), phases=phases):
        expect(shown.status).to_have_text(state.message)
        rings = shown.view("matrix").evaluate(_CELLS_UNDER, ["indicators", 18])
        assert sorted(rings) == [list(cell) for cell in enumerate(state.assignment.tolist())]
        total = shown.texts("objective", "title")[0].removeprefix("Total ").replace("−", "-")
        assert float(total) == pytest.approx(state.objective, rel=1e-3)
        if groups := sum(len(cluster) > 1 for cluster in state.clusters):
            expect(shown.view("clusters").locator(".roughcut-title")).to_contain_text(f" {groups} ")
        shown.page.keyboard.press("ArrowRight")


def test_the_numbers_are_the_working_matrix_at_each_step(show):
    shown = show(SolverWidget(GAINS))
    for state in steps(GAINS):
        numbers = [float(text.replace("−", "-")) for text in shown.texts("matrix", "numbers")]
        assert numbers == state.matrix.ravel().tolist()
        shown.button("Step").click()


def test_buttons_keys_scrubber_and_phases_move_through_the_run(show):
    shown = show(SolverWidget(GAINS, notes={1: "Watch <b>this</b>"}))
    for key, label in [("End", "stop"), ("ArrowLeft", "exchange 2"), ("Home", "start")]:
        shown.page.keyboard.press(key)
        expect(shown.where).to_have_text(label)
    for name, label in [("Last", "stop"), ("Back", "exchange 2"), ("First", "start")]:
        shown.button(name).click()
        expect(shown.where).to_have_text(label)
    shown.root.get_by_label("Position").fill("1")
    expect(shown.root.get_by_role("note")).to_have_text("Watch <b>this</b>")
    shown.root.get_by_label("phases").check()
    expect(shown.where).to_have_text("exchange 1 · subtract")
    shown.button("Step").click()
    expect(shown.where).to_have_text("exchange 2 · select")
    shown.root.get_by_label("phases").uncheck()
    expect(shown.where).to_have_text("exchange 2")


def test_play_pauses_runs_to_the_end_and_starts_again(show):
    shown = show(SolverWidget(GAINS, speed=0.01))
    shown.page.keyboard.press(" ")
    expect(shown.where).to_have_text("exchange 1")
    shown.button("Pause").click()
    shown.root.get_by_label("Speed").fill("8")
    shown.button("Play").click()
    expect(shown.where).to_have_text("stop")
    shown.root.get_by_label("Speed").fill("0")
    shown.button("Play").click()
    expect(shown.where).to_have_text("exchange 1")


def test_hover_names_a_cell_and_a_click_on_the_objective_seeks(show):
    shown = show(SolverWidget(GAINS, names=AWKWARD))
    expect(shown.tip_at("matrix", "cells", 0.7, 0.1)).to_have_text("</script><b>, 東京: 7")
    shown.page.keyboard.press("ArrowRight")
    expect(shown.view("matrix").get_by_role("tooltip")).to_contain_text("7 (working value 1)")
    shown.page.mouse.click(*shown.point("objective", "grid", 2 / 3, 0.5))
    expect(shown.where).to_have_text("exchange 2")
    expect(shown.view("objective").get_by_role("tooltip")).to_contain_text("Step 2: 34")


def test_hover_follows_the_cluster_order_of_a_large_matrix(show):
    matrix = np.random.default_rng(0).integers(0, 1000, (50, 50))
    widget = SolverWidget(matrix, views=["matrix"])
    widget.matrix_view.order = "cluster"
    shown = show(widget)
    shown.button("Last").click()
    order = [row for cluster in widget.history[-1].clusters for row in cluster]
    row, column = order[10], order[31]
    tip = shown.tip_at("matrix", "cells", 31.5 / 50, 10.5 / 50)
    expect(tip).to_have_text(f"row {row}, column {column}: {matrix[row, column]}")


def test_names_stay_text(show):
    shown = show(SolverWidget(GAINS, names=AWKWARD))
    shown.button("Step").click()
    expect(shown.status).to_contain_text("Exchange </script><b> and 東京")
    assert sorted(shown.texts("matrix", "row-names", "marked-row-names")) == sorted(AWKWARD)
    expect(shown.page.locator("b")).to_have_count(0)


@pytest.mark.parametrize("kind", ["clustering", "cells", "hungarian", "failing", "one_cell"])
def test_other_kinds_of_run_play_to_their_end(show, kind):
    widget = KINDS[kind]()
    shown = show(widget)
    expect(shown.root.locator(".roughcut-view")).to_have_count(len(widget.views))
    for state in widget.history:
        expect(shown.status).to_have_text(state.message)
        shown.button("Step").click()


@pytest.mark.parametrize(("scheme", "ink"), [("light", "27, 31, 36"), ("dark", "240, 242, 244")])
def test_the_page_follows_the_readers_theme_and_is_accessible(show, page, scheme, ink):
    page.emulate_media(color_scheme=scheme)
    shown = show(SolverWidget(GAINS, notes={0: "A note"}))
    expect(shown.part("matrix", "row-names").locator("text").first).to_have_css(
        "fill", f"rgb({ink})"
    )
    assert serious_findings(shown) == []


def test_it_fits_a_laptop_and_stacks_on_a_phone(show, page):
    shown = show(KINDS["clustering"]())
    assert page.evaluate("document.documentElement.scrollWidth") == 1366
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert {shown.view(name).bounding_box()["x"] for name in ("matrix", "clusters")} == {10}
    assert serious_findings(shown) == []
    page.set_viewport_size({"width": 1366, "height": 768})
    shown = show(SolverWidget(GAINS, notes={0: "A note"}))
    assert page.evaluate("document.documentElement.scrollHeight") == 768
    assert shown.view("matrix").evaluate("(view) => view.scrollHeight <= view.clientHeight + 1")


def test_it_plays_in_a_sandboxed_iframe(page, tmp_path):
    SolverWidget(GAINS).export_html(tmp_path / "run.html")
    (tmp_path / "course.html").write_text(
        '<iframe src="run.html" sandbox="allow-scripts" width="1000" height="700"></iframe>'
    )
    page.goto((tmp_path / "course.html").as_uri())
    shown = Exported(page.frame_locator("iframe").locator(".roughcut"))
    shown.button("Present").click()
    shown.button("Step").click()
    page.keyboard.press("ArrowRight")
    expect(shown.where).to_have_text("exchange 2")


def test_without_javascript_it_shows_the_start(browser, tmp_path):
    SolverWidget(GAINS).export_html(tmp_path / "run.html")
    page = browser.new_page(java_script_enabled=False)
    page.goto((tmp_path / "run.html").as_uri())
    expect(page.get_by_role("img", name=next(steps(GAINS)).message)).to_be_visible()
    page.close()
