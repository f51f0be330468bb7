"""Curves for ``Paths``. Each function takes numbers or arrays, and makes one shape per entry."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Floats, frozen


def polylines(xs: list[ArrayLike], ys: list[ArrayLike]) -> Floats:
    """Lines through the points ``(xs[0], ys[0])``, ``(xs[1], ys[1])`` and so on."""
    points = np.empty((np.broadcast(*xs, *ys).size, len(xs) + 1, 2))
    points[:, -1] = np.nan
    for at, (x, y) in enumerate(zip(xs, ys, strict=True)):
        points[:, at, 0], points[:, at, 1] = x, y
    return points.reshape(-1, 2)


def line(x: ArrayLike, y: ArrayLike) -> Floats:
    """One line through all the points."""
    return np.column_stack([np.append(x, np.nan), np.append(y, np.nan)])


def segments(x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> Floats:
    return polylines([x0, x1], [y0, y1])


def dots(x: ArrayLike, y: ArrayLike) -> Floats:
    """Dots as wide as the line that draws them."""
    return segments(x, y, x, y)


def boxes(left: ArrayLike, top: ArrayLike, right: ArrayLike, bottom: ArrayLike) -> Floats:
    return polylines([left, right, right, left, left], [top, top, bottom, bottom, top])


def rings(x: ArrayLike, y: ArrayLike, width: ArrayLike, height: float, radius: float) -> Floats:
    """Rounded boxes around centres."""
    sides, turns = _corners(8 if radius > 8 else 4)
    centres = np.empty((np.broadcast(x, y, width).size, 1, 2))
    reach = np.empty_like(centres)
    centres[:, 0, 0], centres[:, 0, 1] = x, y
    reach[:, 0, 0], reach[:, 0, 1] = np.divide(width, 2) - radius, height / 2 - radius
    points: Floats = centres + (sides * reach + radius * turns)
    return points.reshape(-1, 2)


@lru_cache(maxsize=2)
def _corners(points: int) -> tuple[Floats, Floats]:
    """For each point of a ring, which corner it is at, and its direction from there."""
    angles = np.add.outer(np.arange(4), np.linspace(0, 1, points)).ravel() * np.pi / 2
    sides = np.repeat([(1.0, 1.0), (-1, 1), (-1, -1), (1, -1)], points, axis=0)
    turns = np.column_stack([np.cos(angles), np.sin(angles)])
    lift = [[np.nan, np.nan]]
    return np.concatenate([sides, sides[:1], lift]), np.concatenate([turns, turns[:1], lift])


@lru_cache(maxsize=2048)
def rounded(corners: tuple[tuple[float, float], ...], radius: float) -> Floats:
    """One polygon, with each corner rounded from ``radius`` before it to ``radius`` after."""
    ring = np.array([corners[-1], *corners, corners[0]], float)
    corner = ring[1:-1]
    before, after = (side - corner for side in (ring[:-2], ring[2:]))
    before, after = (side * radius / np.hypot(*side.T)[:, None] for side in (before, after))
    share = np.linspace(0, 1, 5)[:, None, None]
    points = (corner + (1 - share) ** 2 * before + share**2 * after).swapaxes(0, 1).reshape(-1, 2)
    return frozen(np.concatenate([points, points[:1], [[np.nan, np.nan]]]))


def heads(x: ArrayLike, y: ArrayLike, dx: ArrayLike, dy: ArrayLike, size: float) -> Floats:
    """Arrowheads with their tips at ``(x, y)``, pointing along the unit vector ``(dx, dy)``."""
    along_x, along_y = np.multiply(dx, size), np.multiply(dy, size)
    back_x, back_y = np.subtract(x, along_x), np.subtract(y, along_y)
    return polylines(
        [back_x + 0.7 * along_y, x, back_x - 0.7 * along_y],
        [back_y - 0.7 * along_x, y, back_y + 0.7 * along_x],
    )


def triangles(x: ArrayLike, y: ArrayLike, size: float) -> Floats:
    """Triangles that point down at ``(x, y)``, or up for a negative size."""
    top = np.subtract(y, size)
    return polylines([x, np.subtract(x, 0.6 * size), np.add(x, 0.6 * size), x], [y, top, top, y])


def diamonds(x: ArrayLike, y: ArrayLike, size: float) -> Floats:
    left, right = np.subtract(x, size), np.add(x, size)
    return polylines([left, x, right, x, left], [y, np.subtract(y, size), y, np.add(y, size), y])


def crosses(x: ArrayLike, y: ArrayLike, size: float) -> Floats:
    left, right = np.subtract(x, size), np.add(x, size)
    top, bottom = np.subtract(y, size), np.add(y, size)
    return np.concatenate([segments(left, top, right, bottom), segments(left, bottom, right, top)])


def ticks(x: ArrayLike, y: ArrayLike, size: float) -> Floats:
    xs = [np.add(x, share * size) for share in (-0.9, -0.2, 1)]
    return polylines([*xs], [np.add(y, share * size) for share in (0, 0.8, -1)])
