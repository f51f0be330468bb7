import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from roughcut_widget import InputError, InputWarning
from roughcut_widget.inputs.attributes import as_attributes

pytestmark = pytest.mark.filterwarnings("error")

TABLE = [[1, 0, 1], [0, 0, 1], [1, 0, 0]]


def written(yes, no):
    return [[yes if cell else no for cell in row] for row in TABLE]


@pytest.mark.parametrize("holder", [list, np.array, pd.DataFrame])
@pytest.mark.parametrize(
    ("yes", "no"),
    [
        (1, 0),
        (1.0, 0.0),
        (True, False),
        ("1", "0"),
        ("1.0", "0.0"),
        ("yes", "no"),
        ("Yes ", " NO"),
        ("y", "N"),
        ("TRUE", "false"),
        ("x", ""),
        ("X", None),
        ("✓", " "),
    ],
)
def test_every_way_to_write_yes_and_no_gives_the_same_table(yes, no, holder):
    attributes = as_attributes(holder(written(yes, no)))
    assert attributes.values.dtype == bool
    assert attributes.values.tolist() == TABLE


def test_blanks_that_pandas_made_nan_are_absent_beside_ticks():
    assert as_attributes(pd.DataFrame(written("x", np.nan))).values.tolist() == TABLE


@pytest.mark.parametrize(
    "holder",
    [
        sparse.csr_matrix,
        sparse.coo_array,
        lambda rows: np.asfortranarray(rows, dtype=np.uint8),
        lambda rows: pd.DataFrame(rows).astype("boolean"),
        lambda rows: pd.DataFrame(rows).astype("category"),
        lambda rows: pd.DataFrame(rows).astype(pd.SparseDtype(int, 0)),
        lambda rows: pl.DataFrame(rows, orient="row"),
        lambda rows: pa.table(dict(zip("abc", np.transpose(rows), strict=True))),
    ],
)
def test_every_holder_gives_the_same_table(holder):
    assert as_attributes(holder(TABLE)).dense().tolist() == TABLE


def test_a_sparse_table_stays_sparse_even_with_a_category():
    with pytest.warns(InputWarning, match="'1' .2 values."):
        attributes = as_attributes(sparse.csr_array([[1, 4], [0, 0], [1, 4]]))
    assert attributes.values.format == "csr"
    assert attributes.dense().tolist() == [[1, 0, 1], [0, 1, 0], [1, 0, 1]]


def test_stored_zeros_of_a_sparse_table_are_absent():
    table = sparse.csr_array(([1, 0], [0, 1], [0, 2]), shape=(1, 2))
    assert as_attributes(table).values.nnz == 1
    assert table.nnz == 2


def test_words_and_whole_numbers_become_one_attribute_per_value():
    table = pd.DataFrame({"legs": [10, 2, 10], "coat": ["Fur", "scales", "fur"]})
    with pytest.warns(
        InputWarning, match="'legs' .2 values: .* and 'coat' .2 values: fur and scales. became"
    ):
        attributes = as_attributes(table)
    assert attributes.column_names == ("legs=2", "legs=10", "coat=Fur", "coat=scales")
    assert attributes.values.tolist() == [[0, 1, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0]]


def test_the_letters_x_and_y_are_categories_and_not_both_yes():
    with pytest.warns(InputWarning, match="one attribute per value"):
        assert as_attributes([["x"], ["y"]]).values.tolist() == [[1, 0], [0, 1]]


def test_twelve_whole_numbers_are_categories_and_thirteen_are_a_measurement():
    with pytest.warns(InputWarning, match="12 values"):
        as_attributes(pd.DataFrame({"age": range(12)}))
    with pytest.warns(InputWarning, match="'age' was read as a measurement"):
        attributes = as_attributes(pd.DataFrame({"age": range(20, 33), "fur": 1}))
    assert attributes.measurements.ravel().tolist() == list(range(20, 33))


