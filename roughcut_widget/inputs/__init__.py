"""From what users have to a checked matrix."""
