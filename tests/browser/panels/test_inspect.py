"""The Inspect panel."""

from playwright.sync_api import expect

from ..forms import check_looks
from ..keyboard import keyboard_alone
from ..lab import until

# Rows 0 and 1 exchange for 6 - 1, and then rows 1 and 2 for 2 + 1.
WORKED = "SolverWidget([[1, 7, 2], [3, 4, 5], [4, 0, 3]], names=['a', '<b>b</b>', 'd'])"
ROTATES = "SolverWidget([[3, 5, 0], [0, 3, 5], [5, 0, 3]], views=[])"


def part(panel, name):
    return panel.get_by_role("group", name=name, exact=True)


def lit(panel):
    return part(panel, "Pseudocode").locator("[aria-current]")


def menus(panel):
    return [panel.get_by_label(name, exact=True) for name in ("One row", "The other row")]


def test_it_says_why_this_pair_and_why_it_stopped(lab):
    w = lab.show(WORKED)
    panel = w.open_panel("Inspect")
    pairs = part(panel, "Best pairs").locator("tbody tr")
    expect(lit(panel)).to_contain_text(["start"])
    w.button("Step").click()
    expect(lit(panel)).to_contain_text(["select", "assign", "subtract"])
    expect(lit(panel).first).to_have_css("font-weight", "700")
    expect(part(panel, "Arithmetic").locator("dd")).to_contain_text(["7 − 1 = 6", "8 + 5 = 13"])
    expect(pairs.first.locator("td")).to_have_text(["1", "a, <b>b</b> chosen", "+6, −1", "+5"])

    panel.get_by_label("Best pairs for").select_option(label="the next exchange")
    expect(pairs.first).to_contain_text("<b>b</b>, d")
    pairs.first.get_by_text("+3").click()
    lab.until("w.selected", (1, 2))
    expect(part(panel, "Try an exchange")).to_contain_text("raise the total by 3")

    panel.get_by_role("checkbox").check()
    expect(w.root.get_by_label("Matrix values")).to_have_value("increments")
    w.root.get_by_label("Matrix values").select_option("original")
    expect(panel.get_by_role("checkbox")).not_to_be_checked()

    w.button("Last").click()
    expect(lit(panel)).to_have_text(["stop if that increment is below zero"])
    expect(part(panel, "Arithmetic")).to_contain_text("−3: yes, so stop")


def test_a_forced_loss_is_shown_as_the_users_and_can_be_undone(lab):
    w = lab.show(WORKED)
    panel = w.open_panel("Inspect")
    expect(w.button("Force this exchange")).to_be_disabled()
    expect(w.button("Force this exchange")).to_have_accessible_description(
        "Choose two different rows, here or in a view, to see what they would gain."
    )
    w.view("matrix").scroll_into_view_if_needed()
    w.page.mouse.click(*w.cell_point(1, 0, 3))
    expect(menus(panel)[0]).to_have_value("1")
    menus(panel)[1].select_option(label="d")
    expect(panel).to_contain_text("lower the total by 2: a loss")
    w.button("Force this exchange").click()
    expect(w.status).to_contain_text("this loss is yours")
    until(w.page, lambda: w.texts("objective", "setback-label"), ["your exchange"])
    w.button("Step").click()
    expect(w.where).to_have_text("exchange 2")
    w.button("Undo").click()
    expect(w.where).to_have_text("start")
    expect(w.button("Undo")).to_be_disabled()


def test_the_stop_shows_the_missed_rotation_and_carries_on(lab):
    w = lab.show(ROTATES)
    panel = w.open_panel("Inspect")
    missed = part(panel, "What did it miss?")
    expect(missed).to_be_hidden()
    w.button("Last").click()
    expect(missed).to_contain_text("15 − 9 = 6")
    expect(missed).to_contain_text("row 2 takes column 0 (3 → 5)")
    w.button("Select the rows of rotation 1").click()
    lab.until("w.selected", (0, 1, 2))
    w.button("Carry on to the optimum").click()
    expect(missed).to_contain_text("Nothing: 15 is the exact optimum.")


def test_it_works_with_the_keyboard_alone(lab):
    w = lab.show(ROTATES)
    panel = part(w.root, "Inspect")
    with keyboard_alone(w) as keys:
        keys.on(w.button("Inspect"), "Enter")
        keys.on(panel.get_by_label("Lines"), "ArrowDown", "ArrowUp")
        keys.on(w.button("Select pair 2"), "Space")
        lab.until("w.selected", (0, 2))
        keys.on(panel.get_by_role("checkbox"), "Space")
        lab.until("w.matrix_view.values", "increments")
        keys.on(menus(panel)[0], "ArrowDown", "ArrowDown", "ArrowUp")
        lab.until("w.selected", (1, 2))
        keys.on(w.button("Force this exchange"), "Enter")
        expect(w.status).to_contain_text("You exchanged row 1 and row 2")
        keys.on(w.button("Undo"), "Space")
        expect(w.button("Undo")).to_be_disabled()
        keys.press("End")
        keys.on(w.button("Carry on to the optimum"), "Enter")
        expect(panel).to_contain_text("Nothing: 15")


