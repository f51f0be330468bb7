"""The exact optimum, and the rotations that lead to it."""
