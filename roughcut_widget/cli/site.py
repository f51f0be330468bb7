"""``roughcut site``."""

from __future__ import annotations

import argparse
from pathlib import Path

from .reports import printable

PURPOSE = "build a website on which the lessons run in the browser, with no install"


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "notebooks",
        type=Path,
        nargs="*",
        metavar="NOTEBOOK",
        help="your own notebooks, and any data files that they read",
    )
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FOLDER", help="where to build it"
    )


def run(arguments: argparse.Namespace) -> int:
    from ..site.build import build_site

    folder = arguments.output.expanduser()
    build_site(folder, [path.expanduser() for path in arguments.notebooks])
    print(printable(f"Built {folder}. Copy it to any static web server."))
    print("To try it, run this in that folder: python -m http.server --bind 127.0.0.1")
    return 0
