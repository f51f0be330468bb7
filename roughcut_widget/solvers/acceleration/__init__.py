"""What the two solvers share for speed: Numba, its cache on disk, and threads."""
