from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import InputError, auction, examples


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bid_takes_the_best_column_and_pays_its_lead_plus_epsilon(sign):
    for seed in range(10):
        run = auction(examples.random_matrix(6, seed=seed), maximize=sign == 1, epsilon=1)
        bids = [(before, after) for before, after in pairwise(run) if after.phase == "subtract"]
        assert [after.iteration for _, after in bids] == list(range(1, len(bids) + 1))
        for before, after in bids:
            row = after.rows[0]
            net = sign * before.matrix[row]
            second, best = np.sort(net)[-2:]
            assert (before.assignment[row], after.assignment[row]) == (-1, after.column)
            assert (net[after.column], after.amount) == (best, best - second + 1)
            raised = sign * (after.offsets - before.offsets)
            assert (raised == np.eye(6)[after.column] * after.amount).all()


@pytest.mark.parametrize("epsilon", [1e-9, 0.01, 0.3, 50, 1e20, 1e300])
def test_a_coarse_epsilon_is_called_optimal_only_when_it_is(epsilon):
    rng = np.random.default_rng(0)
    stops = set()
    for _ in range(25):
        matrix = rng.random((7, 7))
        *_, last = auction(matrix, epsilon=epsilon)
        gap = matrix[linear_sum_assignment(matrix, maximize=True)].sum() - last.objective
        assert last.stop == ("optimal" if gap < 1e-12 else "converged")
        assert gap <= 7 * epsilon
        stops.add(last.stop)
    assert ("converged" if epsilon > 0.1 else "optimal") in stops


def test_a_tiny_epsilon_does_not_start_a_price_war():
    assert len(list(auction([[9, 9, 0], [9, 9, 0], [9, 9, 0]], epsilon=1e-12))) < 30


def test_every_new_round_frees_some_row():
    rng = np.random.default_rng(1)
    matrices = [rng.integers(0, 2, (6, 6)) + rng.random((6, 6)) * 1e-6 for _ in range(20)]
    rounds = [s for matrix in matrices for s in auction(matrix) if s.phase == "select"]
    assert rounds
    assert all(state.rows for state in rounds)


def test_a_bid_is_told_with_names_and_numbers():
    _, _, second, *_ = auction(examples.workers_and_jobs(), epsilon=1)
    # The Joiner has put Door at 9 - 8 + 1 = 2, so the Glazier's Door and Roof are both worth 7.
    assert second.message == (
        "Bid 2: Glazier takes column Roof. The price rises by 1: just ε, as column Door is as good."
    )


@pytest.mark.parametrize("epsilon", [0, -1, np.nan, np.inf, "0.1", True])
def test_a_bad_epsilon_is_refused_at_the_call(epsilon):
    with pytest.raises(InputError, match="epsilon is"):
        auction([[1]], epsilon=epsilon)
