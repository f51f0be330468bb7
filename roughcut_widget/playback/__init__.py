"""History, position and breakpoints: plain Python, with no widgets."""
