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


def test_durations_are_numbers_in_one_unit_and_times_on_an_edge_are_names():
    book = workbook(Costs=[[None, "Lift", "Dig"], ["Crane", 1.25, 0.5], ["Digger", 1.5, 1 / 48]])
    for cell, shown in {"B2": "[h]:mm", "C2": "h:mm", "B3": "h:mm", "C3": "mm:ss"}.items():
        book["Costs"][cell].number_format = shown
    reading = read_bytes(saved(book))
    assert values(reading) == [[1800, 720], [2160, 30]]
    assert "in minutes" in reading.notes[0]
    slots = workbook(Costs=[[None, datetime.time(9), datetime.time(10)], *ROWS[1:]])
    assert list(read_bytes(saved(slots)).frame) == ["09:00:00", "10:00:00"]


def test_escapes_are_decoded():
    rows = [[None, "a_x0020_b", "Dig"], ["Crane_x000D_", "7_x000D_", 950], ROWS[2]]
    frame = read_bytes(saved(workbook(Costs=rows))).frame
    assert frame.loc["Crane", "a b"] == 7


def test_strict_open_xml_is_read():
    usual, strict = b"schemas.openxmlformats.org/%s/2006/", b"purl.oclc.org/ooxml/%s/"
    changes = [(usual % part, strict % part) for part in (b"spreadsheetml", b"officeDocument")]
    assert values(read_bytes(saved(workbook(Costs=ROWS), *changes))) == VALUES


def test_a_flag_spelt_true_also_shows_formulas_to_be_unworked():
    book = workbook(Costs=[*ROWS[:2], ["Digger", "=1+2", 4]])
    flag = b'fullCalcOnLoad="1"', b'fullCalcOnLoad="true"'
    with pytest.raises(InputError, match="B3 holds a formula"):
        read_bytes(saved(book, (b"</f>", b"</f><v>0</v>"), flag))


def test_a_failed_formula_is_named_and_its_column_stays_numbers():
    reading = read_bytes(saved(workbook(Costs=[*ROWS[:2], ["Digger", "#DIV/0!", 4]])))
    assert reading.frame["Lift"].dtype == float
    assert "Cell B3 holds the error #DIV/0!" in reading.notes[0]


def test_ticks_with_no_names_say_where_they_were_taken_to_end():
    rows = [["fur", "wings"], ["x", None], [None, "x"], [None, None]]
    assert "down to row 3" in read_bytes(saved(workbook(Ticks=rows))).notes[-1]
