import json
from dataclasses import asdict
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import pytest

from roughcut_widget import auction, balance, examples, hungarian, steps
from roughcut_widget.teaching import Quiz
from roughcut_widget.teaching.asking import questions_at

by_lines = partial(hungarian, form="lines")


def asked(run):
    return [(state, q) for state, after in pairwise(run) for q in questions_at(state, after)]


@pytest.mark.parametrize("maximize", [True, False])
@pytest.mark.parametrize(
    ("solver", "topics"),
    [
        (steps, {"pair", "column"}),
        (by_lines, {"cell", "ticks", "lines", "value", "uncovered cell", "crossing", "path"}),
        (hungarian, {"cell", "free zeros", "search", "uncovered cell", "crossing", "path"}),
        (auction, {"bidder", "column", "raise", "new round"}),
    ],
)
def test_each_method_has_its_own_questions_as_plain_data(solver, topics, maximize):
    matrices = [balance(examples.random_matrix(7, seed=seed)[: 7 - seed % 2]) for seed in range(8)]
    questions = [q for matrix in matrices for _, q in asked(solver(matrix, maximize=maximize))]
    assert topics <= {question.topic for question in questions}
    json.dumps([asdict(question) for question in questions], allow_nan=False)
    for question in questions:
        is_number = question.kind == "number"
        assert question.mark(question.value if is_number else question.answers[-1])[0]
        assert not question.mark(question.value + 0.01 if is_number else [])[0]


def test_any_cover_with_as_few_lines_is_right_and_no_other():
    others = 0
    for seed in range(12):
        costs = examples.exercise("covering_lines", size=4, seed=seed)
        for state, question in asked(by_lines(costs, maximize=False)):
            if not question.zeros:
                continue
            picks = [lines for count in range(1, 5) for lines in combinations(range(8), count)]
            zeros = np.argwhere(state.matrix == 0).tolist()
            covers = [p for p in picks if all(r in p or 4 + c in p for r, c in zeros)]
            fewest = [lines for lines in covers if len(lines) == len(covers[0])]
            assert [lines for lines in picks if question.mark(lines)[0]] == fewest
            others += len(fewest) - 1
    assert others


def test_a_wrong_cover_is_told_what_is_wrong_with_it():
    run = by_lines([[1, 2, 3], [2, 4, 6], [3, 6, 9]], maximize=False)
    question = next(question for _, question in asked(run) if question.zeros)
    assert "no line covers the zero at row 2, column 0" in question.mark([0, 1])[1]
    assert "your 3 lines cover the zeros, but fewer will do" in question.mark([0, 1, 2])[1]


def test_the_listed_pairs_are_those_that_the_quiz_accepts():
    for state, question in asked(steps(examples.exercise("tie", size=5))):
        if question.topic == "pair":
            pairs = {p for p in combinations(range(5), 2) if Quiz().answer_pair(state, *p).correct}
            stop = {(5,)} if Quiz().answer_stop(state).correct else set()
            assert set(question.answers) == pairs | stop


def test_a_sum_of_the_rounded_numbers_on_show_counts():
    _, question = asked(by_lines([[1 / 3, 6 / 7], [0.5, 0.6]], maximize=False))[0]
    assert "0.857 at row 0, column 1" in question.prompt
    assert (question.mark(0.857 - 0.333)[0], question.mark(0.55)[0]) == (True, False)
