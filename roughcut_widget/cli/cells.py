"""``roughcut cells``."""

from __future__ import annotations

import argparse

from .options import add_output, add_reading, read
from .reports import cells_report, print_report

PURPOSE = "group machines (rows) and parts (columns) into cells"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser)
    parser.add_argument(
        "--residual", action="store_true", help="allow a cell of machines alone, or parts alone"
    )
    parser.add_argument("--seed", type=int, default=0, help="for the search (default: 0)")
    add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    from ..cells.forming import form_cells
    from ..cells.shops import as_shop
    from ..inputs.sources import collected_notes

    reading = read(arguments)
    with collected_notes(reading.notes) as notes:
        cells = form_cells(
            as_shop(reading.frame, arguments.drop),
            residual=arguments.residual,
            seed=arguments.seed,
            progress=arguments.progress,
        )
    return print_report(cells_report(cells), notes, arguments)
