import csv
import io

import numpy as np
import pandas as pd
import pytest

from roughcut_widget.export.spreadsheet import to_csv
from roughcut_widget.inputs.files.tables import read_bytes


def cells(frame, delimiter=","):
    text = io.StringIO(to_csv(frame).decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=delimiter))


def test_it_starts_with_the_mark_that_excel_needs():
    assert to_csv(pd.DataFrame({"Zoë": [1]})) == b"\xef\xbb\xbfZo\xc3\xab\r\n1\r\n"


@pytest.mark.parametrize("name", ["=1+1", "+1+1", "-1+1", "@SUM(1)", " =1", "\t=1", "\r=1"])
def test_a_formula_stays_text_in_the_header_the_index_and_the_cells(name):
    frame = pd.DataFrame({name: [name]}, index=pd.Index([name], name=name))
    assert cells(frame) == [[f"'{name}"] * 2] * 2


def test_a_formula_stays_text_where_a_spreadsheet_splits_at_semicolons():
    assert cells(pd.DataFrame({"name": ["a;=1+1"]}), ";")[1] == ["a", "'=1+1"]


def test_numbers_stay_numbers_and_missing_cells_are_empty():
    frame = pd.DataFrame({"a": [-1.5, np.nan], "b": [-2, 3], "c": [-1e-20, 0.1 + 0.2]})
    assert cells(frame)[1:] == [["-1.5", "-2", "-1e-20"], ["", "3", "0.30000000000000004"]]


def test_a_download_reads_back_as_it_was():
    names = ["=1+1", "'=2", 'a "b", c\nd']
    frame = pd.DataFrame(np.diag([-np.inf, 1.5, np.inf]), index=names, columns=names)
    pd.testing.assert_frame_equal(read_bytes(to_csv(frame)).frame, frame)
