"""All the faults found in a run of a user's solver, each with its step."""

from __future__ import annotations

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..debugging.answers import flaw_in
from ..debugging.gains import exchange_in_words, gaining_exchange
from ..debugging.users_code import describe
from ..model.faults import Fault, FaultKind
from ..model.state import State
from .history import History, Step

# What matters most comes first: a change to the input may well be meant.
_GRAVITY: tuple[FaultKind, ...] = ("repeat", "error", "shared", "answer", "gain", "input")

_AT_THE_END: WeakKeyDictionary[History, list[Fault]] = WeakKeyDictionary()


class Finding(NamedTuple):
    """A fault in words that begin with its step, which is an index in ``History.wholes``."""

    step: int
    kind: FaultKind
    text: str


def is_own(state: Step) -> bool:
    """Whether this is a step of a user's own solver."""
    if not isinstance(state, State):
        return False
    return bool(state.variables.function) and state.options is None and not state.regrouped


def findings(history: History) -> list[Finding]:
    """Those of the steps computed so far, in order."""
    last = len(history.wholes) - 1
    found = [finding for step in history.faulty for finding in findings_at(history, step)]
    if is_own(history.wholes[last]) and (history.done or history.error is not None):
        found += [_finding(last, fault) for fault in _at_the_end(history)]
    return found


def findings_at(history: History, step: int) -> list[Finding]:
    state = history.wholes[step] if step < len(history.wholes) else None
    return [_finding(step, fault) for fault in state.faults] if isinstance(state, State) else []


def gravest(history: History, position: int) -> Finding | None:
    """The one to show above the views: this step's, or at the end the whole run's."""
    is_over = history.done and position == len(history) - 1
    found = (
        findings(history) if is_over else findings_at(history, math.ceil(history.time(position)))
    )
    return min(found, key=lambda finding: _GRAVITY.index(finding.kind), default=None)


def _finding(step: int, fault: Fault) -> Finding:
    when = f"Step {step:,} repeats step {step - fault.back:,}." if fault.back else f"Step {step:,}:"
    return Finding(step, fault.kind, f"{when} {fault.text}")


def _at_the_end(history: History) -> list[Fault]:
    if history not in _AT_THE_END:
        late = history.epilogue.faults if history.epilogue is not None else ()
        _AT_THE_END[history] = [*late, *_verdict(history)]
    return _AT_THE_END[history]


def _verdict(history: History) -> list[Fault]:
    last = history.wholes[-1]
    assert isinstance(last, State)
    if history.error is not None:
        return [Fault("error", describe(history.error))]
    known = (finding.kind for step in history.faulty for finding in findings_at(history, step))
    if "answer" in known:
        return []
    where = _place(history.epilogue or last)
    if flaw := flaw_in(last.assignment, last.problem):
        return [Fault("answer", f"The answer {flaw[0]}.{where}")]
    if exchange := gaining_exchange(last):
        return [Fault("gain", f"The solver stops, but {exchange_in_words(last, exchange)}.{where}")]
    return []


def _place(state: State) -> str:
    method, line = state.method, state.line
    if method is None or line is None or not method.numbers:
        return ""
    source = method.pseudocode[line].strip()
    return f" In {state.variables.function}, line {method.numbers[line]}: {source}"
