"""``roughcut solve``."""

from __future__ import annotations

import argparse

from .options import add_output, add_reading, add_solving, load, read, solver_options
from .reports import print_report, solve_report

PURPOSE = "pair each row of a matrix with a column"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser)
    add_solving(parser)
    add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    from ..inputs.sources import collected_notes
    from ..solvers.steps import solve

    problem, notes = load(read(arguments), arguments)
    with collected_notes() as more:
        last = solve(problem, progress=arguments.progress, **solver_options(arguments))
    return print_report(solve_report(last), [*notes, *more], arguments)
