"""The method as it is defined: exact arithmetic, a working matrix, and a full scan every time."""

from fractions import Fraction
from itertools import combinations


def exact_run(matrix, *, maximize=True, subtraction=1, start=None, max_steps=None, tolerance=0):
    """Each exchange as (pair, differences, column, amount), the stop reason and the assignment."""
    size = len(matrix)
    working = [[Fraction(cell) * (1 if maximize else -1) for cell in row] for row in matrix]
    held = list(range(size) if start is None else start)
    limit = 100 + 20 * size if max_steps is None else max_steps
    tolerance = Fraction(tolerance)
    exchanges = []
    while size > 1:
        differences = {
            (s, t): (
                working[s][held[t]] - working[s][held[s]],
                working[t][held[s]] - working[t][held[t]],
            )
            for s, t in combinations(range(size), 2)
        }
        largest = max(map(sum, differences.values()))
        s, t = min(pair for pair, both in differences.items() if sum(both) >= largest - tolerance)
        d_s, d_t = (0 if abs(d) <= tolerance else d for d in differences[s, t])
        if largest < -tolerance:
            return exchanges, "negative_increment", held
        if max(d_s, d_t) <= 0:
            return exchanges, "zero_difference", held
        if len(exchanges) == limit:
            return exchanges, "step_limit", held
        held[s], held[t] = held[t], held[s]
        row, larger = (s, d_s) if d_s >= d_t - tolerance and d_s > 0 else (t, d_t)
        amount = larger * Fraction(subtraction)
        for line in working:
            line[held[row]] -= amount
        exchanges.append(((s, t), (d_s, d_t), held[row], amount))
    return exchanges, "no_pair", held


def exact_similarity(table):
    """The centred Jaccard matrix of a table of 0s and 1s, in fractions."""
    owned = [{index for index, cell in enumerate(row) if cell} for row in table]
    size = len(owned)
    jaccard = [
        [Fraction(len(a & b), len(a | b) or 1) if a is not b else Fraction(0) for b in owned]
        for a in owned
    ]
    means = [sum(row) / size for row in jaccard]
    grand = sum(means) / size
    return [[jaccard[i][j] - means[i] - means[j] + grand for j in range(size)] for i in range(size)]
