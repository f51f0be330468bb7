"""What SolverWidget writes to files."""


class Outputs:
    """The file methods of ``SolverWidget``."""
