import numpy as np
import pytest

from roughcut_widget import InputError, State, examples, steps
from roughcut_widget.playback.history import History

MATRIX = examples.random_matrix(9, seed=1)


def whole(history):
    history.reach(10**6)
    return list(history)


def test_states_are_pulled_only_as_they_are_needed():
    source = steps(MATRIX)
    history = History(source)
    history.reach(2)
    assert len(history) == 3
    assert next(source).iteration == 3


@pytest.mark.parametrize("yielded", [False, True])
@pytest.mark.parametrize("shown", [False, True])
def test_either_grain_is_offered_whichever_the_source_yields(yielded, shown):
    states = whole(History(steps(MATRIX, phases=yielded), phases=shown))
    expected = list(steps(MATRIX, phases=shown))
    assert states == expected
    assert [state.message for state in states] == [state.message for state in expected]


def test_a_source_that_ends_inside_an_exchange_keeps_its_last_phase():
    history = History(list(steps(MATRIX, phases=True))[:5], phases=True)
    assert [state.phase for state in whole(history)][-2:] == ["subtract", "select"]


def test_every_second_state_of_a_run_plays_as_it_is():
    states = list(steps(MATRIX))[::2]
    assert whole(History(states, phases=True)) == states


def test_the_end_is_known_on_arriving_at_the_stop():
    history = History(steps([[4, 5], [4, 5]]))
    history.reach(2)
    assert (history.done, history.extent) == (True, 2)


def test_an_empty_source_is_refused():
    with pytest.raises(InputError, match="yielded nothing"):
        History([])


def test_an_interrupted_solver_does_not_pass_for_a_finished_one():
    def interrupted():
        yield State([[1]], [0])
        raise KeyboardInterrupt

    history = History(interrupted())
    with pytest.raises(KeyboardInterrupt):
        history.pull()
    with pytest.raises(InputError, match="interrupted"):
        history.pull()
    assert not history.done


def test_the_table_has_a_row_per_state():
    history = History(steps([[5, 1, 0], [1, 0, 4], [0, 4, 0]]))
    whole(history)
    frame = history.to_frame()
    assert frame["phase"].tolist() == ["start", "subtract", "stop"]
    assert frame["objective"].tolist() == [5, 13, 13]
    assert frame.loc[1, ["s", "t", "increment", "column", "amount"]].tolist() == [1, 2, 8, 2, 4]
    assert frame.loc[2, "stop"] == "negative_increment"
    assert np.isnan(frame.loc[0, "increment"])
