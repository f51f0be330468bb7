from itertools import pairwise

import numpy as np
import pytest

from roughcut_widget import examples, hungarian


@pytest.mark.parametrize("sign", [1, -1])
def test_no_cell_beats_zero_and_every_indicator_is_on_a_zero(sign):
    for seed in range(30):
        _, *states = hungarian(examples.random_matrix(7, seed=seed), maximize=sign == 1)
        for state in states:
            rows = np.flatnonzero(state.assignment >= 0)
            assert (sign * state.matrix <= 0).all()
            assert not state.matrix[rows, state.assignment[rows]].any()
            assert state.iteration == len(rows)


def test_a_dead_end_has_one_row_more_than_its_zeros_have_columns():
    runs = [hungarian(examples.random_matrix(12, seed=seed)) for seed in range(10)]
    blocked = [state for run in runs for state in run if state.phase == "select"]
    assert blocked
    for state in blocked:
        columns = (state.matrix[list(state.rows)] == 0).any(axis=0)
        assert columns.sum() == len(state.rows) - 1


def test_a_marked_column_is_the_only_one_that_moved():
    runs = [hungarian(examples.random_matrix(6, seed=s), maximize=False) for s in range(10)]
    marked = [(a, b) for run in runs for a, b in pairwise(run) if b.column is not None]
    assert marked
    for before, after in marked:
        assert (before.offsets - after.offsets == np.eye(6)[after.column] * after.amount).all()


def test_the_sentences_follow_a_run_worked_on_paper():
    # After both reductions: [[0, 0, 0], [0, 1, 2], [0, 2, 4]].
    states = list(hungarian([[1, 2, 3], [2, 4, 6], [3, 6, 9]], maximize=False))
    assert states[2].matrix.tolist() == [[0, 0, 0], [0, 1, 2], [0, 2, 4]]
    assert "leaves none for row 1 and row 2" in states[3].message
    assert "row 1 its zero in column 0; row 0 makes way" in states[4].message
    assert "row 2 and row 1 have zeros only in column 0" in states[5].message
    assert "Lower row 2 and row 1 by 1, and raise column 0" in states[6].message
    assert "10, is the smallest possible" in states[-1].message
