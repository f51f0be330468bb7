import numpy as np
import pytest
from openpyxl import Workbook
from playwright.sync_api import expect

from ..forms import button, check_looks, field, notebook_unmoved, press, tab_to

JOBS = ",Lift,Dig\nCrane,1,inf\nDigger,inf,2\n<b>x</b>,8,9\n"
ANIMALS = "name,fur,wings,type\ncat,1,0,a\ndog,1,0,b\nowl,0,1,a\nhen,0,1,b\n"

DROP = """(panel, texts) => {
  const dataTransfer = new DataTransfer();
  for (const text of texts) dataTransfer.items.add(new File([text], 'dropped.csv'));
  return ['dragenter', 'dragover', 'drop'].map((type) =>
    panel.dispatchEvent(new DragEvent(type, {dataTransfer, bubbles: true, cancelable: true})));
}"""


@pytest.fixture
def opened(lab):
    w = lab.show("SolverWidget([[4, 5], [4, 5]], views=['matrix'])")
    return w, w.open_panel("Load a file")


def choose(panel, path, text=None):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    with panel.page.expect_file_chooser() as chooser:
        button(panel, "Choose a file").click()
    chooser.value.set_files(path)


def load(panel):
    button(panel, "Load").click()
    expect(panel).to_contain_text("Loaded.")


def test_workers_and_jobs_go_from_a_file_to_who_is_left_out(lab, opened, tmp_path):
    w, panel = opened
    choose(panel, tmp_path / "jobs.csv", JOBS)
    expect(panel).to_contain_text("jobs.csv · text with commas, UTF-8 · 3 rows × 2 columns")
    expect(panel.get_by_role("rowheader")).to_have_text(["Crane", "Digger", "<b>x</b>"])
    expect(field(panel, "Values").locator(":checked")).to_have_text("Costs or ranks, to minimise")
    expect(button(panel, "Load")).to_be_disabled()
    check_looks(lab, w, panel)
    panel.get_by_role("checkbox", name="Balance").check()
    expect(button(panel, "Load")).to_be_enabled()
    assert lab.value("w.matrix.tolist()") == [[4, 5], [4, 5]]
    load(panel)
    w.button("Last").click()
    expect(w.status).to_contain_text("Stop at a total of 3")
    expect(w.status).to_contain_text("Left out, on a dummy: <b>x</b>.")


def test_a_forms_choices_are_allocated_by_following_the_offers(lab, opened, tmp_path):
    w, panel = opened
    answers = "name,first,second\nIda,Owls,Bees\nJon,Owls,Moss\nKit,Owls,Moss\n"
    choose(panel, tmp_path / "choices.csv", answers)
    button(panel, "Set “Layout” to Ranked choices").click()
    expect(panel.get_by_role("columnheader")).to_have_text(["Owls", "Bees", "Moss"])
    button(panel, "Set “Blank cells” to Forbidden").click()
    field(panel, "Rows per column").fill("Owls=3")
    load(panel)
    w.button("Last").click()
    expect(w.status).to_contain_text("3 got their first choice")


def test_the_second_sheet_of_a_workbook_is_chosen(lab, opened, tmp_path):
    w, panel = opened
    book = Workbook()
    sheets = {book.active: (1, 0, 0, 1), book.create_sheet("<i>Two"): (3, 8, 9, 2)}
    for sheet, (a, b, c, d) in sheets.items():
        for row in ([None, "Lift", "Dig"], ["Crane", a, b], ["Digger", c, d]):
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    choose(panel, tmp_path / "book.xlsx")
    expect(panel).to_contain_text("A square table of 0s and 1s")
    expect(button(panel, "Load")).to_be_disabled()
    field(panel, "Sheet").select_option(label="<i>Two")
    load(panel)
    assert lab.value("w.matrix.to_numpy().tolist()") == [[3, 8], [9, 2]]
    expect(w.status).to_contain_text("the total is 5")


