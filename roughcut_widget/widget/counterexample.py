"""The smallest matrix on which a solver fails, shown as a widget that is ready to step."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..debugging import counterexample
from ..debugging.tracing import as_solver

if TYPE_CHECKING:
    from .solver_widget import SolverWidget


class Counterexample(counterexample.Counterexample):
    """A ``matrix`` on which a solver fails, and the ``reason``. A notebook shows its widget."""

    def widget(self) -> SolverWidget:
        """The solver on this matrix, line by line, with Inspect open."""
        from .solver_widget import SolverWidget

        widget = SolverWidget(self.matrix, solver=as_solver(self.solver), maximize=self.maximize)
        widget.open_panels = ["inspect"]
        widget.session.announce(str(self))
        return widget

    def _ipython_display_(self) -> None:
        from IPython.display import display

        try:
            display(self.widget())
        # A solver that fails before its first line has nothing to step through.
        except Exception:
            print(self)


def find_counterexample(
    solver: Callable[..., Any],
    *,
    maximize: bool = True,
    expect: counterexample.Expectation = "optimal",
    seed: int = 0,
) -> Counterexample | None:
    """The smallest matrix that can be found on which a solver fails, or ``None``.

    It tries about 1,700 matrices of 1 to 6 rows, with ties, zeros, negatives, fractions and large
    numbers, and shrinks the first failure: fewest rows first, then the smallest whole numbers.

    Parameters
    ----------
    solver
        A plain function, a generator, or the result of ``trace``.
    maximize
        Whether a larger total is better. It is passed on if the solver takes it.
    expect
        ``"valid"``: it ends, raises nothing, and gives every row a column of its own.
        ``"no_gaining_exchange"`` and ``"optimal"`` each ask that, and what they say.
    seed
        Chooses the random matrices.

    Examples
    --------
    >>> found = find_counterexample(lambda matrix: list(range(len(matrix))))
    >>> found.matrix.tolist(), found.reason
    ([[0, 0], [1, 0]], 'Its answer, [0, 1], totals 0, but the optimum, [1, 0], totals 1.')
    """
    found = counterexample.search(solver, maximize, expect, seed)
    return None if found is None else Counterexample(**vars(found))
