"""The Edit panel."""

from playwright.sync_api import expect

from roughcut_widget import examples

from ..forms import check_looks
from ..keyboard import keyboard_alone
from ..lab import until

WORKED = "SolverWidget([[1, 7, 2], [3, 4, 5], [4, 0, 3]])"
CELLS = "np.asarray(w.matrix).tolist()"


def field(panel, name):
    return panel.get_by_label(name, exact=True)


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def test_a_clicked_cell_is_changed_and_the_old_curve_stays(lab):
    w = lab.show(WORKED)
    w.button("Last").click()
    panel = w.open_panel("Edit matrix")
    assert w.layer("objective", "ghost")["shapes"] == []
    w.view("matrix").scroll_into_view_if_needed()
    w.page.mouse.click(*w.cell_point(1, 2, 3))
    expect(field(panel, "Value")).to_be_focused()
    expect(field(panel, "Value")).to_have_value("5")
    assert lab.value("w.matrix_view.cell") == (1, 2)
    w.page.keyboard.type("2,5\n")
    lab.until(CELLS, [[1, 7, 2], [3, 4, 2.5], [4, 0, 3]])
    expect(w.where).to_have_text("start")
    (ghost,) = until(w.page, lambda: w.layer("objective", "ghost")["shapes"])
    assert ghost["right"] - ghost["left"] > 100
    assert ghost["bottom"] - ghost["top"] > 30

    field(panel, "Value").fill("<b>x</b>")
    w.button("Set cell").click()
    expect(panel.get_by_role("alert")).to_contain_text("'<b>x</b>' is not a number")
    expect(field(panel, "Value")).to_have_value("<b>x</b>")
    w.button("Forbid").click()
    expect(field(panel, "Value")).to_have_value("-inf")
    for value in ("2.5", "5"):
        w.button("Undo").click()
        expect(field(panel, "Value")).to_have_value(value)
    expect(w.where).to_have_text("stop")


def test_the_matrix_and_the_settings_are_replaced_by_mouse(lab):
    w = lab.show(WORKED)
    panel = w.open_panel("Edit matrix")
    field(panel, "Pasted cells").fill("\tLift\tDig\nCrane\t9\t3,5\nDigger\t4\t5")
    w.button("Use as the matrix").click()
    expect(field(panel, "Column").locator("option")).to_have_text(["Lift", "Dig"])
    field(panel, "What to add or remove").select_option("column")
    field(panel, "New name").fill("Haul")
    w.button("Add").click()
    expect(panel).to_contain_text("padded with 1 dummy row")
    field(panel, "Pasted cells").fill("1,5\n2,5")
    w.button("Put at the cell").click()
    field(panel, "Which to remove").select_option(label="Lift")
    w.button("Remove").click()
    lab.until(CELLS, [[3.5, 1.5], [5, 2.5]])
    field(panel, "Aim").select_option(label="minimise")
    expect(w.status).to_contain_text("try to lower")
    field(w.root, "Example").select_option("Endless cycle")
    lab.until(CELLS, [[4, 5], [4, 5]])
    w.button("Make random").click()
    lab.until(CELLS, examples.random_matrix(8, seed=1).tolist())


def test_a_paste_that_would_cut_the_connection_is_refused_in_the_browser(lab):
    w = lab.show(WORKED)
    panel = w.open_panel("Edit matrix")
    # Set as a value, and hidden, since laying out so much text takes the browser long.
    fill = "(box) => { box.hidden = true; box.value = '0.123456789012345678\\t'.repeat(760 ** 2) }"
    field(panel, "Pasted cells").evaluate(fill)
    w.button("Use as the matrix").click()
    expect(panel.get_by_role("alert")).to_contain_text("use Load a file")
    w.button("Forbid").click()
    expect(field(panel, "Value")).to_have_value("-inf")
    expect(panel.get_by_role("alert", include_hidden=True)).to_be_empty()


def test_it_works_with_the_keyboard_alone(lab):
    w = lab.show(WORKED)
    panel = w.root.get_by_role("group", name="Edit matrix", exact=True)
    with keyboard_alone(w) as keys:
        keys.on(w.button("Edit matrix"), "Enter")
        keys.on(field(panel, "Row"), "ArrowDown")
        keys.on(field(panel, "Column"), "ArrowDown", "ArrowDown", "ArrowUp")
        expect(field(panel, "Value")).to_have_value("4")
        keys.on(field(panel, "Pasted cells"))
        paste(w.page, "8\t9\r\n6\t7\r\n")
        keys.on(w.button("Put at the cell"), "Space")
        lab.until(CELLS, [[1, 7, 2], [3, 8, 9], [4, 6, 7]])
        keys.enter(field(panel, "Value"), "-1")
        lab.until(CELLS, [[1, 7, 2], [3, -1, 9], [4, 6, 7]])
        keys.enter(field(panel, "New name"), "add a mix")
        lab.until("w.state.names and w.state.names[3]", "add a mix")
        keys.on(w.button("Remove"), "Enter")
        lab.until(CELLS, [[-1, 9, 0], [6, 7, 0], [0, 0, 0]])
        keys.enter(field(panel, "Size"), "4")
        lab.until(CELLS, examples.random_matrix(4, seed=1).tolist())
        keys.on(field(panel, "Aim"), "ArrowDown")
        keys.enter(field(panel, "Subtraction"), "0,5")
        lab.until("(w.state.maximize, w.state.options.subtraction)", (False, 0.5))
        keys.on(w.button("Undo"), "Enter")
        expect(field(panel, "Subtraction")).to_have_value("1")


def test_half_typed_text_and_the_focus_outlast_steps(lab):
    w = lab.show(WORKED)
    panel = w.open_panel("Edit matrix")
    field(panel, "Value").fill("12,")
    lab.python("w.step(2); w.force(0, 1)")
    expect(w.button("Undo")).to_be_enabled()
    expect(field(panel, "Value")).to_have_value("12,")
    expect(field(panel, "Value")).to_be_focused()


def test_what_the_run_cannot_do_is_off_with_the_reason(lab):
    w = lab.show("SolverWidget(examples.workers_and_jobs(), solver=hungarian)")
    panel = w.open_panel("Edit matrix")
    expect(field(panel, "Subtraction")).to_be_disabled()
    expect(panel).to_contain_text("no subtraction= option")
    expect(field(panel, "Aim")).to_be_enabled()
    lab.python("w.load(steps([[4, 5], [4, 5]]))")
    expect(panel).to_contain_text("can't be restarted")
    expect(w.button("Set cell")).to_be_disabled()
    w.button("Undo").click()
    expect(field(panel, "Value")).to_have_value("9")
    expect(w.button("Set cell")).to_be_enabled()


def test_it_is_accessible_in_both_themes_and_fits_a_narrow_output(lab):
    w = lab.show("SolverWidget()")
    panel = w.open_panel("Edit matrix")
    w.button("Put at the cell").click()
    expect(panel.get_by_role("alert")).to_contain_text("The box is empty")
    check_looks(lab, w, panel)
