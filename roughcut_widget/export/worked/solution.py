"""Every step of a run, as a tableau with its reason."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import islice

from ...cells.state import Cells
from ...model.errors import InputError
from ...model.state import State
from ...model.wording import counted
from ...model.writing import PathLike, checked_target, write_file
from ...playback.history import History, Step
from ...scene.explanation.arithmetic import working_of
from ...scene.explanation.sums import Line, figure
from ...solvers.classics.tableau import is_by_lines
from ...solvers.rough_cut.moves import top_pairs
from .document import Document, Section
from .formats import FORMATS, rendered
from .tableaux import FORBIDDEN, answer_of, tableau_of

MOST_ROWS = 20
MOST_STEPS = 500

_MOST_PAIRS = 15
_INSTEAD = "export the run as a web page, which plays at any size"
_HEADINGS = {
    "start": "The problem",
    "dummies": "Add dummies",
    "forbid": "Penalise the forbidden cells",
    "regrets": "Turn the values into regrets",
    "reduce_rows": "Reduce the rows",
    "reduce_columns": "Reduce the columns",
    "pick": "Box independent zeros",
    "tick_rows": "Tick rows",
    "tick_columns": "Tick columns",
    "cover": "Cover the zeros",
    "smallest": "Find the smallest uncovered value",
    "blocked": "The search is blocked",
    "path": "Find the path",
    "augment": "Apply the path",
    "reopen": "Start a finer round",
    "optimal": "The optimum",
    "converged": "Stop",
}


def worked_solution(states: Iterable[Step], path: PathLike) -> None:
    """Write every step of a run as a tableau, with its reason and its arithmetic.

    Parameters
    ----------
    states
        A run of any method, such as ``hungarian(matrix, form="lines")``, ``steps(matrix)`` or a
        widget's ``history``. It may have up to 20 rows and 20 columns, and up to 500 steps.
    path
        Its suffix picks the format: ``.html``, which prints well, ``.tex`` or ``.md``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from roughcut_widget import hungarian
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "solution.md")
    ...     worked_solution(hungarian([[4, 1], [3, 5]], maximize=False, form="lines"), path)
    ...     print(path.read_text(encoding="utf-8").splitlines()[0])
    # Hungarian method, by covering lines: a worked solution
    """
    target = checked_target(path)
    kind = target.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"{target.name} names no format. End it in .html, .tex or .md.")
    write_file(target, rendered(kind, solution_of(states)))


def solution_of(states: Iterable[Step]) -> Document:
    run = list(islice(_checked(states), MOST_STEPS + 2))
    if not run:
        raise InputError("There are no states. A generator runs only once, so make it again.")
    if len(run) > MOST_STEPS + 1:
        raise InputError(
            f"The run has more than {MOST_STEPS} steps, which is the limit for a worked solution. "
            f"Use a smaller matrix, or {_INSTEAD}."
        )
    first, last = run[0], run[-1]
    history = History(run, phases=any(map(_is_phase, run)))
    sections = [_section(history, at) for at in range(history.reach(3 * len(run)) + 1)]
    if isinstance(last, State) and last.stop is not None and not last.regrouped:
        sections.append(_answer(last))
    title = (
        "A worked solution" if first.method is None else f"{first.method.name}: a worked solution"
    )
    return Document(title, _how_to_read(first, last), sections)


def check_size(step: Step) -> None:
    rows, columns = step.table.shape if isinstance(step, Cells) else step.problem.shape
    if max(rows, columns) > MOST_ROWS:
        raise InputError(
            f"The matrix is {rows:,} × {columns:,}, and a worked solution has room for "
            f"{MOST_ROWS} each way. Use a smaller matrix, or {_INSTEAD}."
        )


def _pairing(state: State) -> list[Line]:
    """Each row that is no dummy, with its column and that cell's value."""
    problem, lines = state.problem, []
    for row, column in enumerate(state.assignment.tolist()):
        if row in problem.dummy_rows:
            continue
        outcome = "left out"
        if column >= 0 and column not in problem.dummy_columns:
            is_forbidden = problem.forbidden is not None and problem.forbidden[row, column]
            value = "forbidden" if is_forbidden else figure(problem.values[row, column])
            outcome = f"column {problem.column_name(column)} ({value})"
        lines.append((problem.row_name(row), outcome))
    return lines


