"""From bytes to a table. ``tables.py`` is the way in."""
