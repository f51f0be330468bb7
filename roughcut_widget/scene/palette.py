"""Every colour, chosen to stay distinct under the common kinds of colour blindness."""

from functools import cache

import numpy as np

#: Shapes name these roles, and each renderer looks them up in its theme.
THEMES = {
    "light": {
        "paper": "#ffffff",
        "ink": "#1b1f24",
        "muted": "#57606a",
        "faint": "#d5dae0",
        "alone": "#8c959f",
        "accent": "#b8006b",
        "selected": "#00745e",
        "line": "#0b62b0",
        "warning": "#b54300",
        "answer": "#00632f",
    },
    "dark": {
        "paper": "#111111",
        "ink": "#f0f2f4",
        "muted": "#aab3bc",
        "faint": "#3d444d",
        "alone": "#8c959f",
        "accent": "#ff7ec5",
        "selected": "#3fdcb4",
        "line": "#6cb6ff",
        "warning": "#ffa657",
        "answer": "#7ee29a",
    },
}

# The cells look the same in both themes, and so does what is drawn on them.
BLACK, WHITE = "#111111", "#ffffff"
ON_CELL_ACCENT, ON_CELL_SELECTED, ON_CELL_WARNING, ON_CELL_LINE = (
    THEMES["light"][role] for role in ("accent", "selected", "warning", "line")
)

ON_CELL_ANSWER, ON_CELL_DECLINED = "#00632f", "#4a525b"

#: The Okabe-Ito hues, less black, and with a violet.
CLUSTERS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8e6fd8", "#c9b800")
#: Indexed by a cluster's colour number, so that -1 is an object on its own.
CLUSTERS_AND_ALONE = (*CLUSTERS, THEMES["light"]["alone"])

LEVELS = 41
BLANK, FORBIDDEN = LEVELS, LEVELS + 1


def _rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def _ramp(*stops: str) -> tuple[str, ...]:
    """``LEVELS`` shades through the stops, then the greys of ``BLANK`` and ``FORBIDDEN``."""
    at = np.linspace(0, len(stops) - 1, LEVELS)
    channels = [np.interp(at, range(len(stops)), c) for c in zip(*map(_rgb, stops), strict=True)]
    shades = ["#" + bytes(rgb.tolist()).hex() for rgb in np.rint(channels).astype(int).T]
    return (*shades, "#d9dcdf", "#595f66")


SEQUENTIAL = _ramp("#eaf3fb", "#c9e0f3", "#a6cce9", "#7bb4de", "#4f97d0")
DIVERGING = _ramp("#c2590a", "#f5b672", "#f8f8f6", "#85bade", "#14599f")

#: A 1 inside a machine cell.
ONE = "#14599f"
ZERO, ZERO_LEVEL = "#ffe066", 3
#: A tableau's cells under no line, one and two, and its zeros. The greys keep their places.
TABLEAU = ("#f4f5f6", "#e9f0f8", "#b9d3ec", *[ZERO] * (LEVELS - ZERO_LEVEL), *SEQUENTIAL[LEVELS:])


@cache
def text_on(colour: str) -> str:
    """Black or white, whichever reads better on this colour."""
    linear = (np.array(_rgb(colour)) / 255) ** 2.2
    return BLACK if linear @ [0.2126, 0.7152, 0.0722] > 0.19 else WHITE


def theme_variables(theme: str) -> str:
    """A theme as the body of a CSS rule."""
    return "".join(f"--rc-{role}:{colour};" for role, colour in THEMES[theme].items())
