import json
from pathlib import Path

import pytest

from roughcut_widget import (
    SolverWidget,
    State,
    auction,
    cell_steps,
    cluster_steps,
    examples,
    hungarian,
    similarity,
    steps,
)
from roughcut_widget.saved.runs import read_run, run_bytes
from roughcut_widget.scene.drawing import Hit

CASES = json.loads((Path(__file__).parents[1] / "solvers/golden.json").read_text("utf-8"))
# Rows 0 and 1 gain 4 + 1, and so do rows 2 and 3.
TIED = [[1, 5, 0, 0], [2, 1, 0, 0], [0, 0, 1, 5], [0, 0, 2, 1]]


@pytest.fixture
def predict():
    """By default on the workers, whose first pair is (2, 4), with 4 + 5 and so column 2."""
    made = []

    def make(source=None, **options):
        source = examples.workers_and_jobs() if source is None else source
        made.append(SolverWidget(source, **{"predict": True, "views": []} | options))
        return made[-1], made[-1]._drawer.panel("predict")

    yield make
    for widget in made:
        widget.close()


def answer(panel, s=2, t=4, column=2):
    panel.act("pair", s=s, t=t)
    panel.act("column", column=column)
    assert not panel.error


@pytest.mark.parametrize("phases", [False, True])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_answers_of_exact_arithmetic_get_full_marks(predict, case, phases):
    matrix = case["matrix"] if "matrix" in case else similarity(case["table"])
    widget, panel = predict(matrix, phases=phases, **case["options"])
    for exchange in case["exchanges"]:
        answer(panel, *exchange["pair"], exchange["column"])
        assert widget.state.assignment.tolist() == exchange["assignment"]
    panel.act("stop")
    asked = 2 * len(case["exchanges"]) + 1
    assert (widget.score, widget.state.stop) == ((asked, asked), case["stop"])
    assert panel.data["asks"] is None
    assert f"{asked} of {asked} right" in panel.data["prompt"]
    json.dumps(panel.data, allow_nan=False)


def test_a_wrong_pair_is_explained_and_the_column_is_asked_of_the_right_one(predict):
    widget, panel = predict()
    panel.act("pair", s=0, t=1)
    assert "-2 + 4 = 2" in panel.data["feedback"]
    assert "4 + 5 = 9" in panel.data["feedback"]
    assert (widget.position, widget.selected, panel.data["asks"]) == (0, (2, 4), "column")
    assert panel.data["names"] == ["Door", "Fence", "Patio", "Roof", "Wall"]
    panel.act("column", column=2)
    assert (widget.position, widget.selected, widget.score) == (1, (), (1, 2))
    assert [verdict.answer for verdict in widget.quiz.answers] == [(0, 1), 2]


def test_the_explanation_stays_while_the_student_looks_back(predict):
    widget, panel = predict()
    answer(panel, column=4)
    widget.back()
    assert (panel.data["about"], panel.data["correct"]) == ("Exchange 1, column", False)
    assert "Paver takes column Patio with a difference of 5" in panel.data["feedback"]


def peek_by_step(widget):
    widget.step()
    widget.back()


def peek_by_play(widget):
    widget.play()
    widget._command("tick", 2)
    widget.reset()


def peek_while_folded(widget):
    widget.predict = False
    widget.run()
    widget.reset()
    widget.predict = True


def peek_and_reload(widget):
    widget.run()
    widget.load(examples.workers_and_jobs())


@pytest.mark.parametrize("peek", [peek_by_step, peek_by_play, peek_while_folded, peek_and_reload])
def test_a_step_that_was_seen_is_practice(predict, peek):
    widget, panel = predict()
    assert not panel.data["practice"]
    peek(widget)
    assert panel.data["practice"]
    answer(panel)
    assert (widget.score, widget.position, panel.data["correct"]) == ((0, 0), 1, True)


