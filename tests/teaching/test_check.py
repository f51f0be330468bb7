import numpy as np
import pandas as pd
import pytest

from roughcut_widget import Stop
from roughcut_widget.teaching import check


@pytest.fixture
def said(capsys):
    def say(*arguments, **options):
        assert check(*arguments, **options) is None
        return capsys.readouterr().out.strip()

    return say


@pytest.mark.parametrize("answer", [None, ..., (..., ...), [[1, None]], {...}, {"a": ...}])
def test_a_blank_is_not_answered_yet(said, answer):
    assert said(answer, 3, hint="Look again.") == "Not answered yet."


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (0.1 + 0.2, 0.3),
        (0.1 + 0.2 - 0.3, 0),
        (np.int64(3), 3.0),
        (False, np.False_),
        ([0, 2], (0, 2)),
        ({2, 0}, (0, 2)),
        ((2, 0), {0, 2}),
        ([[3, 1], [2]], {frozenset({2}), frozenset({1, 3})}),
        ([[1, 2]], np.array([[1.0, 2.0]])),
        (pd.Series([1, 0]), range(1, -1, -1)),
        (" Zero_Difference", Stop.ZERO_DIFFERENCE),
        ({"a": 0.1 + 0.2}, {"a": 0.3}),
        (np.inf, np.inf),
        (4, lambda n: n % 2 == 0),
    ],
)
def test_a_right_answer_is_right_in_any_form(said, answer, expected):
    assert said(answer, expected, hint="Look again.") == "Right."


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (0, 3),
        (2e-12, 1e-12),
        (np.nan, 1),
        (1, np.inf),
        (10**400, 1),
        ("3", 3),
        (1, np.ones(3)),
        ([1], [1, 1]),
        ([1, 0], np.array([0, 1])),
        ({0, 1}, np.array([0, 1])),
        ([0, 0], {0, 2}),
        ([[1, 2], [3]], np.eye(2)),
        ({"b": 1}, {"a": 1}),
        (object(), "stop"),
        (3, lambda n: n % 2 == 0),
    ],
)
def test_a_wrong_answer_gets_the_hint(said, answer, expected):
    text = said(answer, expected, hint="Look again.")
    assert text.startswith("Not quite.")
    assert text.endswith("Hint: Look again.")


def test_a_tolerance_lets_a_rounded_answer_pass(said):
    assert [said(x, 5 / 12, tolerance=0.005) for x in (0.42, 0.41)] == ["Right.", "Not quite."]


def test_a_pair_the_wrong_way_round_is_told_so(said):
    assert "order matters" in said((-1, 1), (1, -1))


def test_a_failing_function_is_reported_and_not_raised(said):
    assert "ZeroDivisionError" in said(lambda n: n / 0, lambda function: function(1) == 1)
