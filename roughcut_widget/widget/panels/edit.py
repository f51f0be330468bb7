"""The panel that asks what if: another cell, another object, another matrix or another setting."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...assets import script, stylesheet
from ...examples import random_matrix
from ...inputs.sources import collected_notes
from ...model.errors import InputError
from ...model.problem import Problem
from ...model.state import State
from ...model.wording import counted
from ...playback.editing import Draft, Part, has_objects, own_shape
from ...playback.pasting import read_block, read_cell, read_matrix
from ...playback.recipe import Recipe
from ...playback.session import NO_RESTART
from ...scene.drawing import Hit
from .owner import Owner
from .picking import PickingPanel, whole_number

#: A slip of the finger must not ask for gigabytes.
MOST_RANDOM_ROWS = 2_000

#: Whether the first row, and the first column, of a pasted matrix hold names.
_NAMES = {
    "auto": (None, None),
    "none": (False, False),
    "row": (True, False),
    "column": (False, True),
    "both": (True, True),
}


class EditPanel(PickingPanel):
    """Each edit starts the run again, and can be undone."""

    _esm = script("panels/edit.js")
    _css = stylesheet("panels/picking.css", "panels/edit.css")

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._cell, self._clicks = (0, 0), 0
        #: What the last edit did, for as long as its run is on show.
        self._said: tuple[Recipe | None, str] = None, ""
        self._view = owner.matrix_view
        self._view.on_click(self._clicked)
        owner.observe(lambda _: self._outline(), ["open_panels", "panels"])

    def content(self) -> dict[str, Any]:
        recipe, history = self.session.current.recipe, self.session.history
        always = {
            "maximize": history.maximize,
            "canUndo": self.session.can_undo,
            "clicks": self._clicks,
        }
        if recipe is None:
            return always | {"off": NO_RESTART}
        problem, first = recipe.problem, history[0]
        subtraction = recipe.options.get("subtraction", "")
        if isinstance(first, State) and first.options is not None:
            subtraction = f"{first.options.subtraction:.12g}"
        return always | {
            "off": "",
            "shape": list(own_shape(problem)),
            "objects": has_objects(problem),
            "cell": list(self._cell),
            "value": self._text_of(problem, *self._cell),
            "subtraction": str(subtraction),
            "whyNotAim": self._why_not("maximize"),
            "whyNotSubtraction": self._why_not("subtraction"),
            "said": self._said[1] if self._said[0] is recipe else "",
        }

    def refresh(self) -> None:
        if (recipe := self.session.current.recipe) is not None:
            rows, columns = own_shape(recipe.problem)
            self._cell = min(self._cell[0], rows - 1), min(self._cell[1], columns - 1)
        self._outline()
        super().refresh()

    def do_pick(self, row: int, column: int) -> None:
        rows, columns = own_shape(self._problem)
        if not (0 <= row < rows and 0 <= column < columns):
            raise InputError(
                "That cell is a dummy's, which only pads the matrix to a square. "
                f"Add a {'row' if row >= rows else 'column'} to take the dummy's place."
            )
        self._cell = row, column

    def do_set(self, text: str, mirror: bool = False) -> None:
        """Give the picked cell a value, and perhaps the cell across the diagonal too."""
        problem, (row, column) = self._problem, self._cell
        typed = read_cell(text, maximize=self._maximize)
        old = Draft.of(problem)
        draft = old.with_block(row, column, typed.draft.values)
        place = self._place()
        if mirror and has_objects(problem) and row != column:
            draft = draft.with_block(column, row, typed.draft.values)
            place += ", like its mirror cell,"
        value = typed.draft.values.item()
        now = "forbidden" if np.isinf(value) else f"{value:.12g}"
        self._restart(draft, f"The cell in {place} is now {now}.", typed.notes)

    def do_forbid(self, mirror: bool = False) -> None:
        self.do_set("-inf" if self._maximize else "inf", mirror)

    def do_paste(self, text: str) -> None:
        old = Draft.of(self._problem)
        block, notes = read_block(text, maximize=self._maximize)
        draft = old.with_block(*self._cell, block.values)
        self._restart(draft, f"Pasted {_size(block)} cells, from {self._place()}.", notes)

    def do_replace(self, text: str, names: str = "auto") -> None:
        header, index = _NAMES[names]
        draft, notes = read_matrix(text, maximize=self._maximize, header=header, index=index)
        self._restart(draft, f"Pasted a {_size(draft)} matrix.", notes)

    def do_add(self, part: Part = "object", name: str = "") -> None:
        draft = Draft.of(self._problem).with_new(part, name.strip())
        what = {"object": "a row and a column", "row": "a row", "column": "a column"}[part]
        self._restart(draft, f"Added {what} of zeros. Type or paste the values.")
        rows, columns = draft.values.shape
        self._cell = (0, columns - 1) if part == "column" else (rows - 1, 0)

    def do_remove(self, index: int, part: Part = "object") -> None:
        problem = self._problem
        draft = Draft.of(problem).without(part, index)
        name = f"column {problem.column_name(index)}"
        self._restart(draft, f"Removed {name if part == 'column' else problem.row_name(index)}.")

    def do_random(self, size: object, seed: object = 0) -> None:
        rows, word = whole_number("The size", size, 1, MOST_RANDOM_ROWS), str(seed).strip()
        if not word:
            raise InputError("The seed is empty. Give a whole number or a word.")
        seed = int(word) if word.isdecimal() and len(word) < 20 else word
        self._restart(
            Draft(random_matrix(rows, seed=seed).astype(np.float64)),
            f"This is examples.random_matrix({rows}, seed={seed!r}).",
        )

    def do_aim(self, maximize: bool) -> None:
        problem = self._problem
        if reason := self._why_not("maximize"):
            raise InputError(reason)
        if maximize != self._maximize:
            # A penalty in one direction would be a prize in the other.
            turned = None
            if problem.forbidden is not None:
                turned = Draft.of(problem).problem(maximize=maximize)
            self.session.edit(turned, maximize=maximize)
            self._say(f"The run now {'maximises' if maximize else 'minimises'} the total.")

    def do_subtraction(self, text: str) -> None:
        if reason := self._why_not("subtraction"):
            raise InputError(reason)
        try:
            value = float(read_cell(text, maximize=True).draft.values.item())
        except InputError:
            value = np.nan
        if not 0 <= value <= 2:
            raise InputError(f"The subtraction is {text[:40]!r}. Give a number from 0 to 2.")
        self.session.edit(subtraction=value)
        self._say(f"The subtraction is now {value:.12g} times the larger difference.")

    @property
    def _problem(self) -> Problem:
        if (recipe := self.session.current.recipe) is None:
            raise InputError(NO_RESTART)
        return recipe.problem

    @property
    def _maximize(self) -> bool:
        return self.session.history.maximize

    @property
    def _is_live(self) -> bool:
        owner = self.owner
        is_open = "edit" in owner.open_panels and "edit" in owner.panels
        return is_open and self.session.current.recipe is not None

    def _why_not(self, option: str) -> str:
        if (recipe := self.session.current.recipe) is None:
            return NO_RESTART
        return "" if recipe.accepts(option) else f"This solver has no {option}= option."

    def _restart(self, draft: Draft, said: str, notes: Iterable[str] = ()) -> None:
        with collected_notes(notes) as all_notes:
            problem = draft.problem(maximize=self._maximize)
        self.session.edit(problem)
        for dummies, side in ((problem.dummy_rows, "row"), (problem.dummy_columns, "column")):
            if dummies:
                all_notes.append(f"It is padded with {counted(len(dummies), f'dummy {side}')}.")
        self._say(" ".join([said, *all_notes]))

    def _say(self, text: str) -> None:
        self._said = self.session.current.recipe, text

    def _place(self) -> str:
        problem, (row, column) = self._problem, self._cell
        name = problem.row_name(row)
        name = name if name == f"row {row}" else f"row {name}"
        return f"{name}, column {problem.column_name(column)}"

    def _text_of(self, problem: Problem, row: int, column: int) -> str:
        if problem.forbidden is not None and problem.forbidden[row, column]:
            return "-inf" if self._maximize else "inf"
        # All its digits, so that Enter on an untouched value can't break a tie.
        return repr(problem.values.item(row, column) + 0.0).removesuffix(".0")

    def _outline(self) -> None:
        self._view.cell = self._cell if self._is_live else None

    def _clicked(self, hit: Hit) -> None:
        # Among the increments, a cell stands for two rows and has no column.
        if self._is_live and hit.row is not None and hit.column is not None:
            self._clicks += 1
            self.act("pick", row=hit.row, column=hit.column)


def _size(draft: Draft) -> str:
    return f"{draft.values.shape[0]:,} × {draft.values.shape[1]:,}"
