"""One file a panel. Each works on the widget that owns it."""
