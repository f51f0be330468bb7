"""The methods, as generators of states. Importing them loads NumPy and nothing heavier."""
