"""Tables in; saved runs, pages and pictures out."""
