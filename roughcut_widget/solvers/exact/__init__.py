"""The exact optimum, its proof, and the rotations that lead to it. Start at ``solution.py``."""
