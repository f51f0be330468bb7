"""The stages from bytes to a table. ``files.tables`` is the way in."""
