"""Problems that differ from student to student, and take each the same work."""

from __future__ import annotations

import string
from itertools import count

import numpy as np

from ..examples.draws import Draws, whole_number
from ..model.arrays import Floats, frozen
from ..model.problem import Problem
from ..model.state import State, Stop
from ..model.wording import counted
from ..solvers.classics.hungarian import hungarian
from ..solvers.rough_cut.moves import top_pairs
from ..solvers.steps import steps

SIZES = (3, 8)


class Homework:
    """One set of homework: a method, a size, and the work that every sheet must take.

    Attributes
    ----------
    title, task, parts
        What a sheet asks for.
    difficulty
        What all the sheets have in common, for the teacher.
    tableaux
        How many tableaux a student has to write.
    """

    title: str
    task: str
    parts: tuple[tuple[str, str], ...]
    difficulty: str
    tableaux: int

    def __init__(self, size: int, seed: str) -> None:
        self.size = whole_number("size", size, *SIZES, ", since a sheet is worked by hand")
        self._seed = seed

    def run_for(self, identity: str) -> list[State]:
        """The solved problem of one student, which depends on nobody else."""
        draws = Draws(identity, f"{self.title} {self.size} {self._seed}")
        names = tuple(string.ascii_uppercase[: self.size])
        numbers = tuple(map(str, range(1, self.size + 1)))
        tries = (Problem(frozen(self._draw(draws)), names, numbers) for _ in count())
        return next(filter(None, map(self._run_if_fit, tries)))

    def _draw(self, draws: Draws) -> Floats:
        raise NotImplementedError

    def _run_if_fit(self, problem: Problem) -> list[State] | None:
        raise NotImplementedError


class LinesHomework(Homework):
    title = "The Hungarian method"
    task = (
        "The table gives the cost of each worker (A, B, …) for each job (1, 2, …). Give each "
        "worker one job, and each job one worker, at the least total cost. Show every tableau."
    )
    parts = (
        ("Part a", "Reduce the rows, and then the columns."),
        (
            "Part b",
            "Cover the zeros with the fewest lines, and adjust. Repeat for as long as needed.",
        ),
        ("Part c", "Give the assignment and its cost."),
    )

    def __init__(self, size: int, seed: str) -> None:
        super().__init__(size, seed)
        self._adjustments = self.size // 2
        self.tableaux = 2 + self._adjustments
        self.difficulty = (
            f"Every sheet is {size} × {size}, needs its columns reduced as well as its rows, takes "
            f"{counted(self._adjustments, 'adjustment')}, and has just one best assignment. A "
            "student who picks other lines, as few, may take more or fewer adjustments to reach it."
        )

    def _draw(self, draws: Draws) -> Floats:
        # Slow workers lose most on long jobs, so rows compete and lines are needed.
        slowness, length = draws.integers(1, 6, 2, self.size)
        costs: Floats = (
            np.outer(slowness, length) + draws.integers(1, 12, self.size, self.size) + 0.0
        )
        return costs

    def _run_if_fit(self, problem: Problem) -> list[State] | None:
        values = problem.values
        reduced = values - values.min(axis=1, keepdims=True)
        if not reduced.min(axis=0).any():
            return None
        run = list(hungarian(problem, maximize=False, form="lines"))
        adjustments = sum(
            state.pencil is not None and state.pencil.action == "adjust" for state in run
        )
        return run if adjustments == self._adjustments and _is_only_optimum(run[-1]) else None


class ExchangeHomework(Homework):
    title = "The rough cut"
    task = (
        "The table scores each worker (A, B, …) at each job (1, 2, …), and a high total is wanted. "
        "Start from the boxes, and run the rough cut until it stops. Show every tableau."
    )
    parts = (
        ("Part a", "At each step, exchange the pair with the largest increment."),
        (
            "Part b",
            "Lower the new column of the row with the larger difference by that difference.",
        ),
        (
            "Part c",
            "Say why it stops, and give the assignment and its total in the original table.",
        ),
    )

    def __init__(self, size: int, seed: str) -> None:
        super().__init__(size, seed)
        self.tableaux = self._exchanges = (self.size + 1) // 2
        self.difficulty = (
            f"Every sheet is {size} × {size}, and takes {counted(self._exchanges, 'exchange')}, "
            "with no tie for the pair or for the column. It then stops, as every pair would lose. "
            "The total need not be the optimum."
        )

    def _draw(self, draws: Draws) -> Floats:
        return draws.integers(1, 20, self.size, self.size).astype(np.float64)

    def _run_if_fit(self, problem: Problem) -> list[State] | None:
        run = list(steps(problem))
        fits = (run[-1].iteration, run[-1].stop) == (self._exchanges, Stop.NEGATIVE_INCREMENT)
        return run if fits and all(_leaves_no_doubt(state) for state in run[:-2]) else None


#: By the name that the command gives each.
HOMEWORK: dict[str, type[Homework]] = {"hungarian": LinesHomework, "roughcut": ExchangeHomework}


def _leaves_no_doubt(state: State) -> bool:
    best, second = top_pairs(state, 2)
    return best.increment > max(second.increment, 0) and len(set(best.differences)) == 2


def _is_only_optimum(last: State) -> bool:
    """Another optimum would pass boxes round a ring of zeros, and no row of it could be peeled."""
    zeros = last.matrix[:, last.assignment] == 0
    while len(zeros):
        tied = zeros.sum(axis=1) > 1
        if tied.all():
            return False
        zeros = zeros[np.ix_(tied, tied)]
    return True