def _checked(states: Iterable[Step]) -> Iterator[Step]:
    """The states, refusing a large matrix at the first, before any work is done on it."""
    for state in states if isinstance(states, Iterable) else [states]:
        if not isinstance(state, State | Cells):
            raise InputError(
                f"A worked solution is made of states, not of {type(state).__name__}. Pass a run, "
                'such as hungarian(matrix, form="lines"), steps(matrix) or a widget\'s history.'
            )
        check_size(state)
        yield state


def _is_phase(step: Step) -> bool:
    return isinstance(step, State) and step.options is not None and step.phase == "select"


def _section(history: History, at: int) -> Section:
    step, whole = history[at], math.ceil(history.time(at))
    before = history.wholes[whole - 1] if whole else None
    sums, caption = working_of(before, step, whole=not history.phases, most=MOST_ROWS)
    action: str = step.phase
    if isinstance(step, State) and step.pencil is not None:
        action = step.pencil.action
    elif isinstance(step, State) and isinstance(before, State) and step.options and step.pair:
        if step.phase == "subtract" and not history.phases:
            action = "exchange"
        if action in ("exchange", "select", "stop") and not step.forced:
            sums = [_increments(before), *sums]
    heading = _HEADINGS.get(action, action.capitalize())
    caption = caption.replace("ringed", "boxed")
    return Section(f"Step {at}. {heading}", step.message, tableau_of(step), sums, caption)


def _increments(state: State) -> Line:
    """Why this pair was chosen."""
    size, name = len(state.problem), state.problem.row_name
    few = size * (size - 1) // 2 <= _MOST_PAIRS
    pairs = top_pairs(state, _MOST_PAIRS if few else 3)
    ranking = "; ".join(f"{' and '.join(map(name, p.pair))}: {figure(p.increment)}" for p in pairs)
    return "All the increments" if few else "The best increments", ranking


def _answer(last: State) -> Section:
    text = f"The boxes, on the original table. Their total is {figure(last.objective)}."
    if not last.feasible:
        text = "The boxes, on the original table. Not all of them avoid the forbidden cells."
    return Section("The answer", text, answer_of(last), _pairing(last))


def _how_to_read(first: Step, last: Step) -> list[str]:
    blocks = "A tableau that shows groups is sorted by group, and marks the cells within one."
    if isinstance(first, Cells):
        return [blocks]
    problem = first.problem
    rows = len(problem) - len(problem.dummy_rows)
    columns = len(problem) - len(problem.dummy_columns)
    aim = (
        f"The table has {counted(rows, 'row')} and {counted(columns, 'column')}, and the aim is "
        f"the {'largest' if first.maximize else 'smallest'} total. Each tableau is as it stands "
        "after its step. A box is a row's choice so far, and a bold cell is one that the step "
        "turns on."
    )
    if problem.names is None or problem.column_names is None:
        aim += " Rows and columns count from 0."
    if problem.forbidden is not None:
        aim += f" {FORBIDDEN} marks a forbidden cell."
    if isinstance(last, State) and last.regrouped:
        return [aim, blocks]
    if first.pencil is None:
        return [aim]
    if first.pencil.epsilon is not None:
        return [aim, f"Each cell is the original {'less' if first.maximize else 'plus'} its price."]
    rule = (
        "u plus v, less the original"
        if is_by_lines(first) and first.maximize
        else "the original less u and v"
    )
    return [
        aim,
        f"In the margins are the ticks and the duals: u for each row and v for each column. Each "
        f"cell is {rule}. Small numbers count off the cells of a path.",
    ]
