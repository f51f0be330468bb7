"""Each format gives the table that was saved in it, or says what is wrong."""

import io
import json
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import xlwt

from roughcut_widget import InputError, balance
from roughcut_widget.inputs.files.tables import read_bytes, read_text

COSTS = [[7, 3, 9], [4, 8, 5], [6, 6, 2]]
NAMED = pd.DataFrame(COSTS, ["Ida", "Jon", "Kit"], ["mow", "rake", "dig"])
TREES = [[0, 0.4, 0.7], [0.4, 0, 0.2], [0.7, 0.2, 0]]


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def values(reading):
    return reading.frame.to_numpy().tolist()


def old_workbook(rows, style=""):
    book = xlwt.Workbook()
    book.add_sheet("About").write(0, 0, "Read me")
    sheet = book.add_sheet("Costs")
    for (row, column), cell in np.ndenumerate(np.array(rows, dtype=object)):
        sheet.write(row + 1, column + 1, cell, xlwt.easyxf(num_format_str=style or "General"))
    return written(book.save)


@pytest.mark.parametrize(
    "write",
    [
        lambda file: file.write(old_workbook([["", *NAMED], *NAMED.reset_index().to_numpy()])),
        lambda file: NAMED.to_excel(file, engine="odf"),
        NAMED.to_parquet,
        lambda file: NAMED.rename_axis("who").reset_index().to_parquet(file),
        lambda file: (
            NAMED.stack().rename_axis(["worker", "job"]).reset_index(name="cost").to_parquet(file)
        ),
    ],
    ids=["xls", "ods", "parquet", "parquet with a column of names", "parquet list"],
)
def test_a_table_with_names(write):
    frame = read_bytes(written(write)).frame
    pd.testing.assert_frame_equal(frame, NAMED, check_names=False)


