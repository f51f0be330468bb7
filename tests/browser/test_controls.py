"""The buttons, the keys and the clock."""

from playwright.sync_api import expect

from roughcut_widget import examples, similarity, steps

from .axe import serious_findings
from .keyboard import Keys
from .lab import until

WOMEN = list(steps(similarity(examples.southern_women())))
ENDLESS = "SolverWidget([[4, 5], [4, 5]], subtraction=0, max_steps=10**6, speed=15)"
# Records, in the kernel, each frame that the browser asks for.
COUNT_TICKS = """
import time
ticks = []
w._controls.on_msg(
    lambda _, message, __: message["type"] == "tick"
    and ticks.append((time.monotonic(), message["id"].split(":")[0], w.position))
)
"""


def shows(widget, state):
    expect(widget.status).to_have_text(state.message)


def test_each_button_moves_the_run_and_quick_clicks_all_count(lab):
    w = lab.show("SolverWidget()")
    shows(w, WOMEN[0])
    for name, position in [("Step", 1), ("Step", 2), ("Back", 1), ("Last", -1), ("First", 0)]:
        w.button(name).click()
        shows(w, WOMEN[position])
    w.button("Step").evaluate("(button) => { for (let n = 0; n < 7; n++) button.click() }")
    shows(w, WOMEN[7])


def test_play_runs_to_the_stop_and_starts_over(lab):
    w = lab.show("SolverWidget()")
    w.root.get_by_role("slider", name="Speed").fill("6")
    lab.until("w.speed", 15)
    w.button("Play").click()
    shows(w, WOMEN[-1])
    expect(w.button("Play")).to_be_visible()
    expect(w.notice).to_contain_text("The exact optimum is 7.252")
    lab.python("w.speed = 0.01")
    w.button("Play").click()
    shows(w, WOMEN[1])
    w.button("Pause").click()
    lab.until("w.playing", False)


def test_the_scrubber_seeks_ahead_of_what_is_computed(lab):
    w = lab.show("SolverWidget()")
    w.root.get_by_role("slider", name="Position").fill("9")
    shows(w, WOMEN[9])
    assert lab.value("len(w.history)") == 10


def test_the_switch_shows_the_three_phases(lab):
    w = lab.show("SolverWidget()")
    w.button("Step").click()
    w.root.get_by_role("checkbox", name="phases").check()
    expect(w.where).to_have_text("exchange 1 · subtract")
    for phase in ("select", "assign", "subtract"):
        w.button("Step").click()
        expect(w.where).to_have_text(f"exchange 2 · {phase}")
    w.root.get_by_role("checkbox", name="phases").uncheck()
    shows(w, WOMEN[2])


