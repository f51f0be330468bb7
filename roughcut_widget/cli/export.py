"""``roughcut export``."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from ..model.errors import InputError
from .options import add_reading, add_solving, load, read, solver_options
from .reports import printable, tell_notes

PURPOSE = "write a run as one web page that works offline"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="PAGE", help="such as run.html"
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
    from ..export.page import export_source

    try:
        with collected_notes(known) as notes:
            export_source(problem, output, **solver_options(arguments))
    except OSError as error:
        raise InputError(f"{output} can't be written: {error.strerror or error}.") from None
    tell_notes(notes)
    print(printable(f"Wrote {output}"))
    return 0
