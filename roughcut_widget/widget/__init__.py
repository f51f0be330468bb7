"""SolverWidget and CompareWidget, which compose the controls, the views and the panels."""
