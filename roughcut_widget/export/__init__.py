"""Pages, pictures and spreadsheets of a run, made with no browser."""
