"""The ``roughcut`` command: one file a subcommand."""

from .commands import main

__all__ = ["main"]
