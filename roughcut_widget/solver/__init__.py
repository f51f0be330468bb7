"""The algorithm. Importing it loads NumPy and nothing heavier."""
