"""The flags that several commands share, and the input that they describe."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..inputs.files.tables import Reading
    from ..model.problem import Problem

_READ_OPTIONS = ("layout", "header", "index", "sheet", "decimal", "encoding")
_FORMATS = "CSV or other text, a workbook, JSON, Parquet, .npy, .npz, .mat and more"
_LAYOUTS = ("table", "long", "choices", "baskets", "triangle")


def add_reading(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    parser.add_argument("file", metavar="FILE", nargs=None if required else "?", help=_FORMATS)
    add = parser.add_argument_group("reading FILE (worked out unless given)").add_argument
    either = argparse.BooleanOptionalAction
    add(
        "--layout",
        choices=_LAYOUTS,
        metavar="NAME",
        help="table; long (row, column, value on each line); choices (first, second and so on); "
        "baskets (items on each line); or triangle",
    )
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


def add_solving(parser: argparse.ArgumentParser) -> None:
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
    add = parser.add_argument_group("rules for a matrix (each implies --balance)").add_argument
    add("--missing", type=_missing, metavar="forbid|NUMBER", help="what to make of blank cells")
    add("--no-diagonal", dest="diagonal", action="store_false", help="pair no row with itself")
    add(
        "--capacity",
        action="extend",
        nargs="+",
        default=[],
        metavar="N|NAME=N",
        help="how many rows each column takes, or the column of that name",
    )
    parser.add_argument("--finish", action="store_true", help="go on to the exact optimum")


def _missing(word: str) -> str | float:
    try:
        return word if word == "forbid" else float(word)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{word!r} must be forbid or a number") from None


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--progress", action="store_true", help="show a progress bar")


def read_options(arguments: argparse.Namespace) -> dict[str, Any]:
    given = vars(arguments)
    return {option: given[option] for option in _READ_OPTIONS if given[option] is not None}


def solver_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {"maximize": not arguments.minimize, "finish": arguments.finish}


def balance_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those of ``balance``'s rules that were given."""
    from ..inputs.capacity import typed_capacity

    rules = {"missing": arguments.missing, "capacity": typed_capacity(arguments.capacity)}
    rules = {option: value for option, value in rules.items() if value is not None}
    return rules if arguments.diagonal else rules | {"diagonal": False}


def read(arguments: argparse.Namespace) -> Reading:
    from ..inputs.files.tables import read_file

    return read_file(arguments.file, **read_options(arguments))


def load(reading: Reading, arguments: argparse.Namespace) -> tuple[Problem, tuple[str, ...]]:
    from ..inputs.sources import load_problem

    return load_problem(
        reading,
        attributes=arguments.attributes,
        drop=arguments.drop,
        maximize=not arguments.minimize,
        balanced=arguments.balance,
        **balance_options(arguments),
    )