@pytest.mark.parametrize("cells", [[1, 5.1, None], ["1", " 5.1", "?"], [1, 5.1, "-"]])
def test_a_fraction_makes_a_measurement_however_it_is_held(cells):
    with pytest.warns(InputWarning, match="a measurement|1 unknown cell"):
        attributes = as_attributes(pd.DataFrame({"length": cells}))
    np.testing.assert_array_equal(attributes.measurements, [[1], [5.1], [np.nan]])


@pytest.mark.parametrize("cell", [np.inf, "#DIV/0!", "5 cm"])
def test_a_cell_that_is_no_number_among_measurements_is_named(cell):
    table = pd.DataFrame({"length": [1.5, cell, 2]}, index=["cat", "cod", "eel"])
    with pytest.raises(InputError, match=f"'length' holds '?{cell}'? in row 'cod'.*drop="):
        as_attributes(table)


@pytest.mark.parametrize(
    ("label", "cells"),
    [
        ("x", range(1, 15)),
        ("x", range(1014, 1000, -1)),
        ("patientId", np.arange(14) ** 2),
        ("Sample code number", [7, *range(7, 98, 7)]),
        ("x", [f"u{at}@example.org" for at in range(14)]),
        ("x", pd.date_range("2024-03-01", periods=14, freq="h")),
        ("x", [f"3/{day}/2024 9:05:11" for day in range(1, 15)]),
    ],
)
def test_ids_and_times_are_left_out(label, cells):
    table = pd.DataFrame({"fur": [0, 1] * 7, label: cells}, index=list("abcdefghijklmn"))
    with pytest.warns(InputWarning, match=f"'{label}' was left out"):
        attributes = as_attributes(table)
    assert (attributes.column_names, attributes.measurements) == (("fur",), None)


def test_many_words_that_recur_are_a_category():
    with pytest.warns(InputWarning, match="14 values"):
        attributes = as_attributes(pd.DataFrame({"job": [f"job {at % 14}" for at in range(42)]}))
    assert attributes.values.sum(axis=0).tolist() == [3] * 14


@pytest.mark.parametrize("rows", [4, 14])
@pytest.mark.parametrize("way", ["as it is", "dropped", "as the index"])
def test_a_forms_time_is_left_out_and_its_names_are_the_names(rows, way):
    names = [f"Guest {at}" for at in range(rows)]
    times = [f"2024/03/14 9:{10 + at}:00 AM GMT+1" for at in range(rows)]
    form = pd.DataFrame({"Timestamp": times, "Name": names, "Tea": "Yes", "Jam": "No"})
    form = form.set_index("Timestamp") if way == "as the index" else form
    with pytest.warns(InputWarning) as notes:
        attributes = as_attributes(form, ["Timestamp"] * (way == "dropped"))
    assert (attributes.names, attributes.column_names) == (tuple(names), ("Tea", "Jam"))
    assert ("'Timestamp' was left out" in str(notes[-1].message)) == (way != "dropped")


@pytest.mark.parametrize("mark", [", ", ",", ";", " | "])
def test_ticked_boxes_in_one_cell_are_an_attribute_each(mark):
    cells = ["chess, golf", "Golf, chess, judo", "judo", None]
    table = pd.DataFrame({"Likes": [cell and cell.replace(", ", mark) for cell in cells]})
    with pytest.warns(InputWarning, match="'Likes' .3 items. held lists"):
        attributes = as_attributes(table)
    assert attributes.column_names == ("Likes: chess", "Likes: golf", "Likes: judo")
    assert attributes.values.tolist() == [[1, 1, 0], [1, 1, 1], [0, 0, 1], [0, 0, 0]]


@pytest.mark.parametrize(
    "cells",
    [
        ["Yes", "Yes, often", "No", "No, never"],
        ["Salem, Ohio", "Salem, Iowa", "Bend, Ohio", "Troy, Iowa"],
        ["1,5", "5,1", "1", "5"],
    ],
)
def test_a_comma_alone_does_not_make_a_list(cells):
    with pytest.warns(InputWarning, match="4 values"):
        as_attributes(pd.DataFrame({"answer": cells * 2}))


