import itertools
import math

import numpy as np
import pytest

from roughcut_widget import InputError, State, examples, solve, steps
from roughcut_widget.model.checks import as_problem
from roughcut_widget.playback import breakpoints
from roughcut_widget.playback.history import History
from roughcut_widget.playback.recipe import Recipe
from roughcut_widget.playback.session import RUN_LIMIT, Run, Session

MATRIX = examples.random_matrix(9, seed=1)
ROTATION = [[3, 5, 0], [0, 3, 5], [5, 0, 3]]


def session_on(matrix, solver=None, phases=False, **options):
    recipe = Recipe(as_problem(matrix), solver, options)
    return Session(Run(History(recipe.start(), phases=phases), recipe))


def pauses(session):
    """The positions at which a run is stopped by breakpoints."""
    found = []
    while not session.at_end:
        session.advance(math.inf)
        found += [session.position] * (session.notice is not None)
    return found


def test_a_seek_is_kept_within_the_run():
    session = session_on(MATRIX)
    session.seek(10**9)
    assert session.state == solve(MATRIX)
    session.seek(-4)
    assert session.position == 0


@pytest.mark.parametrize("phase", [4, 5, 6])
def test_switching_phases_stays_at_the_same_exchange(phase):
    session = session_on(MATRIX, phases=True)
    session.seek(phase)
    pair = session.state.pair
    session.set_phases(False)
    assert (session.position, session.state.pair) == (2, pair)
    session.set_phases(True)
    assert (session.position, session.state.phase) == (6, "subtract")


def test_a_breakpoint_holds_on_replay_and_ends_when_removed():
    session = session_on(MATRIX)
    handle = session.breakpoints.add_predicate(lambda state: state.iteration == 2, "second")
    for _ in range(2):
        session.seek(0)
        assert not session.advance(1000)
        assert (session.position, session.notice.text) == (2, "Paused at a breakpoint: second.")
    handle.remove()
    handle.remove()
    session.seek(0)
    assert pauses(session) == []


@pytest.mark.parametrize("phases", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_ready_made_breakpoints_fire_once_where_their_event_happens(seed, phases):
    matrix = np.random.default_rng(seed).integers(0, 5, (9, 9))
    states = list(steps(matrix))[:-1]

    def together(state):
        return any({0, 3} <= set(cluster) for cluster in state.clusters)

    events = {
        breakpoints.at_exchange(2): lambda _, new: new.iteration == 2,
        breakpoints.object_moves(1): lambda _, new: 1 in new.pair,
        breakpoints.objects_join(0, 3): lambda old, new: together(new) and not together(old),
        breakpoints.zero_increment: lambda old, new: new.objective == old.objective,
        breakpoints.cluster_splits: lambda old, new: len(new.clusters) > len(old.clusters),
    }
    for condition, happened in events.items():
        session = session_on(matrix, phases=phases)
        session.breakpoints.add("event", condition)
        exchanges = [n for n in range(1, len(states)) if happened(states[n - 1], states[n])]
        assert pauses(session) == [3 * n - 1 if phases else n for n in exchanges]


def test_a_split_is_found_in_the_example_named_for_it():
    session = session_on(examples.splits_a_cluster())
    session.breakpoints.add("split", breakpoints.cluster_splits)
    assert pauses(session)


def test_a_predicate_that_raises_pauses_and_names_its_line():
    session = session_on(MATRIX)
    session.breakpoints.add_predicate(lambda state: state.increment / 0)
    with pytest.raises(ZeroDivisionError):
        session.advance(5)
    assert session.position == 1
    assert "state.increment / 0" in session.notice.text


def test_an_edit_restarts_keeps_the_old_curve_and_can_be_undone():
    session = session_on(MATRIX)
    session.seek(3)
    before = session.state
    session.edit(maximize=False)
    assert session.position == 0
    assert session.current.ghost == [state.objective for state in list(steps(MATRIX))[:4]]
    session.seek(100)
    assert session.state == solve(MATRIX, maximize=False)
    session.undo()
    assert session.state is before


def test_a_bad_edit_changes_nothing():
    session = session_on(MATRIX)
    session.seek(2)
    with pytest.raises(InputError, match="subtraction"):
        session.edit(subtraction=7)
    assert (session.position, session.can_undo, session.current.recipe.options) == (2, False, {})


def test_an_edit_to_another_size_lets_go_of_the_start():
    session = session_on(ROTATION, start=[1, 2, 0])
    session.edit(as_problem(MATRIX))
    assert session.state.assignment.tolist() == list(range(9))


@pytest.mark.parametrize(
    ("phases", "position"), [(False, 0), (False, 2), (False, 99)] + [(True, n) for n in (4, 5, 6)]
)
def test_a_forced_exchange_applies_to_the_assignment_on_show(phases, position):
    session = session_on(MATRIX, phases=phases)
    session.seek(position)
    expected = session.state.assignment.copy()
    expected[[0, 1]] = expected[[1, 0]]
    session.force(0, 1)
    assert session.state.forced
    assert session.state.assignment.tolist() == expected.tolist()
    session.seek(1000)
    assert session.state.assignment.tolist() == solve(MATRIX, start=expected).assignment.tolist()
    assert [state.phase for state in session.history].count("stop") == 1


def test_a_forced_loss_is_a_setback():
    session = session_on(ROTATION)
    session.force(0, 1)
    assert (session.state.objective, session.history.setbacks) == (8, [1])


def test_finishing_replaces_the_stop_by_the_rotation():
    session = session_on(ROTATION)
    with pytest.raises(InputError, match="not stopped"):
        session.finish()
    session.seek(9)
    session.finish()
    assert (session.state.phase, session.state.objective) == ("rotate", 15)
    session.seek(9)
    assert list(session.history) == list(steps(ROTATION, finish=True))


@pytest.mark.slow
def test_an_endless_solver_is_paused_at_the_limit_and_can_go_on():
    state = State([[1]], [0])

    def endless(matrix):
        for _ in itertools.count():
            yield state

    session = session_on([[1]], endless)
    session.advance(math.inf)
    assert (session.position, session.notice.kind) == (RUN_LIMIT, "limit")
    session.seek(10**9)
    assert (session.position, session.notice.kind) == (2 * RUN_LIMIT, "limit")


def test_the_rough_cut_runs_to_its_own_limit():
    session = session_on([[4, 5], [4, 5]], subtraction=0, max_steps=RUN_LIMIT + 5)
    session.advance(math.inf)
    assert (session.state.stop, session.notice) == ("step_limit", None)


def test_a_large_optimum_waits_to_be_asked_for():
    session = session_on(np.eye(501))
    assert session.optimum(wait=False) is None
    assert session.optimum().objective == 501
