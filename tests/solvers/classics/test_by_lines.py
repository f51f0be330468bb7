from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import InputError, balance, examples, hungarian
from roughcut_widget.solvers.classics.tableau import lines_over, tableau


@pytest.fixture(scope="module")
def pairs():
    """Each state with the one before it, over whole numbers and tenths, in both directions."""
    rng = np.random.default_rng(0)
    matrices = [rng.integers(0, 12, (m, m)) / rng.choice([1, 10]) for m in [3, 4, 5, 7, 9] * 8]
    runs = [hungarian(m, maximize=bool(at % 2), form="lines") for at, m in enumerate(matrices)]
    return [pair for run in runs for pair in pairwise(run)]


def after(pairs, action):
    found = [pair for pair in pairs if pair[1].pencil.action == action]
    assert len(found) > 10
    return found


def test_the_lines_cover_every_zero_and_are_as_few_as_a_maximum_matching(pairs):
    for _, state in after(pairs, "cover") + after(pairs, "smallest"):
        zeros = tableau(state) == 0
        assert lines_over(state)[zeros].all()
        most = zeros[linear_sum_assignment(zeros, maximize=True)].sum()
        assert len(state.covered_rows) + len(state.covered_columns) == most


def test_adjusting_moves_the_smallest_uncovered_value_to_the_crossings(pairs):
    for before, state in after(pairs, "adjust"):
        table, over = tableau(before), lines_over(before)
        smallest = table[over == 0].min()
        assert before.pencil.amount == pytest.approx(smallest)
        assert tableau(state) == pytest.approx(table + (over - 1) * smallest)
        new = np.argwhere((tableau(state) == 0) & (table != 0))
        assert new.tolist() == [list(cell) for cell in state.pencil.cells]


def test_a_path_is_shown_before_it_is_applied_in_both_forms(pairs):
    runs = [hungarian(examples.random_matrix(7, seed=seed)) for seed in range(10)]
    by_paths = [pair for run in runs for pair in pairwise(run)]
    for before, state in after(pairs, "augment") + after(by_paths, "augment"):
        path = before.pencil.path
        assert before.assignment[path[0][0]] == -1
        assert path[-1][1] not in before.assignment
        assert all(tableau(before)[cell] == 0 for cell in path)
        assert all(before.assignment[row] == column for row, column in path[1::2])
        assert all(state.assignment[row] == column for row, column in path[::2])


def test_no_cell_is_negative_and_the_bound_is_the_sum_of_the_duals(pairs):
    for _, state in pairs:
        assert tableau(state).min() >= 0
        assert state.bound == pytest.approx(state.row_offsets.sum() + state.offsets.sum())


def test_dummies_forbidden_cells_and_maximising_are_steps_of_their_own():
    states = list(hungarian(balance([[4, -np.inf, 1], [3, 8, 2]]), form="lines"))
    actions = [state.pencil.action for state in states[:6]]
    assert actions == ["start", "dummies", "forbid", "regrets", "reduce_rows", "reduce_columns"]
    assert tableau(states[3])[1:].tolist() == [[5, 0, 6], [8, 8, 8]]


def test_an_unknown_form_is_refused_at_the_call():
    with pytest.raises(InputError, match="'paths' or 'lines'"):
        hungarian([[1]], form="line")