def test_an_attribute_table_is_clustered_with_the_keyboard_alone(lab, tmp_path):
    w = lab.show("SolverWidget([[4, 5], [4, 5]], views=['matrix'])")
    panel = w.root.get_by_role("group", name="Load a file", exact=True)
    (tmp_path / "animals.csv").write_text(ANIMALS)
    w.root.focus()
    with notebook_unmoved(lab):
        press(w.button("Load a file"), "Enter")
        with lab.page.expect_file_chooser() as chooser:
            press(button(panel, "Choose a file"), "Enter")
        chooser.value.set_files(tmp_path / "animals.csv")
        expect(panel).to_contain_text("'type' (2 values: ")
        press(field(panel, "Preview"), "ArrowRight", "d", "d")
        press(field(panel, "Leave out"), "End")
        press(button(panel, "Leave it out"), "Space")
        expect(panel.get_by_role("columnheader")).to_have_text(["fur", "wings"])
        tab_to(field(panel, "Run"), "Shift+Tab")
        press(field(panel, "Run"), "ArrowDown")
        expect(field(panel, "Clusters")).to_be_visible()
        tab_to(field(panel, "Clusters"))
        lab.page.keyboard.type("2")
        press(button(panel, "Load"), "Enter")
        expect(panel).to_contain_text("Loaded.")
        lab.page.keyboard.press("End")
        lab.until("w.state.stop is not None")
    assert lab.value("w.state.clusters") == ((0, 1), (2, 3))
    check_looks(lab, w, panel)
    button(panel, "Keep column 2").click()
    expect(panel.get_by_role("columnheader")).to_have_count(3)


def test_a_dropped_file_that_cannot_be_read_is_put_right(lab, opened):
    _, panel = opened
    panel.evaluate(DROP, ["1", "2"])
    expect(panel).to_contain_text("Drop one file at a time.")
    assert panel.evaluate(DROP, ["a,b,c\n"]) == [False, False, False]
    expect(panel).not_to_contain_text("one file at a time")
    assert lab.value("w.matrix.tolist()") == [[4, 5], [4, 5]]
    button(panel, "Set “Top row” to Values").click()
    expect(field(panel, "Preview")).to_contain_text("c")
    button(panel, "Discard").click()
    expect(button(panel, "Load")).to_be_hidden()


def test_a_file_larger_than_a_websocket_message_arrives_whole(lab, opened, tmp_path):
    _, panel = opened
    matrix = np.random.default_rng(0).random((1200, 1200))
    np.save(tmp_path / "large.npy", matrix)
    assert (tmp_path / "large.npy").stat().st_size > 11e6
    # Unfolding another panel makes this one's form anew, while the file is on its way.
    lab.python(
        "unfold = lambda *_: setattr(w, 'open_panels', ['upload', 'teach'])\n"
        "w._drawer.panel('upload').on_msg(unfold)"
    )
    choose(panel, tmp_path / "large.npy")
    load(panel)
    assert lab.value("np.array_equal(w.matrix, np.random.default_rng(0).random((1200, 1200)))")


def test_a_file_past_the_limit_is_refused_before_it_is_sent(lab, opened, tmp_path):
    _, panel = opened
    lab.python("heard = []; w._drawer.panel('upload').on_msg(lambda *m: heard.append(m[1]))")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(1_200_000_000)
    choose(panel, tmp_path / "huge.csv")
    expect(panel).to_contain_text("huge.csv is 1.20 GB, and the limit is 1 GB.")
    choose(panel, tmp_path / "empty.csv", "")
    expect(panel).to_contain_text("it is empty")
    assert lab.value("[m['arguments'].get('name') for m in heard]") == ["empty.csv", None]
    (tmp_path / "huge.csv").unlink()


def test_a_saved_run_opens_where_it_was_left(lab, opened):
    w, panel = opened
    lab.python(
        "other = SolverWidget(examples.workers_and_jobs(), notes={2: 'Look'}); "
        "other.step(2); other.save('lecture.json'); other.close()"
    )
    choose(panel, lab.folder / "lecture.json")
    expect(panel).to_contain_text("saved run of 4 steps, with 1 note")
    load(panel)
    expect(w.where).to_have_text("exchange 2")
    expect(w.root.locator(".roughcut-note")).to_have_text("Look")
