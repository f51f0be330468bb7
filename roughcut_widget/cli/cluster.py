"""``roughcut cluster``."""

from __future__ import annotations

import argparse

from .options import add_output, add_reading, read
from .reports import cluster_report, print_report

PURPOSE = "cluster the rows of a table of yes and no, categories or measurements"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser)
    parser.add_argument(
        "--clusters", type=int, metavar="K", help="how many clusters (default: work it out)"
    )
    add = parser.add_argument
    add(
        "--precomputed", choices=("similarity", "distance"), help="FILE is a square matrix of these"
    )
    add(
        "--no-precomputed",
        dest="precomputed",
        action="store_const",
        const=False,
        help="it is not, although it is square and symmetric",
    )
    add(
        "--measurements",
        nargs="*",
        metavar="COLUMN",
        help="these columns of a few whole numbers, or all, are amounts (default: work it out)",
    )
    add(
        "--no-measurements",
        dest="measurements",
        action="store_const",
        const=False,
        help="they are codes for categories",
    )
    add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    from ..clustering.clusters import cluster
    from ..inputs.sources import collected_notes

    reading = read(arguments)
    with collected_notes(reading.notes) as notes:
        last = cluster(
            reading.frame,
            n_clusters=arguments.clusters,
            drop=arguments.drop,
            precomputed=arguments.precomputed,
            measurements=True if arguments.measurements == [] else arguments.measurements,
            progress=arguments.progress,
        )
    return print_report(cluster_report(last), notes, arguments)
