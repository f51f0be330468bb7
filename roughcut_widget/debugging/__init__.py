"""Watching a user's own solver run: its lines, variables, output and faults."""
