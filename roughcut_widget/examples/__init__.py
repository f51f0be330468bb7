"""Matrices and tables to try. Every call returns a fresh value, which is yours to change."""

from .exercises import exercise
from .gallery import GALLERY
from .lessons import (
    endless_cycle,
    needs_a_rotation,
    splits_a_cluster,
    stops_below_the_optimum,
    vans_and_calls,
    workers_and_jobs,
    zero_increment_opens_a_gain,
)
from .makers import machine_shop, planted, planted_labels, random_matrix
from .real import southern_women

__all__ = [
    "GALLERY",
    "endless_cycle",
    "exercise",
    "machine_shop",
    "needs_a_rotation",
    "planted",
    "planted_labels",
    "random_matrix",
    "southern_women",
    "splits_a_cluster",
    "stops_below_the_optimum",
    "vans_and_calls",
    "workers_and_jobs",
    "zero_increment_opens_a_gain",
]
