"""Solvers with one fault each, of the kinds that students write. ``# <-`` marks the line."""


def gain(matrix, assignment, s, t):
    new = matrix[s][assignment[t]] + matrix[t][assignment[s]]
    return new - matrix[s][assignment[s]] - matrix[t][assignment[t]]


def swapping(matrix):
    """With no fault, for comparison."""
    m = len(matrix)
    assignment = list(range(m))
    improved = True
    while improved:
        improved = False
        for s in range(m):
            for t in range(s + 1, m):
                if gain(matrix, assignment, s, t) > 0:
                    assignment[s], assignment[t] = assignment[t], assignment[s]
                    improved = True
    return assignment


def skips_the_last_row(matrix):
    m = len(matrix)
    assignment = list(range(m))
    improved = True
    while improved:
        improved = False
        for s in range(m):
            for t in range(s + 1, m - 1):
                if gain(matrix, assignment, s, t) > 0:
                    assignment[s], assignment[t] = assignment[t], assignment[s]
                    improved = True
    return assignment  # <-


def runs_off_the_end(matrix):
    assignment = list(range(len(matrix)))
    for s in range(len(matrix)):
        mine, theirs = assignment[s], assignment[s + 1]  # <-
        if matrix[s][theirs] > matrix[s][mine]:
            assignment[s], assignment[s + 1] = theirs, mine
    return assignment


def stale_maximum(matrix):
    assignment = []
    best, choice = float("-inf"), 0
    for row in range(len(matrix)):
        for column in range(len(matrix)):
            if column not in assignment and matrix[row][column] > best:
                best, choice = matrix[row][column], column
        assignment.append(choice)  # <-
    return assignment


def swaps_on_a_tie(matrix):
    m = len(matrix)
    assignment = list(range(m))
    improved = True
    while improved:  # <-
        improved = False
        for s in range(m):
            for t in range(s + 1, m):
                if gain(matrix, assignment, s, t) < 0:
                    continue
                assignment[s], assignment[t] = assignment[t], assignment[s]
                improved = True
    return assignment


def shared_list(matrix):
    m = len(matrix)
    gains = [[0] * m] * m
    assignment = list(range(m))
    for s in range(m):
        for t in range(m):
            gains[s][t] = gain(matrix, assignment, s, t)  # <-
    _, s, t = max((gains[s][t], s, t) for s in range(m) for t in range(m))
    assignment[s], assignment[t] = assignment[t], assignment[s]
    return assignment


def wrong_sign(matrix):
    assignment = list(range(len(matrix)))
    for s in range(len(matrix)):
        for t in range(s):
            if gain(matrix, assignment, s, t) < 0:
                assignment[s], assignment[t] = assignment[t], assignment[s]
    return assignment  # <-


def half_a_swap(matrix):
    assignment = list(range(len(matrix)))
    for s in range(len(matrix)):
        for t in range(s):
            if gain(matrix, assignment, s, t) > 0:
                assignment[s] = assignment[t]  # <-
                assignment[t] = assignment[s]
    return assignment


def strikes_out_with_zero(matrix):
    assignment = []
    for row in range(len(matrix)):
        assignment.append(int(matrix[row].argmax()))
        matrix[:, assignment[-1]] = 0  # <-
    return assignment


def counts_from_one(matrix):
    assignment = {}
    for row in range(len(matrix)):
        assignment[row] = row + 1  # <-
    return assignment


def never_moves_on(matrix):
    assignment, row = [-1] * len(matrix), 0
    while row < len(matrix):  # <-
        assignment[row] = row
    return assignment


def greedy(matrix):
    """Right as far as it goes: the method is at fault."""
    assignment = []
    for row in range(len(matrix)):
        free = [column for column in range(len(matrix)) if column not in assignment]
        assignment.append(max(free, key=lambda column: matrix[row][column]))
    return assignment