@pytest.mark.parametrize(
    "write",
    [
        lambda file: np.savez_compressed(file, costs=COSTS, names=["a", "b", "c"]),
        lambda file: scipy.sparse.save_npz(file, scipy.sparse.csr_matrix(COSTS)),
        lambda file: scipy.io.savemat(file, {"n": 3, "C": COSTS, "note": "costs"}),
        lambda file: scipy.io.savemat(file, {"C": scipy.sparse.csc_matrix(np.array(COSTS, float))}),
        lambda file: scipy.io.mmwrite(file, np.array(COSTS)),
        lambda file: scipy.io.mmwrite(file, scipy.sparse.coo_matrix(COSTS)),
    ],
    ids=["npz", "sparse npz", "mat", "sparse mat", "mtx", "sparse mtx"],
)
def test_a_file_of_arrays_and_the_same_cut_short(write):
    data = written(write)
    assert values(read_bytes(data)) == COSTS
    with pytest.raises(InputError):
        read_bytes(data[: len(data) * 3 // 4 - 1]).frame  # noqa: B018


def test_one_of_several_matrices_is_chosen_by_name():
    data = written(lambda file: np.savez(file, first=np.eye(2), second=COSTS))
    with pytest.raises(InputError, match=r"'first' and 'second'.*sheet='first'"):
        read_bytes(data)
    assert values(read_bytes(data, sheet="second")) == COSTS


def test_a_sparse_file_tells_stored_zeros_from_absent_cells():
    text = "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 0\n1 2 7.5\n2 1 4.5\n"
    frame = read_text(text).frame
    assert frame.to_numpy().tolist() == [[0, 7.5], [4.5, 0]]
    assert balance(frame, missing=-1).values.tolist() == [[0, 7.5], [4.5, -1]]


@pytest.mark.parametrize(
    "text",
    [
        str(np.array(COSTS)),
        repr(np.array(COSTS, dtype=np.float32)),
        "[[7. 3.\n  9.]\n [4. 8.\n  5.]\n [6. 6.\n  2.]]",
        "cost = [\n  [7, 3, 9],\n  [4, 8, 5],\n  [6, 6, 2],\n]",
        "{{7, 3, 9}, {4, 8, 5}, {6, 6, 2}};",
        "7 3 9;\n4 8 5;\n6 6 2;",
        "C = [7 3 9; 4 8 5; 6 6 2];",
        "[7,3,9\n4,8,5\n6,6,2]",
        "C =\n\n   1.0e+03 *\n\n  0.007 0.003 0.009\n  0.004 0.008 0.005\n  0.006 0.006 0.002\n",
        "     [,1] [,2] [,3]\n[1,]    7    3    9\n[2,]    4    8    5\n[3,]    6    6    2",
    ],
)
def test_a_printed_matrix(text):
    assert values(read_text(text)) == COSTS


@pytest.mark.parametrize(
    "text",
    [
        "3\nAsh 0.0 0.4 0.7\nElm 0.4 0.0 0.2\nOak 0.7 0.2 0.0",
        "    3\nAsh       0.0 0.4\n 0.7\nElm       0.4 0.0\n 0.2\nOak       0.7 0.2\n 0.0",
        "3\nAsh\nElm 0.4\nOak 0.7 0.2",
        "    Ash Elm\nElm 0.4    \nOak 0.7 0.2",
    ],
    ids=["phylip", "wrapped", "lower", "R"],
)
def test_distances_with_names(text):
    reading = read_text(text)
    assert values(reading) == TREES
    assert list(reading.frame.index) == list(reading.frame) == ["Ash", "Elm", "Oak"]


@pytest.mark.parametrize(
    ("shape", "weights"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_tsplib(shape, weights):
    head = f"NAME: four\nDIMENSION : 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {shape}"
    reading = read_text(f"{head}\nEDGE_WEIGHT_SECTION\n{weights}\nEOF\n")
    assert values(reading) == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def test_arff():
    head = "% zoo\n@RELATION zoo\n@attribute who string\n@attribute 'leg count' numeric\n"
    rows = "'sea, cow',0,no\nbat,?,yes % odd\n{0 hen, 1 2}\n"
    frame = read_text(f"{head}@attribute flies {{no, yes}}\n\n@DATA\n{rows}").frame
    assert list(frame.index) == ["sea, cow", "bat", "hen"]
    assert frame.fillna(-1).to_dict("list") == {
        "leg count": [0, -1, 2],
        "flies": ["no", "yes", "no"],
    }


def test_durations_in_an_old_workbook():
    reading = read_bytes(old_workbook([[1.25, 0.5], [0.25, 2]], "[h]:mm"))
    assert (values(reading), reading.sheet) == ([[30, 12], [6, 48]], "Costs")


@pytest.mark.parametrize(
    ("module", "data", "mend"),
    [
        ("python_calamine", b"\xd0\xcf\x11\xe0", "install python-calamine"),
        ("pyarrow", written(NAMED.to_parquet), "pip install pyarrow"),
    ],
    ids=["xls", "parquet"],
)
def test_a_missing_library_is_named(monkeypatch, module, data, mend):
    for name in (module, "fastparquet"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(InputError, match=mend):
        read_bytes(data)


def test_a_few_bytes_cannot_stand_for_a_vast_spreadsheet():
    def write(file):
        with zipfile.ZipFile(file, "w") as archive:
            row = '<table:table-row table:number-rows-repeated="900000">'
            cell = (
                '<table:table-cell table:number-columns-repeated="900" office:value-type="float">'
            )
            archive.writestr("content.xml", f"<table:table>{row}{cell}")

    with pytest.raises(InputError, match="900,000 × 900"):
        read_bytes(written(write))


def test_a_list_may_have_more_lines_than_a_table_has_rows():
    lines = [f"w{at // 150},j{at % 150},{at}" for at in range(150**2)]
    frame = read_text("\n".join(["worker,job,cost", *lines])).frame
    assert np.array_equal(frame, np.arange(150**2).reshape(150, 150))


@pytest.mark.parametrize("count", [20_001, 60_000])
def test_a_list_whose_table_would_pass_the_limit_is_refused(count):
    with pytest.raises(InputError, match="limit of 20,000"):
        read_text("\n".join(f"w{at},j{at},1" for at in range(count)), layout="long")


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        json.dumps([{f"k{at}": at} for at in range(3000)]),
        "\n".join(["worker,job,cost", *(f"w{at},j{at},{at}" for at in range(3000))]),
    ],
    ids=["json", "list"],
)
def test_a_nearly_empty_table_takes_memory_for_its_filled_cells_alone(text):
    frame = read_text(text).frame
    assert (frame.shape, frame.iloc[7, 7], np.isnan(frame.iloc[7, 8])) == ((3000, 3000), 7, True)
    assert frame.memory_usage().sum() < 10 * len(text)
