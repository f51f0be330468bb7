"""Two classic exact methods, as generators for the same widget as the rough cut."""
