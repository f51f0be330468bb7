"""``python -m roughcut_widget`` is the ``roughcut`` command."""

import sys

from .cli.commands import main

if __name__ == "__main__":
    sys.exit(main())