def test_two_thousand_rows_are_picked_by_typing_and_ranked_on_request(lab):
    before = "m = np.eye(2000); m[[0, 1, 2], [1, 2, 0]] = 1.5"
    w = lab.show("SolverWidget(m, views=[])", before)
    panel = w.open_panel("Inspect")
    with keyboard_alone(w) as keys:
        keys.on(menus(panel)[0], *"1999")
        keys.on(menus(panel)[1], *"120")
        lab.until("w.selected", (1999, 120))
        expect(panel).to_contain_text("lower the total by 2")
        keys.on(w.button("Rank the pairs"), "Enter")
        expect(panel.locator("tbody tr").first).to_contain_text("row 0, row 1")
    w.button("Last").click()
    part(panel, "What did it miss?").get_by_role("button", name="Find the exact optimum").click()
    expect(panel).to_contain_text("Rotating 3 rows gains 1.5")


def test_a_users_solver_is_listed_with_its_line_in_sight(lab):
    source = (
        "def mine(matrix):\n"
        + "    pass\n" * 30
        + "    yield State(matrix, [0, -1])  # <i>one</i>\n"
        + "    yield State(matrix, [0, 1])\n"
    )
    w = lab.show("SolverWidget([[1, 2], [3, 4]], solver=mine, views=[])", source)
    panel = w.open_panel("Inspect")
    panel.scroll_into_view_if_needed()
    expect(lit(panel)).to_contain_text("# <i>one</i>")
    expect(lit(panel)).to_be_in_viewport()
    expect(panel).to_contain_text("no start= option")


TIES = """
def mine(matrix):
    assignment, note = [0, 1], "<b>mine</b>"
    while True:
        for s in range(1):
            t = s + 1
            if matrix[s][assignment[t]] + matrix[t][assignment[s]] >= 9:
                assignment.reverse()
                print(note, assignment)
"""


def test_a_plain_function_is_hunted_down_with_the_mouse(lab):
    w = lab.show("SolverWidget([[4, 5], [4, 5]], solver=trace(mine))", TIES)
    panel = w.open_panel("Inspect")
    variables, line = part(panel, "Variables"), panel.get_by_text("print(note, assignment)")
    line.click()
    expect(line).to_have_attribute("data-break", "")
    w.button("Last").click()
    expect(part(panel, "Output")).to_contain_text("<b>mine</b> [1, 0]")
    for box in (w.button("Step"), lit(panel), variables, part(panel, "Output")):
        expect(box).to_be_in_viewport(ratio=1)
    w.button("Back").click()
    expect(variables.locator("[data-changed]")).to_contain_text("[1, 0] [0] was 0, [1] was 1")
    expect(part(panel, "Output")).to_be_hidden()
    w.button("Back").click()
    expect(variables).to_contain_text("[0, 1]")

    variables.get_by_text("matrix[t][assignment[s]]").hover()
    lab.until("w.matrix_view.pointed", (1, 0))
    line.click()
    lab.until("(w.matrix_view.pointed, len(w.session.breakpoints))", (None, 0))
    w.button("Step over loop").click()
    expect(lit(panel)).to_have_text("while True:")
    w.button("Last").click()
    expect(w.notice).to_contain_text("repeats step")
    w.button("Go to where it parts").click()
    expect(w.notice).to_contain_text("this run goes on, but the rough cut has ended")
    check_looks(lab, w, panel)


def test_a_failing_matrix_is_found_by_the_button_and_shown_by_a_cell(lab):
    source = "def mine(matrix):\n    return list(range(len(matrix)))"
    w = lab.show("find_counterexample(mine)", source)
    panel = part(w.root, "Inspect")
    expect(w.notice).to_contain_text("It fails on the 2 × 2 matrix [[0, 0], [1, 0]]")
    panel.get_by_label("What to expect").select_option("valid")
    w.button("Find a failing matrix").click()
    expect(part(panel, "Faults")).to_contain_text("It passed on every matrix tried")


def test_it_is_accessible_in_both_themes_and_fits_a_narrow_output(lab):
    w = lab.show("SolverWidget(views=[])")
    panel = w.open_panel("Inspect")
    w.button("Last").click()
    expect(w.button("Carry on to the optimum")).to_be_visible()
    w.button("Select pair 1").click()
    expect(w.button("Select pair 1")).to_have_attribute("aria-pressed", "true")
    check_looks(lab, w, panel)
