"""The ``roughcut`` command. Each command imports what it needs, so that ``--help`` is quick."""

from __future__ import annotations

import argparse
import io
import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .cli_reports import Report, cells_report, cluster_report, in_flags, printable, solve_report
from .solver.errors import InputError

if TYPE_CHECKING:
    from .files.tables import Reading
    from .solver.problem import Problem

_BAD_INPUT = 2
# What a shell reports for a program ended by SIGINT, and by SIGPIPE.
_INTERRUPTED = 130
_PIPE_CLOSED = 141

_READ_OPTIONS = ("header", "index", "sheet", "decimal", "encoding")
_FORMATS = "CSV or other text, .xlsx, .npy or JSON"


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status.

    Examples
    --------
    >>> main(["solve", "no such file.csv"])
    2
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = _parse(list(sys.argv[1:] if argv is None else argv))
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        _tell(in_flags(str(error)))
        return _BAD_INPUT
    except MemoryError:
        _tell("There is not enough memory for this table. Try a sample of its rows.")
        return _BAD_INPUT
    except KeyboardInterrupt:
        _tell("Interrupted.")
        return _INTERRUPTED
    except OSError as error:
        # Python flushes once more as it exits, and would report the same fault again.
        if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        _tell(f"{error.filename or 'The output'} can't be written: {error.strerror or error}.")
        return _BAD_INPUT
    return status


def _parse(argv: list[str]) -> argparse.Namespace:
    lab: list[str] = []
    if argv[:1] == ["demo"] and "--" in argv:
        argv, lab = argv[: argv.index("--")], argv[argv.index("--") + 1 :]
    return _parser().parse_args(argv, argparse.Namespace(lab=lab))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="roughcut", description="Watch, run and export the rough-cut assignment heuristic."
    )
    parser.add_argument("--version", action="version", version=f"roughcut {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(
        name: str, run: Callable[[argparse.Namespace], int], purpose: str
    ) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}."
        )
        added.set_defaults(run=run)
        added.add_argument(
            "file", metavar="FILE", nargs="?" if run is _demo else None, help=_FORMATS
        )
        _add_reading(added)
        return added

    demo = command("demo", _demo, "open JupyterLab on the tour, or on a file of yours")
    demo.epilog = "Arguments after -- go to JupyterLab, as in: roughcut demo -- --port 8890"
    demo.add_argument(
        "--dir",
        type=Path,
        default=Path("roughcut-notebooks"),
        metavar="FOLDER",
        help="where to copy the notebooks (default: %(default)s)",
    )
    _add_solving(demo)

    solve = command("solve", _solve, "pair each row of a matrix with a column")
    _add_solving(solve)
    _add_output(solve)

    cluster = command("cluster", _cluster, "cluster the rows of a table of attributes")
    cluster.add_argument(
        "--clusters", type=int, metavar="K", help="how many clusters (default: work it out)"
    )
    _add_output(cluster)

    cells = command("cells", _cells, "group machines (rows) and parts (columns) into cells")
    cells.add_argument(
        "--residual", action="store_true", help="allow a cell of machines alone, or parts alone"
    )
    cells.add_argument("--seed", type=int, default=0, help="for the search (default: 0)")
    _add_output(cells)

    export = command("export", _export, "write a run as one web page that works offline")
    export.add_argument(
        "-o", "--output", type=Path, required=True, metavar="PAGE", help="such as run.html"
    )
    _add_solving(export)
    return parser


def _add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading FILE (worked out unless given)").add_argument
    either = argparse.BooleanOptionalAction
    add("--header", action=either, help="the first row holds names")
    add("--index", action=either, help="the first column holds names")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--decimal", choices=".,", metavar="MARK", help=". or , for cells such as 1,234")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    add(
        "--drop",
        action="extend",
        nargs="+",
        default=[],
        metavar="COLUMN",
        help="leave these columns out",
    )


def _add_solving(parser: argparse.ArgumentParser) -> None:
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument(
        "--attributes", action="store_true", help="FILE is objects by attributes, not a matrix"
    )
    kind.add_argument(
        "--balance",
        action="store_true",
        help="pad the matrix to a square, and read -inf (inf with --minimize) as forbidden",
    )
    parser.add_argument(
        "--minimize", "--minimise", action="store_true", help="the values are costs"
    )
    parser.add_argument("--finish", action="store_true", help="go on to the exact optimum")


def _add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--progress", action="store_true", help="show a progress bar")


