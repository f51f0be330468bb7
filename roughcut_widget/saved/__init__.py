"""The saved-run format, which ``docs/sharing.md`` describes."""
