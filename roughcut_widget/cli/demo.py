"""``roughcut demo``."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..model.errors import InputError
from .options import (
    add_reading,
    add_solving,
    balance_options,
    load,
    read,
    read_options,
    solver_options,
)
from .reports import printable, tell_notes

PURPOSE = "open JupyterLab on the tour, or on a file of yours"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser, required=False)
    parser.epilog = "Arguments after -- go to JupyterLab, as in: roughcut demo -- --port 8890"
    parser.add_argument(
        "--dir",
        type=Path,
        default=Path("roughcut-notebooks"),
        metavar="FOLDER",
        help="where to copy the notebooks (default: %(default)s)",
    )
    add_solving(parser)


def run(arguments: argparse.Namespace) -> int:
    from . import lab

    code = None
    if arguments.file is not None:
        reading = read(arguments)
        tell_notes(load(reading, arguments)[1])
        rules = balance_options(arguments)
        if reading.capacity and not arguments.attributes:
            rules.setdefault("capacity", reading.capacity)
        code = lab.code_for(
            Path(arguments.file).expanduser().absolute(),
            reading.frame,
            read_options=read_options(arguments),
            attributes=arguments.attributes,
            balanced=arguments.balance or bool(rules),
            rules=rules,
            drop=arguments.drop,
            **solver_options(arguments),
        )
    else:
        flags = ("attributes", "balance", "minimize", "finish", "drop")
        given = [*read_options(arguments), *(flag for flag in flags if vars(arguments)[flag])]
        given += [
            option.replace("diagonal", "no-diagonal") for option in balance_options(arguments)
        ]
        if given:
            raise InputError(f"--{given[0]} is about a file. Name one, as in: roughcut demo FILE")
    notebook = lab.copy_notebooks(arguments.dir)
    if code is not None:
        notebook = lab.write_notebook(arguments.dir, Path(arguments.file).stem, code)
    print(printable(f"Opening {notebook} in JupyterLab. Press Ctrl-C twice to stop."), flush=True)
    return lab.start_lab(notebook, arguments.lab)
