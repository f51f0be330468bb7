import warnings

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError, balance
from roughcut_widget.inputs.sources import collected_notes, load_problem

pytestmark = pytest.mark.filterwarnings("error")


def test_a_square_table_of_ones_and_zeros_is_a_matrix_with_a_note():
    problem, (note,) = load_problem([[1, 0], [1, 1]])
    assert problem.values.tolist() == [[1, 0], [1, 1]]
    assert "attributes=True" in note
    problem, notes = load_problem([[1, 0], [1, 1]], attributes=True)
    assert (problem.values.tolist(), notes) == ([[-0.25, 0.25], [0.25, -0.25]], ())


def test_input_warnings_become_notes_each_time():
    for _ in range(2):
        (note,) = load_problem([[1, 1e20], [2, 3]]).notes
        assert "drown" in note


def test_other_warnings_are_not_swallowed():
    with pytest.warns(DeprecationWarning, match="old"), collected_notes() as notes:
        warnings.warn("old", DeprecationWarning, stacklevel=1)
    assert notes == []


def test_zoo_is_read_from_its_path(data):
    problem, (note,) = load_problem(data / "attributes/zoo.csv", attributes=True, drop="type")
    assert (len(problem), problem.names.count("frog")) == (101, 2)
    assert "'legs' (6 values)" in note


def test_an_error_says_how_an_ambiguous_file_was_read(tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text("Crew,11,25\nCrane,4,5\nDigger,6,7\n")
    with pytest.raises(InputError, match=r"3 × 2.*attributes=True.*read as values.*header=True"):
        load_problem(str(path))


def test_a_column_of_remarks_is_named_and_can_be_dropped(tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text(",Lift,Remarks,Dig\nCrane,4,slow,5\nDigger,6,,7\n")
    assert "'Remarks'" in load_problem(path).notes[0]
    problem = load_problem(path, drop="Remarks").problem
    assert (problem.values.tolist(), problem.names) == ([[4, 5], [6, 7]], ("Crane", "Digger"))


def test_names_replace_shared_column_names_but_not_the_columns_own():
    shared = pd.DataFrame([[4, 5], [4, 5]], index=["a", "b"], columns=["a", "b"])
    assert load_problem(shared, names=["c", "d"]).problem.column_names == ("c", "d")
    jobs = shared.set_axis(["Lift", "Dig"], axis=1)
    assert load_problem(jobs, names=["c", "d"]).problem.column_names == ("Lift", "Dig")


def test_names_cover_the_real_rows_of_a_balanced_matrix():
    problem = load_problem(balance([[4, 5]]), names=["Crane"]).problem
    assert (problem.names, problem.column_names) == (("Crane", "dummy 1"), None)


@pytest.mark.parametrize("names", [["a"], "ab", 2])
def test_names_must_be_one_per_row(names):
    with pytest.raises(InputError, match="one name per row"):
        load_problem([[4, 5], [4, 5]], names=names)


def test_balanced_follows_the_direction():
    problem = load_problem([[4, np.inf, 6]], balanced=True, maximize=False).problem
    assert problem.values[0, 1] > 6
    assert problem.dummy_rows == (1, 2)
