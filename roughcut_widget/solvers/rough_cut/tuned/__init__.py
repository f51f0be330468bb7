"""The same exchanges as ``heuristic.py`` makes, sooner: what ``solve`` runs on."""
