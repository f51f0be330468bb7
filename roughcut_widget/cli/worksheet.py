"""``roughcut worksheet``."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..model.errors import InputError
from ..model.wording import counted
from .reports import printable, tell_notes

PURPOSE = "write a different worksheet for each student of a class, and a key"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("class_list", metavar="CLASS_LIST", help="a name a line, or a table with a Name column")
    add("--method", choices=("roughcut", "hungarian"), required=True, help="the method to practise")
    add("--size", type=int, default=4, metavar="N", help="rows, from 3 to 8 (default: 4)")
    add("--format", choices=("html", "tex", "md"), default="html", help="(default: html)")
    add("--seed", default="", metavar="TEXT", help="another text gives everyone a new problem")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="made if need be")


def run(arguments: argparse.Namespace) -> int:
    from tqdm import tqdm

    from ..export.worked.worksheets import write_worksheets
    from ..inputs.sources import collected_notes
    from ..model.writing import as_path
    from ..teaching.class_list import read_class_list
    from ..teaching.homework import HOMEWORK

    homework = HOMEWORK[arguments.method](arguments.size, arguments.seed)
    source, folder, kind = (
        as_path(arguments.class_list),
        as_path(arguments.output),
        arguments.format,
    )
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, as in -o homework.")
    with collected_notes() as notes:
        students = read_class_list(source, arguments.encoding)
        if source.resolve() in [(folder / f"{n}.{kind}").resolve() for n in ("key", "all-sheets")]:
            raise InputError(f"{source} would be written over. Name another folder.")
        with tqdm(students, desc="Worksheets", unit="sheet") as progress:
            write_worksheets(progress, homework, kind, folder)
    tell_notes(list(dict.fromkeys(notes)))
    print(printable(f"Wrote {counted(len(students), 'sheet')} in {folder / 'sheets'}"))
    print(printable(f"To print them at once: {folder / f'all-sheets.{kind}'}"))
    print(printable(f"For you alone: {folder / f'key.{kind}'} and {folder / 'solutions'}"))
    return 0
