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


def test_twelve_values_pass_and_thirteen_do_not():
    with pytest.warns(InputWarning, match="12 values"):
        as_attributes(pd.DataFrame({"age": range(12)}))
    with pytest.raises(InputError, match=r"'age' has 13 distinct.*drop=\['age'\]"):
        as_attributes(pd.DataFrame({"age": range(13)}))


@pytest.mark.parametrize("fraction", [5.1, "5.1", np.inf])
def test_a_fraction_is_refused_by_column_and_row(fraction):
    table = pd.DataFrame({"length": [1, fraction]}, index=["cat", "cod"])
    with pytest.raises(InputError, match=r"'length' holds (5.1|inf) in row 'cod'.*ranges"):
        as_attributes(table)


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
