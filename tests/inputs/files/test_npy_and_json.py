import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError
from roughcut_widget.inputs.files.tables import read_bytes, read_text

FRAME = pd.DataFrame([[1.234, 950], [3.5, 4.5]], index=["007", "NA"], columns=["Lift", "Dig"])


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("dtype", ["u1", ">f4", "<i8", "U2"])
@pytest.mark.parametrize("order", "CF")
def test_an_array_keeps_its_values(dtype, order):
    data = npy(np.array([[7, 2, 3], [4, 5, 9], [4, 1, 1]]).astype(dtype, order=order))
    assert read_bytes(data).frame.to_numpy().tolist() == [[7, 2, 3], [4, 5, 9], [4, 1, 1]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (npy(np.array([[{}]])), "pickled"),
        (pickle.dumps([[1.5, 2.5]], protocol=4), "pickle"),
        (npy(np.ones(3)), "must be 2-D"),
        (npy(np.ones((2, 2), complex)), "complex"),
        (npy(np.ones((2, 2)))[:-1], "cut short"),
        (npy(np.ones((2, 2)))[:20], "damaged"),
    ],
)
def test_a_bad_array_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(data)


@pytest.mark.parametrize("orient", ["split", "columns", "table"])
def test_what_pandas_writes_reads_back(orient):
    frame = read_text(FRAME.to_json(orient=orient)).frame
    pd.testing.assert_frame_equal(frame, FRAME, check_names=False)


def test_nested_objects_say_which_way_they_were_read():
    assert "read as the columns" in read_text(FRAME.to_json()).notes[0]


def test_lists_of_numbers_are_all_values_even_a_null_row():
    reading = read_text("[[1, 2, 3], [null, null, null], [4, 5, -Infinity]]")
    np.testing.assert_array_equal(reading.frame, [[1, 2, 3], [np.nan] * 3, [4, 5, -np.inf]])
    assert not reading.notes


def test_records_and_named_matrices_keep_their_names():
    records = [{"who": "cat", "fur": True}, {"fur": False, "who": "cod"}]
    assert read_text(json.dumps(records)).frame.to_dict() == {"fur": {"cat": True, "cod": False}}
    frame = read_text('{"names": ["a", "b"], "matrix": [[1, 2], [3, 4]]}').frame
    assert frame.to_dict() == {"a": {"a": 1, "b": 3}, "b": {"a": 2, "b": 4}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1, 2],\n[3, 4]", "line 2"),
        ("[[1, 2], [3]]", "ragged: row 1"),
        ("[1, 2]", "not a list of cells"),
        ("[[[1]]]", "where a cell should be"),
        ("[]", "no table"),
        ('{"a": [1], "a": [2]}', "repeats the key 'a'"),
        ('{"index": ["a"], "data": [[1], [2]]}', "list of 2 names"),
    ],
)
def test_bad_json_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)
