import itertools
import json
from functools import partial

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import (
    State,
    auction,
    balance,
    cell_steps,
    cluster_steps,
    examples,
    hungarian,
    steps,
)
from roughcut_widget.widget.panels import inspect as module

# By hand: rows 0 and 1 exchange for 6 - 1, and column 1 drops by 6. Then rows 1 and 2 exchange for
# 2 + 1, and column 2 drops by 2. The totals are 8, 13 and 16.
WORKED = [[1, 7, 2], [3, 4, 5], [4, 0, 3]]
ROTATES = [[3, 5, 0], [0, 3, 5], [5, 0, 3]]


@pytest.fixture
def opened(unfolding):
    return partial(unfolding("inspect"), views=[])


def lit(panel):
    code = panel.data["code"]
    return [code["lines"][at].strip() for at in code["lit"]]


def ranked(panel):
    return [(*pair["rows"], pair["increment"]) for pair in panel.data["ranking"]["pairs"]]


def greedy(matrix):
    columns = [-1] * len(matrix)
    for row in range(len(matrix)):
        columns[row] = max(set(range(len(matrix))) - set(columns), key=lambda c: matrix[row, c])
        yield State(matrix=matrix, assignment=columns)


def test_a_whole_exchange_lights_its_three_lines_and_a_phase_only_its_own(opened):
    widget, panel = opened(WORKED)
    widget.step()
    assert [line[:6] for line in lit(panel)] == ["select", "assign", "subtra"]
    widget.phases = True
    for position, word in enumerate(["start", "select", "assign", "subtract"]):
        widget.position = position
        assert [line[: len(word)] for line in lit(panel)] == [word]


def test_a_users_solver_shows_its_source_with_the_yield_lit(opened):
    _, panel = opened(WORKED, solver=greedy)
    assert panel.data["code"]["lines"][0] == "def greedy(matrix):"
    assert lit(panel) == ["yield State(matrix=matrix, assignment=columns)"]


def test_the_arithmetic_uses_the_working_values_before_the_step(opened):
    widget, panel = opened(WORKED)
    assert panel.data["working"] == [["Total", "1 + 4 + 3 = 8"]]
    widget.step()
    assert panel.data["working"] == [
        ["row 0: column 0 → 1", "7 − 1 = 6"],
        ["row 1: column 1 → 0", "3 − 4 = −1"],
        ["Increment", "6 + (−1) = 5"],
        ["Stop?", "5 ≥ 0 and 6 > 0: no"],
        ["Total", "8 + 5 = 13"],
        ["Subtract from column 1", "6"],
    ]
    widget.run()
    assert panel.data["working"] == [
        ["row 1: column 2 → 0", "3 − 3 = 0"],
        ["row 2: column 0 → 2", "1 − 4 = −3"],
        ["Increment", "0 + (−3) = −3"],
        ["Is the increment below zero?", "−3: yes, so stop"],
    ]


def test_when_minimising_the_differences_are_savings(opened):
    widget, panel = opened([[9, 3], [4, 5]], maximize=False, subtraction=0.5)
    widget.step()
    lines = dict(panel.data["working"])
    assert lines["row 0: column 0 → 1"] == "9 − 3 = 6"
    assert lines["Total"] == "14 − 7 = 7"
    assert lines["Add to column 1"] == "0.5 × 6 = 3"


@pytest.mark.parametrize("maximize", [True, False])
@pytest.mark.parametrize("phases", [True, False])
@pytest.mark.parametrize("shift", [0, 1e6])
def test_every_sum_on_show_adds_up(opened, maximize, phases, shift):
    matrix = shift + np.random.default_rng(3).normal(size=(7, 7))
    widget, panel = opened(matrix, maximize=maximize, phases=phases, finish=True, subtraction=1.5)
    widget.selected, widget.views, checked = [2, 5], [], 0
    while not widget.session.at_end:
        widget.step()
        for _, text in panel.data["working"] + panel.data["trial"]["lines"]:
            if " = " in text and "…" not in text:
                plain = text.translate(str.maketrans("−×", "-*", ","))
                left, right = plain.split(" = ")
                assert eval(left) == pytest.approx(float(right), rel=0.011), text
                checked += 1
    assert checked > 20


