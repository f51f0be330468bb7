"""``roughcut export``."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError
from .options import add_reading, add_solving, load, read, solver_options
from .reports import printable, tell_notes

if TYPE_CHECKING:
    from ..model.problem import Problem
    from ..model.state import State

PURPOSE = "write a run as one web page that works offline, or as a worked solution"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser)
    add = parser.add_argument
    add(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="PAGE",
        help="such as run.html; a .tex or .md file gets a worked solution",
    )
    add("--worked", action="store_true", help="write a .html file as a worked solution, to print")
    add(
        "--method",
        choices=("roughcut", "hungarian", "auction"),
        default="roughcut",
        help="hungarian is by covering lines (default: roughcut)",
    )
    add_solving(parser)


def run(arguments: argparse.Namespace) -> int:
    from ..inputs.sources import collected_notes

    problem, known = load(read(arguments), arguments)
    output: Path = arguments.output
    if output.is_dir():
        raise InputError(f"{output} is a folder. Name a file, as in -o run.html.")
    if not output.parent.is_dir():
        raise InputError(f"There is no folder {output.parent} to write in. Make it first.")
    if output.exists() and output.samefile(os.path.expanduser(arguments.file)):
        raise InputError(f"{output} is the table itself. Name another file, as in -o run.html.")

    try:
        with collected_notes(known) as notes:
            _write(_states(problem, arguments), output, arguments.worked)
    except OSError as error:
        raise InputError(f"{output} can't be written: {error.strerror or error}.") from None
    tell_notes(notes)
    print(printable(f"Wrote {output}"))
    return 0


def _states(problem: Problem, arguments: argparse.Namespace) -> Iterator[State]:
    from ..solvers.classics.auction import auction
    from ..solvers.classics.hungarian import hungarian
    from ..solvers.steps import steps

    options = solver_options(arguments)
    if arguments.method == "hungarian":
        return hungarian(problem, maximize=options["maximize"], form="lines")
    if arguments.method == "auction":
        return auction(problem, maximize=options["maximize"])
    return steps(problem, **options)


def _write(states: Iterator[State], output: Path, worked: bool) -> None:
    from ..export.page import page_bytes
    from ..export.presentation import Presentation
    from ..export.worked.solution import worked_solution
    from ..model.writing import write_file
    from ..playback.history import History

    if worked or output.suffix.lower() in (".tex", ".md"):
        worked_solution(states, output)
    else:
        write_file(output, page_bytes(Presentation.of(History(states))))
