"""A widget on each kind of run, for the tests of all that is written out."""

from itertools import chain, islice

import numpy as np
import pandas as pd

from roughcut_widget import (
    SolverWidget,
    State,
    auction,
    balance,
    cell_steps,
    cluster_steps,
    examples,
    hungarian,
    steps,
)

AWKWARD = ["</script><b>", "<!-- & ]]>", "Zoë", "東京", "=1+1"]
GAINS = [[1, 3, 4, 7, 6], [2, 6, 3, 6, 6], [3, 3, 5, 8, 5], [8, 5, 4, 3, 4], [5, 2, 4, 1, 8]]
CYCLE = [[3, 5, 0], [0, 3, 5], [5, 0, 3]]


def greedy(matrix, pick=np.argmax, effort=1.0):
    assignment, prices = [-1] * len(matrix), np.zeros(len(matrix))
    yield State(matrix, assignment, offsets=prices)
    for row in range(len(matrix)):
        free = [column for column in range(len(matrix)) if column not in assignment]
        assignment[row] = free[pick(matrix[row, free])]
        prices[assignment[row]] += 0.1
        yield State(matrix, assignment, offsets=prices, row_offsets=-prices if row else None)


def in_place(matrix):
    yield State(matrix, range(len(matrix)))
    matrix[0, 1] -= 0.5
    yield State(matrix, range(len(matrix)), pair=(0, 1), message="One cell drops.")
    matrix /= 3
    yield State(matrix, [1, 0, *range(2, len(matrix))], pair=(0, 1))


def failing(matrix):
    yield State(matrix, range(len(matrix)))
    yield State(matrix, range(len(matrix))[::-1])
    raise KeyError("lost <b>row</b>")


def endless(matrix):
    while True:
        yield State(matrix, [0, 1])
        yield State(matrix, [1, 0])


def _forced():
    widget = SolverWidget(GAINS, names=AWKWARD, notes={0: "Begin", 2: "Two\nlines <i>"})
    widget.step()
    widget.force(1, 4)
    return widget


def _finished():
    widget = SolverWidget(CYCLE)
    widget.run()
    widget.finish()
    return widget


def _phases():
    widget = SolverWidget(GAINS, phases=True, start=np.array([1, 0, 2, 3, 4]), max_steps=3)
    widget.step(2)
    return widget


def _balanced():
    costs = pd.DataFrame(
        [[4.1, np.inf], [2, 3], [np.inf, 9]], ["Crane", "Digger", "Lorry"], ["Lift", "Dig"]
    )
    return SolverWidget(balance(costs, maximize=False), maximize=False)


def _shop():
    return examples.machine_shop().iloc[:7, :9]


KINDS = {
    "rough_cut": lambda: SolverWidget(np.array(GAINS) / 7, names=AWKWARD),
    "one_cell": lambda: SolverWidget([[7]]),
    "phases": _phases,
    "forced": _forced,
    "finished": _finished,
    "balanced": _balanced,
    "iterator": lambda: SolverWidget(steps(GAINS, phases=True, finish=True)),
    "cut_in_an_exchange": lambda: SolverWidget(islice(steps(GAINS, phases=True), 6)),
    "two_matrices": lambda: SolverWidget(chain(steps(CYCLE), steps(np.eye(3)[::-1] * 2))),
    "custom": lambda: SolverWidget(GAINS, solver=greedy, pick=np.argmin, effort=float("inf")),
    "in_place": lambda: SolverWidget(GAINS, solver=in_place),
    "failing": lambda: SolverWidget(GAINS, solver=failing),
    "hungarian": lambda: SolverWidget(GAINS, solver=hungarian, maximize=False),
    "auction": lambda: SolverWidget(GAINS, solver=auction),
    "clustering": lambda: SolverWidget(cluster_steps(_shop(), n_clusters=2)),
    "cells": lambda: SolverWidget(cell_steps(_shop())),
}