def test_a_frame_of_sparse_columns_stays_sparse():
    frame = pd.DataFrame.sparse.from_spmatrix(sparse.csr_array(TABLE))
    assert as_attributes(frame).values.nnz == 4


@pytest.mark.parametrize("unknown", ["?", "NA", "n/a", None, np.nan, pd.NA])
def test_unknown_cells_are_absent_and_counted(unknown):
    with pytest.warns(InputWarning, match="Counted 2 unknown cells"):
        attributes = as_attributes([[1, unknown], [unknown, 1], [0, 0]])
    assert attributes.values.tolist() == [[1, 0], [0, 1], [0, 0]]


def test_a_masked_cell_is_unknown():
    with pytest.warns(InputWarning, match="1 unknown cell "):
        assert as_attributes(np.ma.array([[1, 1]], mask=[[0, 1]])).values.tolist() == [[1, 0]]


@pytest.mark.parametrize("holder", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_leading_column_of_names_becomes_the_names(holder):
    with pytest.warns(InputWarning, match="'animal' was read as the names"):
        attributes = as_attributes(holder({"animal": ["cat", "cod", "bat"], "fur": [1, 0, 1]}))
    assert (attributes.names, attributes.column_names) == (("cat", "cod", "bat"), ("fur",))


def test_an_arrow_table_made_from_pandas_keeps_its_index():
    table = pa.Table.from_pandas(pd.DataFrame({"fur": [1, 0]}, index=["cat", "cod"]))
    assert as_attributes(table).names == ("cat", "cod")


def test_drop_takes_a_name_several_or_a_position():
    table = pd.DataFrame(TABLE, columns=["fur", "fins", "tail"])
    assert as_attributes(table, "fur").column_names == ("fins", "tail")
    assert as_attributes(as_attributes(table), ["fur", "tail"]).column_names == ("fins",)
    assert as_attributes(TABLE, [0, 1]).values.tolist() == [[1], [1], [0]]


@pytest.mark.parametrize(
    ("table", "drop", "cause"),
    [
        ([], (), "empty"),
        (pd.DataFrame(), (), "empty"),
        ([1, 0], (), "1-D"),
        (np.ones((2, 2, 2)), (), "3-D"),
        ([[1, 0], [1]], (), "ragged: row 1"),
        ([[1j]], (), "complex"),
        (sparse.eye_array(19_000) * 2, (), "19,000 × 19,000.*only 0 and 1"),
        ("zoo.csv", (), "read_table"),
        ([["fur", "fins"], [1, 0], [0, 1]], (), "first row looks like column names"),
        (pd.DataFrame({"tags": [["a"], ["b"]]}), (), "'tags' holds lists"),
        (pd.DataFrame({"fur": [1]}), "fir", "no column 'fir'.*'fur'"),
        (pd.DataFrame({"fur": [1]}), "fur", "Every column"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, drop, cause):
    with pytest.raises(InputError, match=cause):
        as_attributes(table, drop)


def test_the_result_shares_nothing_with_the_caller():
    table = np.array(TABLE, dtype=bool)
    attributes = as_attributes(table)
    table[:] = False
    assert attributes.values.tolist() == TABLE
    assert as_attributes(attributes) is attributes


def test_plain_tables_load_neither_pandas_nor_scipy():
    code = (
        "import sys; from roughcut_widget import similarity; similarity([['x', ''], ['x', 'x']]);"
        "sys.exit('pandas' in sys.modules or 'scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_misspelt_mark_shows_in_the_note():
    with pytest.warns(InputWarning, match="3 values: no, yes and yse"):
        as_attributes(pd.DataFrame({"fur": ["yes", "no", "yse", "no"]}))
