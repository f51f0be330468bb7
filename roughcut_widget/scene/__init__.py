"""What each step looks like, as plain shapes that the live views, pages and pictures all draw."""
