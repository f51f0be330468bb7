"""The sums behind a step, for the Inspect panel and the exported page."""
