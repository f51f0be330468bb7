"""The exported page, opened from a file with no Python behind it."""

import re
from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

from roughcut_widget import (
    CompareWidget,
    SolverWidget,
    State,
    examples,
    hungarian,
    similarity,
    steps,
)
from roughcut_widget.teaching.asking import questions_at
from tests.runs_of_every_kind import AWKWARD, GAINS, KINDS

from ..axe import serious_findings
from ..lab import Widget, until, watch_console

# The (row, column) in the middle of each shape of a layer of the matrix view.
_CELLS_UNDER = """(view, [name, size]) => {
  const box = view.querySelector('[data-layer=cells]').getBBox();
  const paths = [...view.querySelectorAll(`[data-layer=${name}] path`)];
  return paths.flatMap((path) => path.getAttribute('d').split('M').slice(1).map((piece) => {
    const shape = path.parentNode.appendChild(path.cloneNode());
    shape.setAttribute('d', 'M' + piece);
    const {x, y, width, height} = shape.getBBox();
    shape.remove();
    return [Math.floor((y + height / 2 - box.y) / box.height * size),
            Math.floor((x + width / 2 - box.x) / box.width * size)];
  }));
}"""

# The size on the screen of the smallest type in the views.
_SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll('.roughcut-figure text')].map(
  (text) => parseFloat(getComputedStyle(text).fontSize) * Math.hypot(
    text.getScreenCTM().a, text.getScreenCTM().b)))"""


class Exported(Widget):
    def drawn(self):
        """A page draws at once."""
        return self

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
    window = {"width": 1366, "height": 768}
    page = browser.new_page(viewport=window, offline=True, reduced_motion="reduce")
    errors, requests = watch_console(page), []
    page.on("request", lambda request: requests.append(request.url))
    yield page
    page.close()
    assert not errors
    assert [url for url in requests if not url.startswith("data:")]
    assert all(url.startswith("data:") or url.split("#")[0].endswith(".html") for url in requests)


@pytest.fixture
def show(page, tmp_path):
    def show(widget, link=""):
        widget.export_html(tmp_path / "run.html")
        page.goto("about:blank")
        page.goto((tmp_path / "run.html").as_uri() + link)
        shown = Exported(page.locator(".roughcut"))
        expect(shown.status).not_to_be_empty()
        return shown

    return show


def test_each_step_shows_what_python_computes(show):
    shown = show(SolverWidget())
    for phases in (False, True):
        shown.root.get_by_label("phases").set_checked(phases)
        shown.button("First").click()
        _follow(shown, steps(similarity(examples.southern_women()), phases=phases))


def _follow(shown, states):
    for state in states:
        expect(shown.status).to_have_text(state.message)
        rings = shown.view("matrix").evaluate(_CELLS_UNDER, ["indicators", 18])
        assert sorted(rings) == [list(cell) for cell in enumerate(state.assignment.tolist())]
        total = shown.texts("objective", "title")[0].removeprefix("Total ").replace("−", "-")
        assert float(total) == pytest.approx(state.objective, rel=1e-3)
        if groups := sum(len(cluster) > 1 for cluster in state.clusters):
            expect(shown.view("clusters").locator(".roughcut-title")).to_contain_text(f" {groups} ")
        shown.page.keyboard.press("ArrowRight")


def test_the_numbers_are_those_that_each_step_was_chosen_on(show):
    shown = show(SolverWidget(GAINS))
    for matrix in [GAINS, *(state.matrix for state in list(steps(GAINS))[:-1])]:
        numbers = [float(text.replace("−", "-")) for text in shown.texts("matrix", "numbers")]
        assert numbers == np.ravel(matrix).tolist()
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
    expect(shown.page.locator("b:not(.roughcut-feedback > b)")).to_have_count(0)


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


def test_it_fits_a_laptop_with_its_panel_and_is_legible_on_a_phone(show, page):
    widget = KINDS["clustering"]()
    widget.notes = {0: "A note"}
    shown = show(widget)
    expect(shown.root.get_by_role("group", name="Inspect")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollHeight") == 768
    for width in (1366, 1000, 800, 360):
        page.set_viewport_size({"width": width, "height": 768})
        shown.button("Step").click()
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.evaluate(_SMALLEST_TYPE) >= 7, width
    assert {shown.view(name).bounding_box()["x"] for name in ("matrix", "clusters")} == {10}
    assert serious_findings(shown) == []


def test_a_link_opens_its_step_and_the_address_follows_the_run(show, page):
    shown = show(SolverWidget(GAINS), "#step=2")
    expect(shown.where).to_have_text("exchange 2")
    shown.button("Back").click()
    assert page.url.endswith("run.html#step=1")
    for link, label in [("step=2&phase=select", "exchange 2 · select"), ("step=999", "stop")]:
        page.evaluate("(link) => { location.hash = link }", link)
        expect(shown.where).to_have_text(label)
    expect(show(SolverWidget(GAINS), "#step=two").where).to_have_text("start")


def test_a_selected_row_is_marked_in_every_view_at_every_step(show, page):
    shown = show(SolverWidget(GAINS, names=list("ABCDE"), views=["matrix", "clusters"]))
    page.mouse.click(*shown.point("matrix", "cells", 0.5, 0.7))
    expect(shown.root.get_by_label("Selected row")).to_have_value("3")
    for _ in range(3):
        for view in ("matrix", "clusters"):
            mark = shown.view(view).locator(".roughcut-picked").bounding_box()
            inside = [
                text.text_content()
                for text in shown.view(view).locator("[data-layer$=names] text").all()
                if (box := text.bounding_box())
                and 0 < box["x"] + box["width"] / 2 - mark["x"] < mark["width"]
                and 0 < box["y"] + box["height"] / 2 - mark["y"] < mark["height"]
            ]
            assert inside == ["D"]
        shown.button("Step").click()
    page.mouse.click(*shown.point("matrix", "cells", 0.5, 0.7))
    expect(page.locator(".roughcut-picked")).to_have_count(0)


def test_inspect_has_the_pseudocode_the_arithmetic_and_a_solvers_variables_and_output(show):
    shown = show(SolverWidget(GAINS), "#step=1")
    expect(shown.root.locator("li[aria-current]").first).to_contain_text("largest increment")
    expect(shown.root.get_by_role("group", name="Arithmetic")).to_contain_text("23 + 11 = 34")

    def chatty(matrix):
        for turn in range(3):
            print(f"<i>turn {turn}")
            yield State(matrix, np.roll(range(5), turn))

    shown = show(SolverWidget(GAINS, solver=chatty), "#step=2")
    expect(shown.root.locator("li[aria-current]")).to_contain_text("yield State")
    expect(shown.root.get_by_role("group", name="Variables")).to_contain_text(re.compile("turn ?2"))
    expect(shown.root.get_by_role("group", name="Printed")).to_contain_text("<i>turn 1 <i>turn 2")


def test_predict_takes_clicks_in_the_matrix_and_scores_first_tries(show, page):
    shown = show(SolverWidget(GAINS))
    panel, verdict = shown.open_panel("Predict"), shown.root.get_by_role("log")
    # Rows 0 and 3 gain 6 and 5, so it is column 3 that drops, and not column 0.
    for points, said in [([(0.5, 0.1), (0.5, 0.7)], "Right"), ([(0.1, 0.5)], "Not quite")]:
        expect(shown.where).to_have_text("start")
        for point in points:
            page.mouse.click(*shown.point("matrix", "cells", *point))
        shown.button("Check").click()
        expect(verdict).to_contain_text(said)
    expect(shown.where).to_have_text("exchange 1")
    expect(verdict).to_contain_text("column 3")
    shown.button("Back").click()
    for row in (0, 3):
        panel.get_by_label(f"row {row}").check()
    shown.button("Check").click()
    expect(panel).to_contain_text("Score 1 of 2")
    assert serious_findings(shown) == []


def test_predict_marks_the_hungarian_method_as_python_does(show):
    options = {"solver": hungarian, "form": "lines", "maximize": False}
    widget = SolverWidget(examples.workers_and_jobs(), predict=True, **options)
    shown, kinds, turn = show(widget), set(), 0
    panel = shown.root.get_by_role("group", name="Predict")
    for state, following in pairwise(widget.history):
        questions = questions_at(state, following)
        if not questions:
            shown.button("Go on").click()
        for question in questions:
            is_wrong, turn = turn % 3 == 2, turn + 1
            if question.kind == "number":
                answer = question.value + is_wrong
                panel.get_by_label("Number").fill(f"{answer}".replace(".", ","))
            else:
                answer = [(at + is_wrong) % len(question.choices) for at in question.answers[-1]]
                for at in answer:
                    panel.locator("label input").nth(at).check()
            shown.button("Check").click()
            right = question.mark(answer)[0]
            expect(panel.get_by_role("log")).to_have_attribute("data-correct", str(right).lower())
            kinds |= {(question.kind, right)}
    assert {("number", True), ("several", True), ("several", False)} <= kinds


def test_a_step_on_moves_and_a_step_back_does_not(show, page):
    shown = show(SolverWidget(GAINS))
    moving = """(key) => {
      document.body.dispatchEvent(new KeyboardEvent('keydown', {key}));
      return document.getAnimations().length > 0;
    }"""
    assert not page.evaluate(moving, "ArrowRight")
    page.emulate_media(reduced_motion="no-preference")
    assert page.evaluate(moving, "ArrowRight")
    assert not page.evaluate(moving, "ArrowLeft")
    expect(shown.where).to_have_text("exchange 1")


def test_a_comparison_plays_its_runs_side_by_side(show):
    race = CompareWidget(GAINS, {"rough": None, "exact": hungarian})
    shown = show(race)
    left, right = (view.bounding_box() for view in shown.view("matrix").all())
    assert left["y"] == right["y"]
    assert left["x"] + left["width"] < right["x"]
    shown.button("Last").click()
    expect(shown.where).to_have_text(f"step {len(race.histories['exact']) - 1}")
    for name, history in race.histories.items():
        shown.root.get_by_label("Run on show").select_option(name)
        expect(shown.status).to_have_text(history[-1].message)


def test_an_embedded_run_opens_as_the_widget_stood_and_is_not_cropped(page, tmp_path):
    widget = SolverWidget(GAINS, names=AWKWARD, notes={1: "&amp; 'this'"})
    widget.step()
    widget.selected = [2]
    course = f'<meta charset="utf-8"><body style="margin:0">{widget.embed().html}'
    (tmp_path / "course.html").write_text(course, "utf-8")
    page.goto((tmp_path / "course.html").as_uri())
    shown = Exported(page.frame_locator("iframe").locator(".roughcut"))
    expect(shown.status).to_have_text(widget.state.message)
    expect(shown.root.get_by_role("note")).to_have_text("&amp; 'this'")
    expect(shown.root.get_by_label("Selected row")).to_have_value("2")
    for width in (360, 560, 800, 1100):
        page.set_viewport_size({"width": width, "height": 768})
        fits = f"() => innerWidth === {width} && document.body.scrollHeight <= innerHeight"
        until(page, lambda fits=fits: shown.root.evaluate(fits), seconds=5)
    shown.button("Step").click()
    expect(shown.where).to_have_text("exchange 2")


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
