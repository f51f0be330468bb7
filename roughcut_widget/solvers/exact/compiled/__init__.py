"""The exact solver in Numba. Read ``market.py`` for its invariant, then ``stages.py``."""