def test_the_keys_work_only_while_the_widget_has_the_focus(lab):
    w = lab.show("SolverWidget(speed=0.01)")
    w.status.click()
    keys = [("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("End", -1), ("Home", 0)]
    for key, position in [*keys, ("Space", 1)]:
        lab.page.keyboard.press(key)
        shows(w, WOMEN[position])
    lab.page.keyboard.press("Space")
    expect(w.button("Play")).to_be_visible()
    lab.page.locator(".jp-Cell .cm-content").first.click()
    lab.page.keyboard.press("End")
    lab.page.keyboard.press("ArrowRight")
    assert lab.value("w.position") == 1


def test_the_notebook_keeps_its_own_keys(lab):
    w = lab.show("SolverWidget()")
    w.status.click()
    lab.page.keyboard.press("Shift+Enter")
    expect(lab.page.locator(".jp-Notebook .jp-Cell")).to_have_count(2)


def test_the_buttons_can_be_reached_and_pressed_by_keyboard(lab):
    w = lab.show("SolverWidget()")
    w.root.focus()
    Keys(w).on(w.button("Step"))
    expect(w.button("Step")).to_be_focused()
    lab.page.keyboard.press("Enter")
    lab.page.keyboard.press("Space")
    shows(w, WOMEN[2])


def test_python_drives_the_page_even_in_a_rush(lab):
    w = lab.show(ENDLESS)
    lab.python("for _ in range(1001): w.step()")
    expect(w.where).to_have_text("exchange 1,001")
    until(lab.page, lambda: w.cells_under("indicators", 2), [(0, 1), (1, 0)])
    lab.python("w.play()")
    expect(w.button("Pause")).to_be_visible()
    expect(w.where).not_to_have_text("exchange 1,001")


def test_pause_lands_within_two_frames_on_a_large_matrix_at_top_speed(lab):
    w = lab.show("SolverWidget(np.random.default_rng(0).random((1000, 1000)), speed=120)")
    frames = w.root.evaluate(
        """async (root) => {
          const button = root.querySelector('.roughcut-play');
          const where = root.querySelector('.roughcut-where');
          window.frames_after_pause = 0;
          let seen = 0;
          await new Promise((paused) => {
            new MutationObserver(() => {
              if (++seen === 4) { button.click(); paused(); }
              if (seen > 4) window.frames_after_pause += 1;
            }).observe(where, {childList: true});
            button.click();
          });
          return seen;
        }"""
    )
    assert frames == 4
    lab.until("w.playing", False)
    w.drawn()
    assert lab.page.evaluate("window.frames_after_pause") <= 2
    assert lab.value("w.state.stop") is None


def test_two_outputs_of_one_widget_share_one_clock(lab):
    w = lab.show(ENDLESS)
    lab.run_cells("w", "w")
    lab.python(COUNT_TICKS)
    w = lab.widget(1)
    w.button("Play").click()
    lab.until("w.position >= 30")
    w.button("Pause").click()
    lab.until("w.playing", False)
    ticks = lab.value("ticks")
    assert len({sender for _, sender, _ in ticks}) == 1
    # A slow machine can only lower the rate, while a second clock would double it.
    assert (ticks[-1][2] - ticks[0][2] - 4) / (ticks[-1][0] - ticks[0][0]) < 15 * 1.3
    expect(lab.widget(0).where).to_have_text(f"exchange {lab.value('w.position')}")


def test_running_the_cell_again_stops_the_old_widget(lab):
    w = lab.show(ENDLESS)
    w.button("Play").click()
    lab.until("w.position > 2")
    lab.python("old = w")
    lab.run_all()
    lab.until("old.playing", False)
    assert lab.value("(w is old, w.position, w.playing)") == (False, 0, False)


def test_two_widgets_do_not_disturb_each_other(lab):
    lab.show("SolverWidget()")
    lab.run_cells("w", "other = SolverWidget(speed=60); other")
    lab.widget(1).button("Play").click()
    shows(lab.widget(1), WOMEN[-1])
    shows(lab.widget(0), WOMEN[0])


def test_a_reloaded_page_shows_the_same_step_and_works(lab):
    w = lab.show("SolverWidget()")
    lab.python("w.step(4)")
    lab.command("docmanager:save")
    lab.page.reload()
    lab.ready()
    w = lab.widget().drawn()
    shows(w, WOMEN[4])
    until(lab.page, lambda: w.cells_under("indicators", 18), list(enumerate(WOMEN[4].assignment)))
    lab.python("w.speed = 60")
    w.button("Play").click()
    shows(w, WOMEN[-1])


def test_a_solver_that_raises_pauses_play_and_shows_its_line(lab):
    solver = (
        "def mine(matrix):\n"
        "    yield State(matrix, [0, 1], message='<b>one</b>')\n"
        "    yield State(matrix, [1, 0], message='<b>two</b>')\n"
        "    matrix[5, 5]"
    )
    w = lab.show("SolverWidget([[5, 1], [1, 5]], solver=mine, speed=30)", before=solver)
    w.button("Play").click()
    expect(w.notice).to_contain_text("In mine, line 4: matrix[5, 5]")
    expect(w.button("Play")).to_be_visible()
    expect(w.status).to_have_text("<b>two</b>")
    assert w.texts("objective", "setback-label") == ["worse"]
    w.button("Back").click()
    expect(w.status).to_have_text("<b>one</b>")
    w.button("Step").click()
    expect(w.notice).to_have_text("The objective got worse by 8 at this step.")


def test_presenting_fills_the_screen_with_larger_type(lab):
    w = lab.show("SolverWidget(notes={1: '<i>Watch</i> Olivia'})")
    small = w.status.evaluate("(box) => parseFloat(getComputedStyle(box).fontSize)")
    w.button("Present").click()
    lab.until("w.presenting")
    until(lab.page, lambda: w.root.evaluate("(root) => document.fullscreenElement === root"))
    lab.page.keyboard.press("ArrowRight")
    expect(w.root.get_by_role("note")).to_have_text("<i>Watch</i> Olivia")
    w.drawn()
    assert w.status.evaluate("(box) => parseFloat(getComputedStyle(box).fontSize)") > 1.15 * small
    assert w.root.evaluate("(root) => root.scrollHeight <= root.clientHeight")
    lab.page.evaluate("document.exitFullscreen()")
    lab.until("w.presenting", False)


def test_a_comparison_shows_its_runs_side_by_side_with_one_chart(lab):
    w = lab.show(
        "CompareWidget([[3, 5, 0], [0, 3, 5], [5, 0, 3]], {'ours': None, 'exact': hungarian})"
    )
    w.button("Last").click()
    until(lab.page, lambda: w.texts("objective", "legend"), ["ours: 9", "exact: 15"])
    assert len({shape["colour"] for shape in w.layer("objective", "lanes")["shapes"]}) == 2
    ours, exact = (w.view(f"at-matrix-{run}").bounding_box() for run in (0, 1))
    assert (ours["y"], ours["x"] + ours["width"] < exact["x"]) == (exact["y"], True)
    assert w.drawn().cells_under("indicators", 3, "at-matrix-0") == [(0, 0), (1, 1), (2, 2)]
    assert w.cells_under("indicators", 3, "at-matrix-1") == [(0, 1), (1, 2), (2, 0)]
    w.root.get_by_role("combobox", name="Run on show").select_option("exact")
    expect(w.status).to_contain_text("15")
    assert serious_findings(w) == []


def test_the_menus_pick_a_method_and_an_example(lab):
    w = lab.show("SolverWidget()")
    w.root.get_by_label("Example").select_option("Workers and jobs")
    expect(w.view("matching")).to_contain_text("Plasterer")
    w.root.get_by_label("Method").select_option("Hungarian: lines")
    w.button("Last").click()
    lab.until("(w.state.stop == 'optimal', w.state.objective)", (True, 42))


def test_closing_removes_the_widget_from_the_page(lab):
    w = lab.show("SolverWidget(speed=30)")
    w.button("Play").click()
    lab.python("w.close()")
    expect(lab.page.locator(".roughcut, .roughcut-view")).to_have_count(0)
