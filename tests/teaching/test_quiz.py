from itertools import combinations, pairwise

import numpy as np
import pytest

from roughcut_widget import InputError, examples, hungarian, similarity, steps
from roughcut_widget.solvers.rough_cut.moves import force
from roughcut_widget.teaching import Quiz
from tests.examples.paper import differences


def start(matrix, **options):
    return next(steps(matrix, **options))


@pytest.fixture
def workers():
    """The best pair is (2, 4), with differences 4 and 5, so column 2 is lowered."""
    return start(examples.workers_and_jobs())


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("scale", [1, 0.1, 1e-12])
def test_just_the_equally_good_answers_count(sign, scale):
    rng = np.random.default_rng(0)
    quiz = Quiz()
    for _ in range(10):
        *run, last = steps(rng.integers(0, 3, (4, 4)) * scale, maximize=sign == 1)
        for state in run:
            columns = state.assignment
            pairs = differences(np.rint(sign * state.matrix / scale), columns)
            top = max(map(sum, pairs.values()))
            best = [pair for pair in pairs if sum(pairs[pair]) == top >= 0]
            moving = [pair for pair in best if max(pairs[pair]) > 0]
            stops = state.iteration == last.iteration
            assert quiz.answer_stop(state).correct == (not best or moving != best)
            for pair in pairs:
                verdict = quiz.answer_pair(state, *reversed(pair))
                assert verdict.correct == (pair in (moving if stops else best))
                judged = pair if pair in moving else None if stops else best[0]
                assert verdict.pair == judged
                if judged:
                    (s, t), (d_s, d_t) = judged, pairs[judged]
                    right = {c for c in range(4) if quiz.answer_column(state, pair, c).correct}
                    sides = [(columns[t], d_s), (columns[s], d_t)]
                    assert right == {column for column, d in sides if d == max(d_s, d_t)}


def test_following_the_solver_scores_full_marks_on_real_data():
    quiz = Quiz()
    *run, last = steps(similarity(examples.southern_women()))
    for state, after in pairwise(run):
        quiz.answer_pair(state, *after.pair)
        quiz.answer_column(state, after.pair, after.column)
    quiz.answer_stop(run[-1])
    assert quiz.score == (2 * last.iteration + 1, 2 * last.iteration + 1)


def test_a_wrong_pair_is_shown_beside_the_right_one(workers):
    assert Quiz().answer_pair(workers, 0, 1).explanation == (
        "Not quite: Joiner and Glazier have an increment of -2 + 4 = 2. "
        "The best pair is Plasterer and Paver, with 4 + 5 = 9."
    )


def test_a_wrong_column_is_shown_beside_the_right_one(workers):
    assert Quiz().answer_column(workers, (2, 4), 4).explanation == (
        "Not quite: Plasterer takes column Wall with a difference of 4, but Paver takes column "
        "Patio with a difference of 5, the larger. So that column drops by 5."
    )


def test_a_near_miss_is_given_enough_figures_to_see():
    state = start([[0, 1.00001, 1.00002], [0, 0, 0], [0, 0, 0]])
    text = Quiz().answer_pair(state, 0, 1).explanation
    assert "= 1.00001." in text
    assert "= 1.00002." in text


def test_a_second_try_is_marked_but_not_scored_even_after_a_restart(workers):
    quiz = Quiz()
    quiz.answer_stop(workers)
    again = quiz.answer_pair(start(examples.workers_and_jobs()), 2, 4)
    assert (again.correct, again.counted, quiz.score) == (True, False, (0, 1))
    quiz.answer_column(workers, (2, 4), 2)
    quiz.answer_column(workers, (0, 1), 2)
    assert (quiz.score, len(quiz.answers)) == ((1, 2), 4)


def test_another_matrix_is_another_question(workers):
    quiz = Quiz()
    quiz.answer_stop(workers)
    quiz.answer_stop(start(np.eye(5)))
    assert quiz.score == (1, 2)


def test_clearing_lets_a_question_be_scored_again(workers):
    quiz = Quiz()
    quiz.answer_stop(workers)
    quiz.clear()
    assert (quiz.score, quiz.answers) == ((0, 0), ())
    quiz.answer_pair(workers, 2, 4)
    assert quiz.score == (1, 1)


def test_at_the_step_limit_only_stopping_is_right():
    state = start(examples.workers_and_jobs(), max_steps=0)
    assert "limit of 0 exchanges" in Quiz().answer_stop(state).explanation
    assert Quiz().answer_stop(state).correct
    assert not any(Quiz().answer_pair(state, *pair).correct for pair in combinations(range(5), 2))


def test_the_exchanges_stop_even_if_rotations_follow():
    assert Quiz().answer_stop(start(examples.needs_a_rotation(), finish=True)).correct


def test_one_row_stops():
    assert Quiz().answer_stop(start([[7]])).correct


def test_after_a_forced_loss_the_way_back_is_right():
    assert Quiz().answer_pair(force(start(np.eye(3)), 0, 2), 0, 2).correct


def test_the_users_tolerance_decides_a_tie():
    matrix = [[0, 1, 1 + 1e-8], [0, 0, 0], [0, 0, 0]]
    assert Quiz().answer_pair(start(matrix, tolerance=1e-7), 0, 1).correct
    assert not Quiz().answer_pair(start(matrix), 0, 1).correct


def test_a_bad_answer_is_refused_and_costs_nothing(workers):
    quiz = Quiz()
    _, select, *_, stop = steps([[1, 5], [7, 2]], phases=True)
    for call, complaint in [
        (lambda: quiz.answer_pair(workers, 1, 1), "twice"),
        (lambda: quiz.answer_pair(workers, 1, 5), "0 to 4"),
        (lambda: quiz.answer_column(workers, (2, 4), -1), "column is -1"),
        (lambda: quiz.answer_column(start(np.eye(2)), (0, 1), 0), "No column"),
        (lambda: quiz.answer_stop(select), "nothing to predict"),
        (lambda: quiz.answer_stop(stop), "nothing to predict"),
        (lambda: quiz.answer_stop(next(hungarian([[1]]))), "nothing to predict"),
    ]:
        with pytest.raises(InputError, match=complaint):
            call()
    assert quiz.answers == ()
