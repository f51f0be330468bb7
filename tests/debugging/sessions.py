"""Runs of a user's solver, with no widget around them."""

import math
from contextlib import suppress

from roughcut_widget.model.checks import as_problem
from roughcut_widget.playback.history import History
from roughcut_widget.playback.recipe import Recipe
from roughcut_widget.playback.session import Run, Session


def session_on(matrix, solver, **options):
    recipe = Recipe(as_problem(matrix), solver, options)
    return Session(Run(History(recipe.start()), recipe))


def played(matrix, solver, **options):
    """At the end, the first pause or the solver's error."""
    session = session_on(matrix, solver, **options)
    with suppress(Exception):
        session.advance(math.inf)
    return session


def line_of(state):
    return state.method.pseudocode[state.line].strip()
