"""The Load a file panel."""
