from playwright.sync_api import expect

from ..forms import button, check_looks, field, notebook_unmoved, press, tab_to

WORKERS = "SolverWidget(examples.workers_and_jobs(), predict=True)"


def show(lab, expression=WORKERS):
    w = lab.show(expression)
    return w, w.root.get_by_role("group", name="Predict", exact=True)


def test_a_student_answers_by_clicking_the_matrix_and_the_views_stay_put(lab):
    w, panel = show(lab)
    place = w.view("matrix").bounding_box()
    expect(button(panel, "Check")).to_be_disabled()
    for row, name in ((0, "One row"), (1, "Other row")):
        lab.page.mouse.click(*w.cell_point(row, 0, 5))
        expect(field(panel, name)).to_have_value(str(row))
    button(panel, "Check").click()
    expect(panel.get_by_role("log")).to_contain_text("Plasterer and Paver, with 4 + 5 = 9")
    expect(w.where).to_have_text("start")

    x, _ = w.cell_point(0, 2, 5)
    lab.page.mouse.click(x, w.layer("matrix", "cells")["box"]["top"] - 8)
    expect(field(panel, "Column")).to_have_value("2")
    button(panel, "Check").click()
    expect(w.where).to_have_text("exchange 1")
    expect(panel.get_by_role("log")).to_contain_text("Right: Paver takes column Patio")
    expect(panel).to_contain_text("Score 1 of 2")
    expect(field(panel, "One row")).to_have_value("")
    assert lab.value("tuple(w.score)") == (1, 2)
    assert w.view("matrix").bounding_box() == place


def test_a_student_finds_the_lines_by_keyboard_and_by_clicking_the_matrix(lab):
    w, panel = show(
        lab,
        "SolverWidget(examples.vans_and_calls(), solver=hungarian, form='lines', maximize=False,"
        " predict=True)",
    )
    log = panel.get_by_role("log")
    lab.python("w.step(5)")
    expect(panel).to_contain_text("Which rows are ticked next?")
    lab.page.mouse.click(*w.drawn().cell_point(0, 1, 4))
    expect(field(panel, "Red")).to_be_checked()
    button(panel, "Check").click()
    expect(panel).to_contain_text("Which lines cover all the zeros?")
    with notebook_unmoved(lab):
        expect(field(panel, "Red")).to_be_focused()
        # Not the solver's lines, which go through Blue.
        for line in ("White", "column Farm", "column Mill"):
            press(field(panel, line), "Space")
        press(button(panel, "Check"), "Enter")
        expect(log).to_contain_text("as good as the solver's")
        expect(field(panel, "Number")).to_be_focused()
        lab.page.keyboard.type("2\n")
        expect(log).to_contain_text("Not 2. The smallest value that no line covers is 3")
    expect(panel).to_contain_text("Score 2 of 3")


def test_a_whole_run_and_a_new_exercise_take_only_the_keyboard(lab):
    w, panel = show(lab, "SolverWidget([[1, 5], [7, 2]], names=['<b>x</b>', 'y'], predict=True)")
    w.root.focus()
    with notebook_unmoved(lab):
        press(field(panel, "One row"), "ArrowDown")
        press(field(panel, "Other row"), "ArrowDown", "ArrowDown")
        lab.until("w.selected", (0, 1))
        press(button(panel, "Check"), "Enter")
        expect(panel.get_by_role("log")).to_contain_text("Right: <b>x</b> and y")
        expect(field(panel, "Column")).to_be_focused()
        press(field(panel, "Column"), "ArrowDown")
        press(button(panel, "Check"), "Space")
        expect(field(panel, "One row")).to_be_focused()
        press(button(panel, "It stops"), "Enter")
        expect(panel).to_contain_text("3 of 3 right on this matrix")
        expect(panel.locator("b", has_text="<b>")).to_have_count(0)
        expect(button(panel, "New exercise")).to_be_focused()
        press(panel.get_by_role("log"), "ArrowUp", "d", "d", "m")

        tab_to(button(panel, "New exercise"), "Shift+Tab")
        lab.page.keyboard.press("Enter")
        press(field(panel, "A run that"), "ArrowDown")
        tab_to(field(panel, "Seed"))
        lab.page.keyboard.type("dd b 7\n")
        expect(panel).to_contain_text("the seed “dd b 7”")
        expect(field(panel, "One row")).to_be_focused()
    assert lab.value("(w.matrix == examples.exercise('below_optimum', seed='dd b 7')).all().item()")


def test_a_step_skipped_with_the_controls_is_not_scored(lab):
    w, panel = show(lab)
    w.button("Step").click()
    expect(w.where).to_have_text("exchange 1")
    w.button("Back").click()
    expect(panel.get_by_text("Seen, so not scored")).to_be_visible()
    lab.python("w.presenting = True")
    check_looks(lab, w, panel)
    button(panel, "It stops").click()
    expect(panel.get_by_role("log")).to_contain_text("Not quite: it goes on")
    expect(panel).to_contain_text("Score 0 of 0")
    button(panel, "Go on").click()
    expect(w.where).to_have_text("exchange 1")
    expect(panel.get_by_text("Seen, so not scored")).to_be_hidden()


def test_the_tab_is_the_trait_and_each_form_fits(lab):
    w = lab.show("SolverWidget(views=['matrix'])")
    panel = w.open_panel("Predict")
    lab.until("w.predict", True)
    field(panel, "One row").select_option("0")
    field(panel, "Other row").select_option("17")
    button(panel, "Check").click()
    log = panel.get_by_role("log")
    expect(log).to_contain_text("Not quite")
    check_looks(lab, w, panel)
    button(panel, "New exercise").click()
    check_looks(lab, w, panel)
    lab.python("w.predict = False")
    expect(panel).to_have_count(0)