@pytest.mark.parametrize(
    ("matrix", "options", "test"),
    [
        ([[4, 5], [4, 5]], {}, ["Is the larger difference zero?", "0: yes, so stop"]),
        (WORKED, {"max_steps": 1}, ["Is the step limit reached?", "1 of 1: yes, so stop"]),
        (WORKED, {"solver": greedy}, ["Does the solver yield again?", "no, so stop"]),
        ([[7]], {}, ["Is there a pair?", "1 row: no, so stop"]),
        (ROTATES, {"finish": True}, ["Can any rotation gain?", "no, so stop"]),
    ],
)
def test_a_stop_ends_on_the_test_that_caused_it(opened, matrix, options, test):
    widget, panel = opened(matrix, **options)
    widget.run()
    assert panel.data["working"][-1] == test


def test_the_best_pairs_are_this_steps_choice_or_on_request_the_next(opened):
    widget, panel = opened(WORKED)
    first = [(0, 1, "+5"), (0, 2, "+2"), (1, 2, "−2")]
    assert (ranked(panel), panel.data["ranking"]["ahead"]) == (first, True)
    widget.step()
    assert (ranked(panel), panel.data["ranking"]["ahead"]) == (first, False)
    assert [pair["verdict"] for pair in panel.data["ranking"]["pairs"]] == ["chosen", "", ""]
    panel.act("look", ahead=True)
    assert ranked(panel) == [(1, 2, "+3"), (0, 1, "−5"), (0, 2, "−8")]
    widget.run()
    assert panel.data["ranking"]["pairs"][0]["verdict"] == "turned down"


def test_a_large_matrix_is_ranked_and_solved_only_on_request(opened, monkeypatch):
    matrix = np.eye(501)
    matrix[[0, 1, 2], [1, 2, 0]] = 1.5
    calls, real = [], module.top_pairs
    monkeypatch.setattr(module, "top_pairs", lambda *args: calls.append(1) or real(*args))
    widget, panel = opened(matrix)
    widget.run()
    assert (calls, panel.data["ranking"]["pairs"]) == ([], None)
    assert not panel.data["missed"]["known"]
    assert len(json.dumps(panel.data)) < 3000
    panel.act("rank")
    panel.act("optimum")
    assert (calls, ranked(panel)[0]) == ([1], (0, 1, "−0.5"))
    assert panel.data["missed"]["gap"].endswith("502.5 − 501 = 1.5.")


def test_the_increments_switch_follows_the_view_and_restores_its_values(opened):
    widget, panel = opened(WORKED)
    widget.matrix_view.values = "original"
    panel.act("increments", on=True)
    assert widget.matrix_view.values == "increments"
    panel.act("increments", on=False)
    assert widget.matrix_view.values == "original"
    widget.matrix_view.values = "increments"
    assert panel.data["increments"]


def test_the_pickers_and_the_selection_follow_each_other(opened):
    widget, panel = opened(WORKED)
    panel.act("pick", slots=[None, 2])
    assert (widget.selected, panel.data["trial"]["slots"]) == ((2,), [None, 2])
    panel.act("pick", slots=[2, 2])
    assert "two different rows" in panel.data["trial"]["whyNot"]
    widget.selected = [1, 2]
    assert panel.data["trial"]["slots"] == [1, 2]
    assert panel.data["trial"]["lines"][-1] == ["Increment", "1 + (−3) = −2"]
    assert panel.data["trial"]["verdict"].endswith("lower the total by 2: a loss.")


@pytest.mark.parametrize("position", range(7))
def test_forcing_does_what_the_trial_promised_at_any_phase(opened, position):
    widget, panel = opened(WORKED, phases=True)
    widget.position, widget.selected = position, [0, 2]
    promised = panel.data["trial"]["lines"]
    panel.act("force")
    assert widget.state.forced
    assert panel.data["working"][:3] == promised
    assert panel.data["working"][3][0] == "Total, by your exchange"
    panel.act("undo")
    assert (widget.position, widget.state.forced) == (position, False)


