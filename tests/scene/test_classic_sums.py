"""Every sum that Inspect and the worked solutions show for a classic method is done again."""

import re
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from roughcut_widget import auction, balance, examples, hungarian
from roughcut_widget.scene.explanation.arithmetic import working_of

by_lines = partial(hungarian, form="lines")


def value(text):
    """A side of a sum, in which (1 2 3) is a row of cells."""
    text = text.replace("−", "-").replace("×", "*")
    text = re.sub(r"\((-?[\d.]+(?: -?[\d.]+)+)\)", lambda row: f"row('{row[1]}')", text)
    return eval(text, {"row": lambda cells: np.array(cells.split(), dtype=float)})


@pytest.mark.parametrize("maximize", [True, False])
@pytest.mark.parametrize("solver", [hungarian, by_lines, auction])
def test_every_sum_adds_up(solver, maximize):
    done = 0
    for seed in range(6):
        matrix = balance(examples.random_matrix(6, seed=seed)[: 6 - seed % 2] - 3)
        for before, state in pairwise(solver(matrix, maximize=maximize)):
            lines = working_of(before, state, whole=True, most=20).lines
            assert lines
            for _, text in lines:
                if " = " in text:
                    left, right = re.split(" [=<>] ", text)[:2]
                    assert value(left) == pytest.approx(value(right)), text
                    done += 1
    assert done > 50


def test_an_adjustment_shows_both_kinds_of_cell_and_the_bound():
    run = by_lines(examples.vans_and_calls(), maximize=False)
    before, state = next(pair for pair in pairwise(run) if pair[1].pencil.action == "adjust")
    assert working_of(before, state, whole=True).lines == [
        ("Uncovered: Red, column Mill", "3 − 3 = 0"),
        ("Crossing: Blue, column Farm", "5 + 3 = 8"),
        ("Duals of 2 ticked rows", "+3"),
        ("Duals of 1 ticked column", "−3"),
        ("Bound", "21 + 3 × (2 − 1) = 24"),
    ]


def test_a_large_matrix_has_short_sums():
    for before, state in pairwise(by_lines(examples.random_matrix(30))):
        lines = working_of(before, state, whole=True).lines
        assert len(lines) <= 8
        assert all(len(text) < 80 for _, text in lines)
