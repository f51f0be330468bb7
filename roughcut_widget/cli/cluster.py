"""``roughcut cluster``."""

from __future__ import annotations

import argparse

from .options import add_output, add_reading, read
from .reports import cluster_report, print_report

PURPOSE = "cluster the rows of a table of attributes"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_reading(parser)
    parser.add_argument(
        "--clusters", type=int, metavar="K", help="how many clusters (default: work it out)"
    )
    add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    from ..clustering.clusters import cluster
    from ..inputs.attributes import as_attributes
    from ..inputs.sources import collected_notes

    reading = read(arguments)
    with collected_notes(reading.notes) as notes:
        table = as_attributes(reading.frame, arguments.drop)
        last = cluster(table, n_clusters=arguments.clusters, progress=arguments.progress)
    return print_report(cluster_report(last), notes, arguments)
