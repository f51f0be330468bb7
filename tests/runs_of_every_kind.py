"""A widget on each kind of run, for the tests of all that is written out."""

import warnings
from functools import partial
from itertools import chain, islice

import numpy as np
import pandas as pd

from roughcut_widget import (
    InputWarning,
    SolverWidget,
    State,
    auction,
    balance,
    cell_steps,
    cluster_steps,
    examples,
    hungarian,
    steps,
    trace,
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


def careless(matrix):
    assignment, label = [], "</script><b>"
    for row in range(len(matrix)):
        assignment.append(int(np.argmax(matrix[row] + [0, 0, 0, 0.1, 0])))
        matrix[row, 0] -= 0.5
        print(label, row)
    return assignment


def chatty_failing(matrix):
    for row in range(2):
        print("trying", row)
        yield State(matrix, range(len(matrix)))
    row = 7
    print("about to fail")
    yield State(matrix, matrix[row])


def measured(**shown):
    sizes = [1.2, 1.5, np.nan, 1.4, 9.1, 9.6, 8.8, 9.3]
    table = pd.DataFrame({"size": sizes, "colour": [*"rrrrbbbr"]}, list("abcdefgh"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return SolverWidget(cluster_steps(table), **shown)


def _forced(**shown):
    widget = SolverWidget(GAINS, names=AWKWARD, notes={0: "Begin", 2: "Two\nlines <i>"}, **shown)
    widget.step()
    widget.force(1, 4)
    return widget


def _finished(**shown):
    widget = SolverWidget(CYCLE, **shown)
    widget.run()
    widget.finish()
    return widget


def _phases(**shown):
    widget = SolverWidget(GAINS, phases=True, start=np.array([1, 0, 2, 3, 4]), max_steps=3, **shown)
    widget.step(2)
    return widget


def _balanced(**shown):
    costs = pd.DataFrame(
        [[4.1, np.inf], [2, 3], [np.inf, 9]], ["Crane", "Digger", "Lorry"], ["Lift", "Dig"]
    )
    return SolverWidget(balance(costs, maximize=False), maximize=False, **shown)


def _shop():
    return examples.machine_shop().iloc[:7, :9]


KINDS = {
    "rough_cut": partial(SolverWidget, np.array(GAINS) / 7, names=AWKWARD),
    "one_cell": partial(SolverWidget, [[7]]),
    "phases": _phases,
    "forced": _forced,
    "finished": _finished,
    "balanced": _balanced,
    "iterator": lambda **shown: SolverWidget(steps(GAINS, phases=True, finish=True), **shown),
    "cut_in_an_exchange": lambda **shown: SolverWidget(
        islice(steps(GAINS, phases=True), 6), **shown
    ),
    "two_matrices": lambda **shown: SolverWidget(
        chain(steps(CYCLE), steps(np.eye(3)[::-1] * 2)), **shown
    ),
    "custom": partial(SolverWidget, GAINS, solver=greedy, pick=np.argmin, effort=float("inf")),
    "in_place": partial(SolverWidget, GAINS, solver=in_place),
    "failing": partial(SolverWidget, GAINS, solver=failing),
    "hungarian": partial(SolverWidget, GAINS, solver=hungarian, maximize=False),
    "auction": partial(SolverWidget, GAINS, solver=auction),
    "clustering": lambda **shown: SolverWidget(cluster_steps(_shop(), n_clusters=2), **shown),
    "cells": lambda **shown: SolverWidget(cell_steps(_shop()), **shown),
    "traced": partial(SolverWidget, GAINS, solver=trace(careless)),
    "chatty_failing": partial(SolverWidget, GAINS, solver=chatty_failing),
    "lines": partial(SolverWidget, GAINS, solver=hungarian, form="lines"),
    "capacity": partial(SolverWidget, balance(np.array(GAINS)[:, :2], capacity=3)),
}
