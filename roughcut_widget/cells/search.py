"""The search for the grouping with the highest efficacy."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt

import numpy as np

from ..model.arrays import Bools, Ints
from .moves import Groupings

# The budget is counted in array cells visited, never in time, so a seed fixes the answer.
_WORK = 400_000_000
# It grows with the square root of the number of machines and parts, in units of this many.
_LINES_PER_WORK = 150
_MOST_ROUNDS, _FEWEST_ROUNDS = 600, 20
_ROUNDS_PER_LINE = 15
_MOST_CHAINS, _FEWEST_CHAINS = 48, 4
# A chain accepts a loss of about this many ones from its cells. The slack falls over each spell of
# rounds, so the chains first roam widely and then refine what they have found.
_MOST_SLACK, _LEAST_SLACK = 4.0, 0.25
_ROUNDS_PER_SPELL = 100
_ROUNDS_PER_CULL = 25


class CellSearch:
    """Iterated local search on several chains at once. ``best`` is the best grouping so far."""

    def __init__(self, table: Bools, machine_cells: Ints, *, residual: bool, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        row, column = np.nonzero(table)
        nowhere = np.zeros((1, table.shape[1]), dtype=np.intp)
        start = Groupings(table, (row, column), machine_cells[None], nowhere, residual)
        # One cell for everything has the table's density as its efficacy.
        density = Fraction(len(row), table.size)
        start = start.columns_placed(density, self.random, keep=False).compacted()
        if not residual and start.rows.max() > start.columns.max():
            # Some groups of machines drew no part, so they join other cells.
            start = start.rows_placed(density, self.random)
        self.best = start.compacted()
        self.efficacy = self.best.efficacy()
        self.round = 0
        self.rounds = 0

    def run(self) -> Iterator[str | None]:
        """Search. Yield the kind of step after each improvement, and ``None`` after each round."""
        if not self.best.table.any():
            return
        yield from self._descend()
        count, self.rounds = self._budget()
        chains = self.best.take([0] * count)
        efficacies = chains.efficacies()
        while self.round < self.rounds and self.efficacy < 1:
            self.round += 1
            tried = self._tried(chains)
            found = tried.efficacies()
            slack = self._slack() * float(self.efficacy) / len(chains.ones[0])
            accepted = found >= efficacies - slack * self.random.exponential(size=count)
            chains = chains.updated(tried, accepted)
            efficacies = np.where(accepted, found, efficacies)
            if found.max() > float(self.efficacy) and self._beats(
                tried.take([int(found.argmax())])
            ):
                yield "shake"
                yield from self._descend()
            if self.round % _ROUNDS_PER_CULL == 0:
                ranked = np.argsort(efficacies, kind="stable")
                culled = max(1, count // 8)
                ranked[:culled] = ranked[-culled:]
                chains, efficacies = chains.take(ranked), efficacies[ranked]
            yield None

    def _descend(self) -> Iterator[str]:
        """Move the machines, move the parts and join cells, while the best grouping gains."""
        improved = True
        while improved:
            improved = False
            if self._beats(self.best.rows_placed(self.efficacy, self.random)):
                improved = True
                yield "machines"
            if self._beats(self.best.columns_placed(self.efficacy, self.random)):
                improved = True
                yield "parts"
            if not improved and self._beats(self.best.joined(self.efficacy)):
                improved = True
                yield "join"

    def _tried(self, chains: Groupings) -> Groupings:
        """Every chain shaken and settled again, with machines and parts leading by turns."""
        flip = self.round % 2 == 0
        tried = (chains.flipped() if flip else chains).shaken(self.random)
        for keep in (self.random.random(len(chains)) < 0.5, True):
            tried = tried.rows_placed(self.efficacy, self.random, keep)
            tried = tried.columns_placed(self.efficacy, self.random)
        return (tried.flipped() if flip else tried).compacted()

    def _slack(self) -> float:
        # Counting back from the last round makes even a short search end on a refinement.
        left = (self.rounds - self.round) % _ROUNDS_PER_SPELL / _ROUNDS_PER_SPELL
        return _LEAST_SLACK + (_MOST_SLACK - _LEAST_SLACK) * left * left

    def _beats(self, grouping: Groupings) -> bool:
        """Keep a grouping if it is the best so far."""
        efficacy = grouping.efficacy()
        if efficacy <= self.efficacy:
            return False
        self.best, self.efficacy = grouping.compacted(), efficacy
        return True

    def _budget(self) -> tuple[int, int]:
        """How many chains to run, and for how many rounds. A large table gets fewer of each."""
        lines = sum(self.best.table.shape)
        per_try = 10 * len(self.best.ones[0]) + lines * (2 * self.best.unused + 40)
        # A machine or a part with no visit adds to the cost of a try, and not to what can be won.
        busy = sum(len(np.unique(ones)) for ones in self.best.ones)
        tries = _WORK * max(1, isqrt(min(lines, 10 * busy) // _LINES_PER_WORK)) // per_try
        chains = min(max(tries // _MOST_ROUNDS, _FEWEST_CHAINS), _MOST_CHAINS)
        rounds = min(max(tries // chains, _FEWEST_ROUNDS), _MOST_ROUNDS, _ROUNDS_PER_LINE * lines)
        return chains, rounds
