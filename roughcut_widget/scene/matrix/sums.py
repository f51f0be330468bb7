"""The sums that tie the numbers in the cells to the sentence."""

from __future__ import annotations

import math

import numpy as np

from ...model.arrays import Floats
from ...model.state import State
from ...solvers.classics.tableau import shows_regrets
from ..figures import added, equation, exact_decimals, figure, subtracted
from ..lettering import distinct
from ..moves import Moves
from ..scene import Scene
from .caption import Statement
from .tableau import Tableau, cells_of, tidied

_MOST_TERMS = 9
#: By whether the run maximises, and whether the row's new cell is the better one.
VERBS = {(True, True): "gain", (True, False): "lose", (False, True): "save", (False, False): "pay"}


def exchange(scene: Scene, moves: Moves, old: Floats, new: Floats, lead: str) -> list[Statement]:
    """What each row gains by going from its ``old`` cell to its ``new`` one, and their sum."""
    if not len(moves.rows):
        return []
    maximize, is_made = scene.history.maximize, moves.fate == "made"
    gains = tidied((new - old) * (1 if maximize else -1), abs(old) + abs(new))
    net = float(tidied(gains.sum(), abs(gains).max()))

    def does(gain: float, *, they: bool = False) -> str:
        verb = VERBS[maximize, gain >= 0]
        return f"would {verb}" if not is_made else verb if they else f"{verb}s"

    sums = [
        f"{does(gain)} {_whole(subtracted(max(ends), min(ends), abs(gain)))}"
        f"{_more(maximize, gain)}."
        for *ends, gain in zip(old.tolist(), new.tolist(), gains.tolist(), strict=True)
    ]
    terms = sorted((gains if net >= 0 else -gains).tolist(), reverse=True)
    # A sum that carries gets one more digit, so that its terms read as they did just before.
    digits = 3 + (
        f"{abs(net):e}".partition("e")[2] != f"{terms[0]:e}".partition("e")[2]
        and abs(net) > terms[0]
    )
    outcome = f"{does(net, they=True)} %s{_more(maximize, net)}."
    long, short = (
        [f"Together they {outcome % amount}"] * (len(gains) > 1)
        for amount in (_whole(added(terms, abs(net), digits)), figure(abs(net)))
    )
    names = [scene.row_title(row) for row in moves.rows.tolist()]
    if scene.state.names is None:
        names = [name.capitalize() for name in names]
    wordings = [
        [f"{name} {text}" for name, text in zip(distinct(names, most), sums, strict=True)] + ending
        for most, ending in ((20, long), (20, short), (20, []), (9, short), (6, []), (3, []))
        if len(sums) <= 3
    ]
    wordings += [long, short] if len(terms) <= _MOST_TERMS else [short]
    colour = "muted" if moves.fate == "declined" else "accent"
    return [Statement([[lead] * bool(lead) + words for words in wordings if words], colour)]


def total(scene: Scene, tableau: Tableau) -> Statement:
    """What the rings add up to, and how that makes the total."""
    state, assignment = tableau.state, tableau.state.assignment
    rows = np.flatnonzero(assignment >= 0)
    if not len(rows):
        return Statement([["No row has a column yet."]], "muted")
    if len(rows) < len(assignment) and (scene.has_zeros or scene.has_prices):
        words = f"Rows placed: {len(rows):,} of {len(assignment):,}, so there is no total yet."
        return Statement([[words]], "muted")
    # Zeros would add up to nothing, so the rings are read off the original matrix.
    is_of_zeros = scene.has_zeros and tableau.basis is not None
    shown = cells_of(None if is_of_zeros else tableau.basis, state, rows, assignment[rows])
    scale = abs(state.problem.values[rows, assignment[rows]]).max()
    rings, whole = tidied(np.array([math.fsum(shown), state.objective]), scale).tolist()
    gap = float(tidied(np.array(whole - rings), scale))
    name = "total" if len(rows) == len(assignment) else "total so far"
    name = f"Answer: {name}" if scene.is_answer else name.capitalize()
    can_list = 1 < len(rows) <= _MOST_TERMS and exact_decimals(shown.tolist()) is not None
    terms = added(shown.tolist(), rings).partition(" =")[0] if can_list and shown.any() else ""
    if gap:
        (inside, rest), equals, result = equation([rings, gap], whole, digits=4)
        more = "plus" if gap > 0 else "less"
        rest = f"{more} {rest.removeprefix('−')} {_reason(scene, tableau, gap)}."
        opening = f"{name} {result} {equals} {inside} in the rings"
        wordings = [[f"{opening} ({terms})", rest]] * bool(terms) + [[opening, rest]]
    else:
        opening = f"{name} {figure(whole, 4)} ="
        source = " in the original matrix" * is_of_zeros
        marks = "boxes" if scene.has_zeros else "rings"
        summed = f"the sum of the {len(rows):,} {marks}" if len(rows) > 1 else "the marked cell"
        ways = [f"{terms}, the {marks}"] * bool(terms) + [summed]
        wordings = [[f"{opening} {way}{source}."] for way in ways]
    if not scene.is_answer:
        return Statement(wordings)
    if scene.optimum is not None and tidied(np.array(scene.optimum - whole), scale * len(rows)):
        wordings = [
            [*words, f"The best is {figure(scene.optimum, 4)}."] for words in wordings
        ] + wordings
    return Statement(wordings, "answer" if state.feasible else "warning", bold=True)


