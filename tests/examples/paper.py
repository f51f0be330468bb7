"""The rough cut in whole numbers, as a student would work it on paper."""

from itertools import combinations


def differences(working, columns):
    """Each pair's two differences."""
    return {
        (s, t): (
            working[s][columns[t]] - working[s][columns[s]],
            working[t][columns[s]] - working[t][columns[t]],
        )
        for s, t in combinations(range(len(columns)), 2)
    }


def count_cycles(columns):
    unseen, count = set(range(len(columns))), 0
    while unseen:
        row, count = unseen.pop(), count + 1
        while (row := columns[row]) in unseen:
            unseen.remove(row)
    return count


def work(matrix):
    """A dict for each exchange, the last assignment, and the reason to stop."""
    working = [[int(value) for value in row] for row in matrix]
    columns, exchanges = list(range(len(working))), []
    while True:
        pairs = differences(working, columns)
        (s, t), (d_s, d_t) = max(pairs.items(), key=lambda item: sum(item[1]))
        if d_s + d_t < 0 or max(d_s, d_t) == 0:
            return exchanges, columns, "negative_increment" if d_s + d_t else "zero_difference"
        before = count_cycles(columns)
        columns[s], columns[t] = columns[t], columns[s]
        for row in working:
            row[columns[s if d_s >= d_t else t]] -= max(d_s, d_t)
        exchanges.append(
            {
                "increment": d_s + d_t,
                "differences": (d_s, d_t),
                "best_pairs": sum(sum(pair) == d_s + d_t for pair in pairs.values()),
                "splits": count_cycles(columns) > before,
            }
        )
