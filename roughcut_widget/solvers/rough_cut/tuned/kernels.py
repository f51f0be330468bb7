"""The compiled loops. Importing this loads Numba, so only ``compiled.py`` does, and only late.

``advance`` repeats the arithmetic of ``Run`` and ``PairSearch`` operation for operation, so that
the two paths agree to the bit.
"""

import numpy as np
from numpy.typing import NDArray

from ....model.arrays import Floats, Ints, frozen
from ...acceleration.intrinsics import larger, prefetch, size_bits
from ...acceleration.jit import helper, kernel, uint64

_LINE = 8  # Floats in a cache line.
_STRETCH = 128  # A search tests this many values at once, and only then looks for the first.
_TILE_HEIGHT, _TILE_WIDTH = 64, 256


def new_tile() -> Floats:
    """Room for a block's mirror image."""
    return np.empty((_TILE_HEIGHT, _TILE_WIDTH + _LINE))


@helper
def _flip(values: Floats, top: int, left: int, height: int, width: int, tile: Floats) -> None:
    """Put the mirror image of a block of ``values`` in ``tile``."""
    whole = width - width % _LINE
    # Reading several rows side by side fills a cache line of the tile at a time.
    for j in range(0, whole, _LINE):
        for i in range(height):
            prefetch(values, (left + j + 2 * _LINE + i % _LINE) * len(values) + top + i)
            for k in range(_LINE):
                tile[uint64(i), uint64(j + k)] = values[uint64(left + j + k), uint64(top + i)]
    for j in range(whole, width):
        for i in range(height):
            tile[i, j] = values[left + j, top + i]


@kernel
def survey(
    values: Floats,
    diagonal: Floats,
    sign: float,
    bound: Floats,
    tile: Floats,
    first: int,
    last: int,
) -> tuple[float, float]:
    """Read, once, the cells of each pair whose earlier row is from ``first`` up to ``last``.

    Raises ``bound`` to each row's best increment from the diagonal. Returns the largest absolute
    value (NaN if there is one), and the widest gap between a cell and its mirror image.
    """
    size = len(values)
    largest, asymmetry = 0, 0.0
    for top in range(first, last, _TILE_HEIGHT):
        height = min(_TILE_HEIGHT, last - top)
        for left in range(top, size, _TILE_WIDTH):
            width = min(_TILE_WIDTH, size - left)
            _flip(values, top, left, height, width, tile)
            for i in range(height):
                s = uint64(top + i)
                best, own = bound[s], diagonal[s]
                largest = max(largest, size_bits(own))
                for j in range(uint64(max(0, top + i + 1 - left)), uint64(width)):
                    t = uint64(left) + j
                    cell, mirror = values[s, t], tile[uint64(i), j]
                    best = larger(best, sign * ((cell - own) + (mirror - diagonal[t])))
                    asymmetry = larger(asymmetry, abs(cell - mirror))
                    largest = max(largest, size_bits(cell), size_bits(mirror))
                bound[s] = best
    return np.int64(largest).view(np.float64), asymmetry


@kernel
def transpose(values: Floats, target: Floats, tile: Floats, first: int, last: int) -> None:
    """Fill the rows of ``target`` from ``first`` up to ``last`` with columns of ``values``."""
    size = len(values)
    for top in range(first, last, _TILE_HEIGHT):
        height = min(_TILE_HEIGHT, last - top)
        for left in range(0, size, _TILE_WIDTH):
            width = min(_TILE_WIDTH, size - left)
            _flip(values, top, left, height, width, tile)
            for i in range(height):
                for j in range(width):
                    target[uint64(top + i), uint64(left + j)] = tile[uint64(i), uint64(j)]


@helper
def _arrange(row: Floats, holder: NDArray[np.uint32], cells: Floats, needed_next: Floats) -> None:
    """Set ``cells[t]`` to the row's value in the column that row t holds."""
    whole = len(row) - len(row) % _LINE
    # Reading in order and shuffling the writes lets both rows stream in from memory meanwhile.
    for first in range(0, whole, _LINE):
        prefetch(needed_next, first)
        prefetch(row, first + 64 * _LINE)
        for step in range(_LINE):
            column = uint64(first + step)
            cells[holder[column]] = row[column]
    for column in range(whole, len(row)):
        cells[holder[column]] = row[column]


@helper
def _renew_bound(
    cells: Floats,
    column: Floats,
    own: Floats,
    bound: Floats,
    sign: float,
    slack: float,
    margin: float,
    s: int,
) -> None:
    """Lower ``bound[s]`` as far as leaves row s's pairs covered (see ``CompiledSearch``)."""
    best, mine = -np.inf, own[s]
    # A pair is passed over by adding -inf: choosing between two values would stop vectorisation.
    for t in range(uint64(s + 1), uint64(len(own))):
        increment = sign * ((cells[t] - mine) + (column[t] - own[t])) + slack
        best = larger(best, increment + (0.0 if increment >= bound[t] - margin else -np.inf))
    bound[s] = best
    for t in range(uint64(s)):
        increment = sign * ((cells[t] - mine) + (column[t] - own[t])) + slack
        bound[t] = larger(bound[t], increment + (0.0 if increment >= best - margin else -np.inf))


