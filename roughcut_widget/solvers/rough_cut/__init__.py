"""The rough-cut heuristic. Read ``heuristic.py`` first, and then ``run.py``."""