@pytest.mark.parametrize(
    ("maker", "rows", "reason"),
    [
        (lambda: {"source": WORKED}, [0, 1, 2], "3 rows are selected"),
        (lambda: {"source": [[7]]}, [0], "only one row"),
        (lambda: {"source": WORKED, "solver": greedy}, [0, 1], "no start= option"),
        (lambda: {"source": hungarian(WORKED)}, [0, 1], "can't be restarted"),
        (lambda: {"source": cell_steps(examples.machine_shop())}, [0, 1], "no exchanges"),
    ],
)
def test_force_is_off_with_the_reason(opened, maker, rows, reason):
    widget, panel = opened(**maker())
    widget.selected = rows
    assert reason in panel.data["trial"]["whyNot"]
    panel.act("force")
    assert reason in panel.error
    assert not widget.session.can_undo


def test_the_stop_names_the_missed_rotation_and_carries_on_to_the_optimum(opened):
    widget, panel = opened(pd.DataFrame(ROTATES, index=list("abc"), columns=list("xyz")))
    assert panel.data["missed"] is None
    widget.run()
    missed = panel.data["missed"]
    assert missed["gap"] == "The exact optimum is 15, so the gap is 15 − 9 = 6."
    assert missed["rotations"] == [
        {
            "title": "Rotating 3 rows gains 6:",
            "moves": "a takes column y (3 → 5), b takes column z (3 → 5), "
            "c takes column x (3 → 5).",
            "rows": [0, 1, 2],
        }
    ]
    panel.act("finish")
    assert (widget.state.objective, widget.state.stop) == (15, "optimal")
    assert panel.data["missed"]["gap"] == "Nothing: 15 is the exact optimum."
    assert not panel.data["missed"]["canFinish"]
    widget.back()
    assert panel.data["working"][-2:] == [["c: z → x", "5 − 3 = 2"], ["Total", "9 + 6 = 15"]]


def test_the_gap_when_minimising_is_that_of_a_search_of_every_assignment(opened):
    matrix = 5 - np.array(ROTATES)
    least = min(matrix[range(3), order].sum() for order in itertools.permutations(range(3)))
    widget, panel = opened(matrix, maximize=False)
    widget.run()
    assert panel.data["missed"]["gap"].endswith(f"6 − {least} = {6 - least}.")
    assert panel.data["missed"]["rotations"][0]["title"] == "Rotating 3 rows saves 6:"


def test_rotations_beyond_the_largest_are_summed(opened):
    widget, panel = opened(np.kron(np.eye(5), np.array(ROTATES) + 20))
    widget.run()
    assert len(panel.data["missed"]["rotations"]) == 3
    assert panel.data["missed"]["rest"] == "2 more rotations would gain 12."


def test_a_run_that_ends_with_free_rows_offers_no_rotation(opened):
    widget, panel = opened([State(WORKED, [1, -1, -1])])
    widget.run()
    assert "2 rows unassigned" in panel.data["missed"]["gap"]
    assert "totals 16" in panel.data["missed"]["gap"]
    assert not panel.data["missed"]["canFinish"]


@pytest.mark.parametrize(
    "maker",
    [
        lambda: {"source": steps(WORKED, phases=True, finish=True)},
        lambda: {"source": WORKED, "solver": greedy},
        lambda: {"source": examples.random_matrix(8), "solver": hungarian, "maximize": False},
        lambda: {"source": WORKED, "solver": auction},
        lambda: {"source": cluster_steps(examples.planted(12, 9)), "phases": True},
        lambda: {"source": cell_steps(examples.machine_shop())},
        lambda: {"source": balance([[4, 5, 1], [3, -np.inf, 2]])},
        lambda: {"source": balance([[-np.inf, -np.inf], [1, 2]])},
        lambda: {"source": np.zeros((3, 3))},
    ],
)
def test_every_step_of_every_kind_of_run_has_sums_in_plain_json(opened, maker):
    widget, panel = opened(**maker())
    widget.selected, widget.views = [0, 1], []
    while True:
        assert json.loads(json.dumps(panel.data, allow_nan=False)) == panel.data
        assert panel.data["working"]
        assert lit(panel)
        assert "nan" not in json.dumps(panel.data)
        if widget.session.at_end:
            break
        widget.step()
