"""Grouping machines and parts into cells."""