def _reason(scene: Scene, tableau: Tableau, gap: float) -> str:
    """Why the rings' values are not the original ones."""
    if tableau.basis is not None and tableau.basis._working is not None:
        return "changed by the solver"
    if scene.has_prices:
        return (
            "in their old prices"
            if tableau.other is not None and tableau.is_before
            else "in their prices"
        )
    if tableau.state.row_offsets.any():
        return "in their u and v"
    return f"{'dropped' if gap > 0 else 'added'} earlier"


def bid(scene: Scene, tableau: Tableau) -> list[Statement]:
    """How a bidder's two best cells set the rise in price."""
    pencil, amount = tableau.state.pencil, tableau.state.amount
    if pencil is None or len(pencil.cells) != 2 or pencil.epsilon is None or amount is None:
        return []
    values = cells_of(tableau.basis, tableau.state, *zip(*pencil.cells, strict=True))
    lead = float(tidied(np.array(np.ptp(values)), abs(values).max()))
    first = _whole(subtracted(values.max(), values.min(), lead))
    second = _whole(added([lead, pencil.epsilon], amount))
    wordings = [
        [f"Best less next best: {first}.", f"Plus the least raise, ε: {second}."],
        [f"Lead {first}.", f"Plus ε: {second}."],
    ]
    return [Statement(wordings, "accent")]


def bound(state: State) -> list[Statement]:
    """How the margins of a tableau of zeros add up to its bound."""
    if state.bound is None:
        return []
    parts = [math.fsum(state.row_offsets), math.fsum(state.offsets)]
    *parts, limit = tidied(np.array([*parts, state.bound]), max(map(abs, parts))).tolist()
    sum_, beyond = added(parts, limit, 4), "higher" if state.maximize else "lower"
    wordings = [
        [f"{name}: {_whole(sum_)}.", f"No total can be {beyond}."]
        for name in ("Taken off rows (u) and columns (v)", "All u + all v")[shows_regrets(state) :]
    ] + [[f"Bound {sum_}."]]
    statements = [Statement(wordings, "line")]
    if shows_regrets(state):
        statements.append(
            Statement([["Each cell is a regret: its u + v − its value."], []], "muted")
        )
    if state.pencil and state.pencil.action == "adjust" and state.pencil.amount is not None:
        words = f"The smallest value under no line was {figure(state.pencil.amount)}."
        statements.insert(0, Statement([[words], []], "warning"))
    return statements


def price_bound(state: State) -> list[Statement]:
    """An auction's bound: the prices, and each row's best cell at those prices."""
    if state.bound is None:
        return []
    opening, prices = f"Bound {figure(state.bound, 4)}", math.fsum(state.offsets)
    wordings = [[f"{opening}: no total can be {'higher' if state.maximize else 'lower'}."], []]
    if len(state.problem) <= _MOST_TERMS:
        everyone = np.arange(len(state.problem))
        cells = state.working_block(everyone, everyone)
        bests = (cells.max(axis=1) if state.maximize else cells.min(axis=1)).tolist()
        best = math.fsum(bests)
        # The bound is the tightest so far, which may be that of an earlier bid.
        if math.isclose(best + prices, state.bound):
            (best_, paid), equals, _ = equation([best, abs(prices)], state.bound, minus=prices < 0)
            more = "plus" if state.maximize else "less"
            terms = [added(bests, best).partition(" =")[0]] * (exact_decimals(bests) is not None)
            wordings[:0] = [
                [f"{opening} {equals} {way}, each row's best cell, {more} {paid} in prices."]
                for way in (*terms, best_)
            ]
    return [Statement(wordings, "line")]


def _whole(sum_: str) -> str:
    """A short sum that no line break cuts."""
    return sum_.replace(" ", "\N{NO-BREAK SPACE}") if len(sum_) < 28 else sum_


def _more(maximize: bool, gain: float) -> str:
    return " more" if gain < 0 and not maximize else ""
