"""A run in progress: the working values behind the states."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...model import arithmetic
from ...model.state import State, Stop


class Pair(NamedTuple):
    """Two rows, what each gains by exchanging columns, and the sum of the two."""

    pair: tuple[int, int]
    differences: tuple[float, float]
    increment: float


class Run:
    """The assignment, offsets and objective, carried on from a state and changed in place."""

    def __init__(self, state: State) -> None:
        assert state.options is not None
        self.options = state.options
        self.values = state.problem.values
        self.sign = 1.0 if state.maximize else -1.0
        self.assignment = state.assignment.copy()
        self.offsets = state.offsets.copy()
        self.iteration = state.iteration
        self.objective = state.objective
        cells = self.values[np.arange(len(self.values)), self.assignment].tolist()
        self.total = math.fsum(cells)
        self.error = math.fsum([*cells, -self.total])

    def judge(self, s: int, t: int, is_candidate: bool) -> tuple[Pair, Stop | None]:
        """The best pair's numbers, and the reason to stop short of exchanging it, if any."""
        tolerance = self.options.tolerance
        d_s, d_t, increment = arithmetic.differences(
            self.values, self.assignment, self.offsets, self.sign, tolerance, s, t
        )
        # The first pair within the tolerance of a zero increment may itself lie just below it.
        best = Pair((s, t), (d_s, d_t), max(increment, 0.0) if is_candidate else increment)
        if not is_candidate:
            return best, Stop.NEGATIVE_INCREMENT
        if max(d_s, d_t) <= 0:
            return best, Stop.ZERO_DIFFERENCE
        return best, Stop.STEP_LIMIT if self.iteration >= self.options.max_steps else None

    def assign(self, best: Pair) -> None:
        """Exchange the pair's columns."""
        s, t = best.pair
        cell, of_s, of_t = self.values.item, self.assignment.item(s), self.assignment.item(t)
        self.assignment[s], self.assignment[t] = of_t, of_s
        self.iteration += 1
        total, error = self.total, self.error
        for value in (-cell(s, of_s), -cell(t, of_t), cell(s, of_t), cell(t, of_s)):
            total, error = arithmetic.added(total, error, value)
        self.total, self.error = total, error
        if best.increment > 0 and self.sign * (total + error) > self.sign * self.objective:
            self.objective = total + error

    def subtract(self, best: Pair) -> tuple[int, float]:
        """Lower the new column of the row with the larger difference. Returns it and the amount."""
        d_s, d_t = best.differences
        side = 1 if d_t > d_s + self.options.tolerance or d_s <= 0 else 0
        column = self.assignment.item(best.pair[side])
        amount = best.differences[side] * self.options.subtraction
        self.offsets[column] += self.sign * amount
        return column, amount
