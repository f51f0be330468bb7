"""Runs on paper: worked solutions and worksheets, as HTML, LaTeX or Markdown."""
