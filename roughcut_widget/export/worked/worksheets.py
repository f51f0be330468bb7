"""A sheet for each student of a class, and a key for the teacher."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from ...model.state import State
from ...model.writing import write_file
from ...scene.explanation.sums import figure
from ...teaching.class_list import Student
from ...teaching.homework import Homework
from .document import Document, Entry, Section
from .formats import rendered
from .solution import solution_of
from .tableaux import tableau_of

_SPARE_GRIDS = 2


def write_worksheets(
    students: Iterable[Student], homework: Homework, kind: str, folder: Path
) -> None:
    """Write ``sheets/`` and ``all-sheets`` to hand out, and ``key`` and ``solutions/`` to keep."""
    for inner in ("sheets", "solutions"):
        (folder / inner).mkdir(parents=True, exist_ok=True)
    sheets, key = [], [["Student", "File", "Total", "Assignment"]]
    for student in students:
        run, name = homework.run_for(student.identity), f"{student.file_stem}.{kind}"
        sheets.append(_sheet(student, homework, run[0]))
        solution = solution_of(run)._replace(title=f"Solution for {student.label}")
        write_file(folder / "sheets" / name, rendered(kind, sheets[-1]))
        write_file(folder / "solutions" / name, rendered(kind, solution))
        key.append([student.label, name, figure(run[-1].objective), _assignment(run[-1])])
    write_file(folder / f"all-sheets.{kind}", rendered(kind, *sheets))
    about = [homework.difficulty, "Each student's steps are in the folder solutions."]
    write_file(folder / f"key.{kind}", rendered(kind, Document("Key", about, listing=key)))


def _sheet(student: Student, homework: Homework, start: State) -> Document:
    problem = tableau_of(start)
    empty = [[Entry("")] * homework.size] * homework.size
    return Document(
        f"Worksheet for {student.label}",
        sections=[Section(homework.title, homework.task, problem, homework.parts)],
        blanks=[problem._replace(entries=empty)] * (homework.tableaux + _SPARE_GRIDS),
    )


def _assignment(last: State) -> str:
    problem = last.problem
    pairs = enumerate(last.assignment.tolist())
    return ", ".join(f"{problem.row_name(row)}{problem.column_name(at)}" for row, at in pairs)