def test_steps_seen_before_the_panel_was_first_opened_are_practice():
    widget = SolverWidget(examples.workers_and_jobs(), views=[])
    peek_by_step(widget)
    widget.predict = True
    answer(widget._drawer.panel("predict"))
    assert widget.score == (0, 0)
    widget.close()


def test_a_saved_run_is_scored_although_all_its_steps_exist(predict):
    source, _ = predict()
    widget, panel = predict(read_run(run_bytes(source.session.current)))
    answer(panel)
    assert widget.score == (2, 2)


def test_go_on_leads_to_the_first_question_that_counts(predict):
    widget, panel = predict()
    widget.step(2)
    widget.reset()
    assert panel.data["canGoOn"]
    panel.act("go_on")
    assert (widget.position, panel.data["practice"], panel.data["canGoOn"]) == (2, False, False)


def test_a_select_phase_gives_away_the_pair_but_not_the_column(predict):
    widget, panel = predict(phases=True)
    widget.step()
    assert (widget.state.phase, panel.data["asks"], panel.data["canGoOn"]) == ("select", None, True)
    widget.back()
    answer(panel)
    assert [verdict.counted for verdict in widget.quiz.answers] == [False, True]


def test_the_phases_switch_keeps_a_half_answered_question(predict):
    widget, panel = predict()
    panel.act("pair", s=2, t=4)
    widget.phases = True
    panel.act("column", column=2)
    assert (widget.score, widget.state.phase) == ((2, 2), "subtract")


def test_stepping_past_the_column_forfeits_it(predict):
    widget, panel = predict()
    panel.act("pair", s=2, t=4)
    widget.step()
    assert panel.data["asks"] == "pair"
    widget.back()
    answer(panel)
    assert widget.score == (1, 1)


def test_an_equally_good_pair_counts_and_the_solvers_is_named(predict):
    widget, panel = predict(TIED)
    answer(panel, 2, 3, column=3)
    assert (widget.score, widget.state.pair) == ((2, 2), (0, 1))
    assert panel.data["feedback"].endswith("among the tied pairs: row 0 and row 1.")


def test_a_forced_exchange_is_not_passed_off_as_the_solvers(predict):
    widget, panel = predict()
    widget.force(0, 1)
    widget.back()
    answer(panel)
    assert "forced exchange" in panel.data["feedback"]


def test_a_doubled_click_answers_once(predict):
    widget, panel = predict()
    turn = panel.data["turn"]
    panel.act("stop", turn=turn)
    panel.act("stop", turn=turn)
    assert (len(widget.quiz.answers), panel.error) == (1, "")


def test_a_new_matrix_adds_its_own_questions_to_the_score(predict):
    widget, panel = predict()
    answer(panel, column=0)
    widget.load([[1, 5], [7, 2]])
    assert (panel.data["practice"], panel.data["correct"]) == (False, None)
    answer(panel, 0, 1, column=0)
    panel.act("stop")
    assert widget.score == (4, 5)
    assert "3 of 3 right on this matrix" in panel.data["prompt"]


def test_a_click_on_the_matrix_picks_the_column_and_leaves_the_pair_marked(predict):
    widget, panel = predict(views=["matrix"])
    for row in (2, 4):
        widget.matrix_view._clicks(Hit("", row, 0))
    assert panel.data["picked"] == [2, 4]
    panel.act("pair", s=2, t=4)
    widget.matrix_view._clicks(Hit("", 0, 3))
    assert (panel.data["picked"], widget.selected) == ([3], (2, 4))


@pytest.mark.parametrize(
    ("source", "solver"),
    [
        (None, lambda M: [State(matrix=M, assignment=range(5))]),
        (list(cell_steps([[1, 0], [0, 1]])), None),
    ],
    ids=["own solver", "cells"],
)
def test_other_runs_ask_nothing_but_offer_an_exercise(predict, source, solver):
    widget, panel = predict(source, solver=solver)
    widget.run()
    assert (panel.data["asks"], panel.data["prompt"]) == (None, "Nothing to predict in this run.")
    panel.act("stop")
    assert "nothing to predict" in panel.error
    panel.act("exercise", feature="tie", size=4, seed=" Student 7 ")
    assert (widget.matrix == examples.exercise("tie", size=4, seed="Student 7")).all()
    assert (panel.data["asks"], widget.score) == ("pair", (0, 0))


