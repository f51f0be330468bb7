"""The ``roughcut`` command. Each command imports what it needs, so that ``--help`` is quick."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .._version import __version__
from ..model.errors import InputError
from .reports import in_flags, tell

#: Each is a module here, with ``PURPOSE``, ``add_flags`` and ``run``.
_COMMANDS = ("demo", "solve", "cluster", "cells", "export", "worksheet", "site")

_BAD_INPUT = 2
# What a shell reports for a program ended by SIGINT, and by SIGPIPE.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status.

    Examples
    --------
    >>> main(["solve", "no such file.csv"])
    2
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            _keep_every_letter(stream)
    try:
        arguments = _parse(list(sys.argv[1:] if argv is None else argv))
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        tell(in_flags(error))
        return _BAD_INPUT
    except MemoryError:
        tell("There is not enough memory for this table. Try a sample of its rows.")
        return _BAD_INPUT
    except KeyboardInterrupt:
        tell("Interrupted.")
        return _INTERRUPTED
    except OSError as error:
        # Python flushes once more as it exits, and would report the same fault again.
        if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        tell(f"{error.filename or 'The output'} can't be written: {error.strerror or error}.")
        return _BAD_INPUT
    return status


def _keep_every_letter(stream: io.TextIOWrapper) -> None:
    # Windows gives a file or a pipe its old code page, which lacks most of the world's letters.
    in_code_page = os.name == "nt" or stream.encoding.lower().startswith("cp")
    encoding = "utf-8" if in_code_page and not stream.isatty() else None
    stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _parse(argv: list[str]) -> argparse.Namespace:
    lab: list[str] = []
    if argv[:1] == ["demo"] and "--" in argv:
        argv, lab = argv[: argv.index("--")], argv[argv.index("--") + 1 :]
    return make_parser().parse_args(argv, argparse.Namespace(lab=lab))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="roughcut", description="Watch, run and export the rough-cut assignment heuristic."
    )
    parser.add_argument("--version", action="version", version=f"roughcut {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = import_module(f".{name}", __package__)
        purpose = module.PURPOSE
        command = commands.add_parser(
            name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}."
        )
        command.set_defaults(run=module.run)
        module.add_flags(command)
    return parser
