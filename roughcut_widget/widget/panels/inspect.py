"""The panel that says why: why this pair, why the run stopped, and how far it is from the best."""

from __future__ import annotations

import math
from typing import Any

from ...assets import script, stylesheet
from ...model.errors import InputError
from ...model.state import State, Stop
from ...playback.breakpoints import AtLine, Breakpoint
from ...playback.history import Step
from ...playback.lines import loop_around
from ...scene.explanation.arithmetic import differences
from ...scene.explanation.missed import missed_by
from ...scene.explanation.step import explanation_of
from ...scene.explanation.sums import figure, signed
from ...solvers.rough_cut.moves import Pair, exchange_gain, top_pairs
from .faults import FaultFinder
from .owner import Owner

#: Ranking reads the whole matrix, so beyond this many rows it waits to be asked for.
EAGER_RANKING_ROWS = 500

_RANKED = 5
_CLASSICS = ("Hungarian", "Auction")


class InspectPanel(FaultFinder):
    """A step's explanation, the best pairs, any pair's gain, and what the stop missed."""

    _esm = script("panels/inspect.js")
    _css = stylesheet("panels/picking.css", "panels/explanation.css", "panels/inspect.css")

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._slots: list[int | None] = [None, None]
        self._looks_ahead = False
        self._ranking: tuple[State, list[Pair]] | None = None
        self._missed: tuple[State, dict[str, Any]] | None = None
        self._view = owner.matrix_view
        self._usual_values = "working"
        self._view.observe(self._values_changed, "values")

    def content(self) -> dict[str, Any]:
        session, state = self.session, self.session.state
        failed = session.notice is not None and session.notice.kind == "error"
        exchanges = _goes_by_exchanges(state)
        return explanation_of(session.history, session.position, failed=failed) | {
            "breaks": [at.line for at in self._line_breaks() if at.is_in(state)],
            "over": "loop" if loop_around(state) else "call" * bool(getattr(state, "callers", ())),
            "faults": self.faults(),
            "ranking": self._ranked() if exchanges else None,
            "increments": self._view.values == "increments",
            "trial": self._trial(),
            "canUndo": session.can_undo,
            "missed": self._gap() if session.at_end and _may_have_missed(state) else None,
        }

    def do_break(self, line: int) -> None:
        """Set a breakpoint on a line of the listing, or remove the one that is there."""
        at = AtLine.of(self.session.state.method or self.session.history[0].method, line)
        if known := self._line_breaks().get(at):
            known.remove()
        else:
            self.session.breakpoints.add(at.label, at)

    def do_over(self) -> None:
        self.owner.pause()
        self.session.step_over()

    def do_pick(self, slots: list[int | None]) -> None:
        """Select rows from the two menus, either of which may be empty."""
        self.owner.selected = [row for row in slots if row is not None]
        self._slots = list(slots)

    def do_select(self, rows: list[int]) -> None:
        self.owner.selected = rows

    def do_look(self, ahead: bool) -> None:
        self._looks_ahead = ahead

    def do_rank(self) -> None:
        base = self._choice_base() or self._standing()
        self._ranking = base, top_pairs(base, _RANKED)

    def do_increments(self, on: bool) -> None:
        self._view.values = "increments" if on else self._usual_values

    def do_force(self) -> None:
        if reason := self._why_not_force():
            raise InputError(reason)
        self.session.force(*self.owner.selected)

    def do_optimum(self) -> None:
        self.owner.find_optimum()

    def do_finish(self) -> None:
        self.session.finish()
        self.owner.run()

    def _values_changed(self, change: dict[str, Any]) -> None:
        with self.owner.lock:
            if change["new"] == "increments":
                self._usual_values = change["old"]
            self.data = self.data | {"increments": change["new"] == "increments"}

    def _line_breaks(self) -> dict[AtLine, Breakpoint]:
        items = self.session.breakpoints
        return {item.condition: item for item in items if isinstance(item.condition, AtLine)}

    def _standing(self) -> State:
        """The state that an exchange would follow: a pending subtraction is made first."""
        wholes, step = self.session.history.wholes, round(self.session.time)
        state = wholes[step] if step < len(wholes) else self.session.state
        assert isinstance(state, State)
        return state

    def _has_chosen(self) -> bool:
        state = self.session.state
        return isinstance(state, State) and state.differences is not None and self.session.time > 0

    def _choice_base(self) -> State | None:
        """The state from which this step's pair was chosen, if that is the choice on show."""
        if not self._has_chosen() or (self._looks_ahead and self._has_exchanged()):
            return None
        before = self.session.history.wholes[math.ceil(self.session.time) - 1]
        assert isinstance(before, State)
        return before

    def _has_exchanged(self) -> bool:
        return self._has_chosen() and self.session.state.phase not in ("select", "stop")

    def _ranked(self) -> dict[str, Any]:
        state, chosen_from = self.session.state, self._choice_base()
        assert isinstance(state, State)
        base = chosen_from or self._standing()
        is_known = self._ranking is not None and self._ranking[0] is base
        if not is_known and len(base.problem) <= EAGER_RANKING_ROWS:
            self.do_rank()
        pairs = None
        if self._ranking is not None and self._ranking[0] is base:
            verdict = "turned down" if state.stop else "yours" if state.forced else "chosen"
            picked = sorted(state.pair) if chosen_from and state.pair else None
            pairs = [
                {
                    "rows": list(pair),
                    "names": ", ".join(map(state.problem.row_name, pair)),
                    "differences": ", ".join(map(signed, gains)),
                    "increment": signed(increment),
                    "verdict": verdict if list(pair) == picked else "",
                    "selected": set(pair) == set(self.owner.selected),
                }
                for pair, gains, increment in self._ranking[1]
            ]
        return {"ahead": chosen_from is None, "both": self._has_exchanged(), "pairs": pairs}

    def _trial(self) -> dict[str, Any]:
        selected, state = self.owner.selected, self.session.state
        if tuple(dict.fromkeys(row for row in self._slots if row is not None)) != selected:
            self._slots = [*selected, None, None][:2]
        lines, verdict = [], ""
        if isinstance(state, State) and not state.regrouped and not self._why_no_pair():
            base = self._standing()
            d_s, d_t, increment = exchange_gain(base, *selected)
            lines = [list(line) for line in differences(base, selected, (d_s, d_t), increment)]
            verdict = "Exchanging them now would leave the total as it is."
            if increment:
                verb = "raise" if (increment > 0) == base.maximize else "lower"
                verdict = (
                    f"Exchanging them now would {verb} the total by {figure(abs(increment))}: "
                    f"a {'gain' if increment > 0 else 'loss'}."
                )
        return {
            "slots": list(self._slots),
            "lines": lines,
            "verdict": verdict,
            "whyNot": self._why_not_force() or "",
        }

    def _why_not_force(self) -> str | None:
        return self.session.why_not_force() or self._why_no_pair()

    def _why_no_pair(self) -> str | None:
        state, selected = self._standing(), self.owner.selected
        if len(state.problem) == 1:
            return "There is only one row, so there is nothing to exchange."
        if len(selected) > 2:
            return f"{len(selected):,} rows are selected. Choose two to see what they would gain."
        if len(selected) < 2:
            return "Choose two different rows, here or in a view, to see what they would gain."
        assignment = state.assignment
        for row in selected:
            if assignment[row] < 0:
                return f"There is no column to exchange: {state.problem.row_name(row)} has none."
        return None

    def _gap(self) -> dict[str, Any]:
        state, best = self.session.state, self.session.optimum(wait=False)
        assert isinstance(state, State)
        if best is None:
            gap = "On a matrix this large, the exact optimum may take some time to find."
            return {"known": False, "gap": gap, "rotations": [], "rest": "", "canFinish": False}
        if self._missed is None or self._missed[0] is not state:
            self._missed = state, missed_by(state, best)
        missed = self._missed[1]
        can_finish = bool(missed["rotations"]) and self.session.why_not_finish() is None
        return missed | {"known": True, "canFinish": can_finish}


def _goes_by_exchanges(state: Step) -> bool:
    """Whether pairs of rows are worth ranking: not for clusters, nor for an exact method."""
    if not isinstance(state, State) or state.regrouped:
        return False
    # Runs that were saved in version 1 have no pencil.
    is_classic = state.method is not None and state.method.name.startswith(_CLASSICS)
    return state.pencil is None and not is_classic


def _may_have_missed(state: Step) -> bool:
    if not isinstance(state, State) or state.regrouped:
        return False
    return _goes_by_exchanges(state) or state.stop != Stop.OPTIMAL