def _solve(arguments: argparse.Namespace) -> int:
    from .files.sources import collected_notes
    from .solver.steps import solve

    problem, notes = _load(_read(arguments), arguments)
    with collected_notes() as more:
        last = solve(problem, progress=arguments.progress, **_solver_options(arguments))
    return _print(solve_report(last), [*notes, *more], arguments)


def _cluster(arguments: argparse.Namespace) -> int:
    from .clustering.clusters import cluster
    from .files.sources import collected_notes
    from .solver.attributes import as_attributes

    reading = _read(arguments)
    with collected_notes(reading.notes) as notes:
        table = as_attributes(reading.frame, arguments.drop)
        last = cluster(table, n_clusters=arguments.clusters, progress=arguments.progress)
    return _print(cluster_report(last), notes, arguments)


def _cells(arguments: argparse.Namespace) -> int:
    from .clustering.cells import form_cells
    from .files.sources import collected_notes
    from .solver.attributes import as_attributes

    reading = _read(arguments)
    with collected_notes(reading.notes) as notes:
        cells = form_cells(
            as_attributes(reading.frame, arguments.drop),
            residual=arguments.residual,
            seed=arguments.seed,
            progress=arguments.progress,
        )
    return _print(cells_report(cells), notes, arguments)


def _export(arguments: argparse.Namespace) -> int:
    from .files.sources import collected_notes

    problem, known = _load(_read(arguments), arguments)
    output: Path = arguments.output
    if output.is_dir():
        raise InputError(f"{output} is a folder. Name a file, as in -o run.html.")
    if not output.parent.is_dir():
        raise InputError(f"There is no folder {output.parent} to write in. Make it first.")
    if output.exists() and output.samefile(os.path.expanduser(arguments.file)):
        raise InputError(f"{output} is the table itself. Name another file, as in -o run.html.")
    from .files.page import export_source

    try:
        with collected_notes(known) as notes:
            export_source(problem, output, **_solver_options(arguments))
    except OSError as error:
        raise InputError(f"{output} can't be written: {error.strerror or error}.") from None
    _tell_notes(notes)
    print(printable(f"Wrote {output}"))
    return 0


def _demo(arguments: argparse.Namespace) -> int:
    from . import demo

    code = None
    if arguments.file is not None:
        reading = _read(arguments)
        _tell_notes(_load(reading, arguments)[1])
        code = demo.code_for(
            Path(arguments.file).expanduser().absolute(),
            reading.frame,
            read_options=_read_options(arguments),
            attributes=arguments.attributes,
            balanced=arguments.balance,
            drop=arguments.drop,
            **_solver_options(arguments),
        )
    else:
        flags = ("attributes", "balance", "minimize", "finish", "drop")
        given = [*_read_options(arguments), *(flag for flag in flags if vars(arguments)[flag])]
        if given:
            raise InputError(f"--{given[0]} is about a file. Name one, as in: roughcut demo FILE")
    notebook = demo.copy_notebooks(arguments.dir)
    if code is not None:
        notebook = demo.write_notebook(arguments.dir, Path(arguments.file).stem, code)
    print(printable(f"Opening {notebook} in JupyterLab. Press Ctrl-C twice to stop."), flush=True)
    return demo.start_lab(notebook, arguments.lab)


def _read_options(arguments: argparse.Namespace) -> dict[str, Any]:
    given = vars(arguments)
    return {option: given[option] for option in _READ_OPTIONS if given[option] is not None}


def _solver_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {"maximize": not arguments.minimize, "finish": arguments.finish}


def _read(arguments: argparse.Namespace) -> Reading:
    from .files.tables import read_file

    return read_file(arguments.file, **_read_options(arguments))


def _load(reading: Reading, arguments: argparse.Namespace) -> tuple[Problem, tuple[str, ...]]:
    from .files.sources import load_problem

    return load_problem(
        reading,
        attributes=arguments.attributes,
        drop=arguments.drop,
        maximize=not arguments.minimize,
        balanced=arguments.balance,
    )


def _print(report: Report, notes: Sequence[str], arguments: argparse.Namespace) -> int:
    _tell_notes(notes)
    if arguments.json:
        print(json.dumps(report.fields | {"notes": [in_flags(note) for note in notes]}))
    else:
        print("\n".join(map(printable, report.lines)))
    return 0


def _tell_notes(notes: Sequence[str]) -> None:
    for note in notes:
        _tell(f"note: {in_flags(note)}")


def _tell(message: str) -> None:
    print(f"roughcut: {printable(message)}", file=sys.stderr)