@helper
def _first_partner(
    cells: Floats, column: Floats, own: Floats, sign: float, slack: float, s: int, floor: float
) -> int:
    """The first later row whose increment with row s reaches ``floor``, or -1."""
    mine = own[s]
    for first in range(s + 1, len(own), _STRETCH):
        count = 0
        for t in range(uint64(first), uint64(min(first + _STRETCH, len(own)))):
            count += sign * ((cells[t] - mine) + (column[t] - own[t])) + slack >= floor
        if count:
            at = first
            while sign * ((cells[at] - mine) + (column[at] - own[at])) + slack < floor:
                at += 1
            return at
    return -1


@helper
def _largest(values: Floats) -> float:
    largest = -np.inf
    for index in range(uint64(len(values))):
        largest = larger(largest, values[index])
    return largest


@helper
def _first_reaching(values: Floats, floor: float) -> int:
    """The first index whose value is at least ``floor``. There must be one."""
    first = 0
    while first + _STRETCH <= len(values):
        count = 0
        for index in range(_STRETCH):
            count += values[uint64(first + index)] >= floor
        if count:
            break
        first += _STRETCH
    while values[first] < floor:
        first += 1
    return first


@kernel
def advance(
    values: Floats,
    columns: Floats,
    slack: float,
    assignment: Ints,
    own: Floats,
    bound: Floats,
    offsets: Floats,
    sums: Floats,
    holder: NDArray[np.uint32],
    cells: Floats,
    sign: float,
    tolerance: float,
    subtraction: float,
    steps_left: int,
    scans_left: int,
) -> tuple[int, int]:
    """Make exchanges in place until a stop, a doubt about the tie rule, or either limit.

    ``columns`` is the transpose of ``values``, closely enough that no increment is out by more
    than ``slack``. ``sums`` holds the total, its rounding error and the objective. ``holder``
    and ``cells`` are room to work in. Returns the numbers of exchanges and of row scans.
    """
    for row in range(len(own)):
        holder[assignment[row]] = row
    total, error, objective = sums[0], sums[1], sums[2]
    margin = 2 * tolerance
    steps = scans = 0
    while steps < steps_left and scans < scans_left:
        ceiling = _largest(bound)
        floor = ceiling - margin
        s = _first_reaching(bound, floor)
        of_s = assignment[s]
        _arrange(values[s], holder, cells, columns[of_s])
        t = _first_partner(cells, columns[of_s], own, sign, slack, s, floor)
        scans += 1
        if t < 0:
            _renew_bound(cells, columns[of_s], own, bound, sign, slack, margin, s)
            continue
        of_t = assignment[t]
        new_s, new_t = values[s, of_t], values[t, of_s]
        plain_s, plain_t = sign * (new_s - own[s]), sign * (new_t - own[t])
        increment = plain_s + plain_t
        shift = sign * (offsets[of_t] - offsets[of_s])
        d_s, d_t = plain_s - shift, plain_t + shift
        is_best = increment >= ceiling - tolerance and increment - tolerance >= floor
        if not (is_best and increment >= -tolerance and (d_s > tolerance or d_t > tolerance)):
            break

        for value in (-own[s], -own[t], new_s, new_t):
            result = total + value
            part = result - total
            error += (total - (result - part)) + (value - part)
            total = result
        if increment > tolerance and sign * (total + error) > sign * objective:
            objective = total + error
        if d_t > d_s + tolerance or d_s <= tolerance:
            offsets[of_s] += sign * (d_t * subtraction)
        else:
            offsets[of_t] += sign * (d_s * subtraction)
        assignment[s], holder[of_t], own[s] = of_t, s, new_s
        assignment[t], holder[of_s], own[t] = of_s, t, new_t
        cells[s], cells[t] = cells[t], cells[s]
        _renew_bound(cells, columns[of_t], own, bound, sign, slack, margin, s)
        _arrange(values[t], holder, cells, columns[of_s])
        _renew_bound(cells, columns[of_s], own, bound, sign, slack, margin, t)
        steps += 1
        scans += 2
    sums[0], sums[1], sums[2] = total, error, objective
    return steps, scans


KERNELS = (survey, transpose, advance)


def warm_up() -> None:
    """Call each kernel with the types of a real run, and nothing to do."""
    values, vector = frozen(np.zeros((3, 3))), np.zeros(3)
    survey(values, vector, 1.0, vector, new_tile(), 0, 0)
    transpose(values, values.copy(), new_tile(), 0, 0)
    state = np.arange(3), vector, vector, vector, vector
    advance(values, values, 0.0, *state, np.empty(3, np.uint32), vector, 1.0, 0.0, 1.0, 0, 0)
