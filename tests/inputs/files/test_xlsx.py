import datetime
import io
import zipfile

import pytest
from openpyxl import Workbook

from roughcut_widget import InputError
from roughcut_widget.inputs.files.tables import read_bytes

ROWS = [[None, "Lift", "Dig"], ["Crane", 1.234, 950], ["Digger", 3, 4]]
VALUES = [[1.234, 950], [3, 4]]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book, *replacements):
    """The workbook's bytes, with its XML changed to what other programs write."""
    first, second = io.BytesIO(), io.BytesIO()
    book.save(first)
    with zipfile.ZipFile(first) as source, zipfile.ZipFile(second, "w") as target:
        contents = {name: source.read(name).replace(b" />", b"/>") for name in source.namelist()}
        for old, new in replacements:
            assert any(old in content for content in contents.values())
            contents = {name: content.replace(old, new) for name, content in contents.items()}
        for name, content in contents.items():
            target.writestr(name, content.replace(b"<v/>", b"<v></v>"))
    return second.getvalue()


def values(reading):
    return reading.frame.to_numpy().tolist()


def test_a_table_is_found_under_a_merged_title_and_off_the_corner():
    book = workbook(Costs=[[], [None, "Costs"], [], *([None, *row] for row in ROWS)])
    book["Costs"].merge_cells("B2:D2")
    reading = read_bytes(saved(book))
    assert (values(reading), list(reading.frame), reading.notes) == (VALUES, ["Lift", "Dig"], ())


def test_a_merged_value_fills_the_cells_that_it_covers():
    book = workbook(Costs=ROWS)
    book["Costs"].merge_cells("C2:C3")
    reading = read_bytes(saved(book))
    assert values(reading) == [[1.234, 950], [3, 950]]
    assert "merged" in reading.notes[0]


def test_the_first_sheet_with_a_table_is_read_and_the_others_are_named():
    book = workbook(Hidden=[[1, 2], [3, 4]], About=[["Read me"]], Costs=ROWS, Old=[[7, 8], [9, 9]])
    book["Hidden"].sheet_state = "hidden"
    book.active = 1
    data = saved(book)
    reading = read_bytes(data)
    assert (reading.sheet, reading.sheets) == ("Costs", ("Hidden", "About", "Costs", "Old"))
    assert "'About' and 'Old'" in reading.notes[0]
    for sheet in ("Old", 3):
        chosen = read_bytes(data, sheet=sheet)
        assert (values(chosen), chosen.notes) == ([[7, 8], [9, 9]], ())
    with pytest.raises(InputError, match=r"no sheet 'New'.*'Old'"):
        read_bytes(data, sheet="New")


@pytest.mark.parametrize("cached", [b"", b"<v>0</v>"])
def test_a_formula_that_was_never_worked_out_is_refused(cached):
    book = workbook(Costs=[*ROWS[:2], ["Digger", "=1+2", 4]])
    with pytest.raises(InputError, match="B3 holds a formula"):
        read_bytes(saved(book, (b"</f>", b"</f>" + cached)))


def test_a_formula_gives_its_saved_result():
    book = workbook(Costs=[*ROWS[:2], ["Digger", "=1+2", 4]])
    assert values(read_bytes(saved(book, (b"</f>", b"</f><v>3</v>")))) == VALUES


def test_a_wrong_declared_extent_loses_nothing():
    assert values(read_bytes(saved(workbook(Costs=ROWS), (b"A1:C3", b"A1:B2")))) == VALUES


def test_dates_and_padded_numbers_are_names_as_shown_and_never_values():
    day = datetime.date(2024, 1, 5)
    book = workbook(Costs=[[None, day, "Dig"], [7, 1, day], [12, 3, 4]])
    book["Costs"]["A2"].number_format = "000"
    frame = read_bytes(saved(book)).frame
    assert (list(frame.index), list(frame)) == (["007", "12"], ["2024-01-05", "Dig"])
    assert frame.iloc[0, 1] == "2024-01-05"


def test_hidden_rows_are_read_with_a_note():
    book = workbook(Costs=ROWS)
    book["Costs"].row_dimensions[2].hidden = True
    reading = read_bytes(saved(book))
    assert values(reading) == VALUES
    assert "hidden" in reading.notes[0]


def test_a_damaged_or_empty_workbook_is_refused():
    with pytest.raises(InputError, match="damaged"):
        read_bytes(saved(workbook(Costs=ROWS))[:-200])
    with pytest.raises(InputError, match="empty"):
        read_bytes(saved(workbook(Costs=[])))