@pytest.mark.parametrize(
    "source",
    [
        lambda: steps([[1, 5], [7, 2]], phases=True),
        lambda: steps([[3, 5, 0], [0, 3, 5], [5, 0, 3]], finish=True),
        lambda: cluster_steps([[1, 1, 0], [1, 1, 0], [0, 0, 1], [0, 0, 1]], n_clusters=1),
        lambda: [[7]],
    ],
)
def test_questions_last_just_as_long_as_the_exchanges(predict, source):
    widget, panel = predict(source())
    while panel.data["asks"]:
        panel.act("stop")
        if panel.data["asks"] == "column":
            panel.act("column", column=0)
        assert not panel.error
    assert widget.state.phase in ("stop", "rotate", "merge")
    assert widget.quiz.answers[-1].correct


def test_an_exercise_runs_with_the_default_options_and_names_a_random_seed(predict):
    widget, panel = predict(maximize=False, subtraction=0)
    panel.act("exercise", feature="zero_difference", size=4)
    seed = panel.data["feedback"].split("“")[1].split("”")[0]
    assert (widget.matrix == examples.exercise("zero_difference", size=4, seed=seed)).all()
    widget.run()
    assert (widget.state.stop, widget.state.maximize) == ("zero_difference", True)


def test_the_predict_trait_and_the_open_panels_agree(predict):
    widget, _ = predict(panels=["inspect"])
    assert (widget.panels, widget.open_panels) == (("inspect", "predict"), ("predict",))
    widget.open_panels = []
    assert not widget.predict
    widget.open_panels = ["predict"]
    assert widget.predict
    widget.panels = []
    assert not widget.predict


def test_a_student_works_the_lines_form_from_start_to_end(predict):
    # Reduced: [[0, 0, 0], [0, 1, 2], [0, 2, 4]]. Adjusted by 1: [[1, 0, 0], [0, 0, 1], [0, 1, 3]].
    costs = [[1, 2, 3], [2, 4, 6], [3, 6, 9]]
    widget, panel = predict(costs, solver=hungarian, form="lines", maximize=False)
    on_paper = ["6", "4", None, [2], [0], [1], [0, 3], "1", "3", "1", [1, 2], None]
    for given in on_paper:
        panel.act("go_on") if given is None else panel.act("answer", given=given)
        assert not panel.error
    assert [(verdict.question, verdict.correct) for verdict in widget.quiz.answers[-3:]] == [
        ("uncovered cell", True),
        ("crossing", True),
        ("ticks", False),
    ]
    assert widget.score == (9, 10)
    assert "you should not have column 2" in panel.data["feedback"]
    widget.reset()
    panel.act("answer", given="six")
    assert "Give a number" in panel.error
    panel.act("answer", given="6")
    assert (widget.score, widget.position) == ((9, 10), 1)


def test_a_bid_is_asked_in_three_parts_and_the_matrix_takes_the_clicks(predict):
    widget, panel = predict(solver=auction, views=["matrix"])
    for picked in ([3], [0]):
        widget.matrix_view._clicks(Hit("", 3, 0))
        assert (panel.data["picked"], widget.position) == (picked, 0)
        panel.act("answer", given=picked)
    panel.act("answer", given="1,5")
    assert (widget.score, widget.position) == ((3, 3), 1)


def test_a_lines_exercise_brings_its_own_method(predict):
    widget, panel = predict()
    panel.act("exercise", feature="covering_lines", size=4, seed="Student 7")
    assert (panel.data["asks"], widget.state.maximize) == ("number", False)
    widget.run()
    assert any(state.covered_rows and state.covered_columns for state in widget.history)
