"""Messages about a file, with the upload panel's controls in place of Python's keywords."""

from __future__ import annotations

import re

_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_BALANCE = r"pass balance\((?:matrix|read_table\(path\))\)"

# The first that matches is taken, so a longer phrase stands before its parts.
_MENDS = {
    rf"To forbid the cell, make it -inf \(inf when minimising\) and {_BALANCE}": (
        "To forbid the cell, tick “Forbid cells that hold no number” and “Balance”"
    ),
    r"Correct it in the file\.": (
        "Correct it in the file, or tick “Forbid cells that hold no number” and “Balance”."
    ),
    r"see balance": "write inf (-inf for gains) and tick “Balance”",
    _BALANCE: "tick “Balance”",
    r"pass (?:attributes=True|similarity\(table\))": "set “Read as” to Attribute table",
    r"pass header=True": "set “Top row” to Names",
    r"pass header=False": "set “Top row” to Values",
    r"pass index=True|make it the index": "choose it under “Row names”",
    r"pass index=False": "set “Row names” to None",
    rf"pass sheet={_QUOTED}": "choose it under “Sheet”",
    r"pass decimal=','": "set “Decimal mark” to Comma",
    r"pass decimal='\.'": "set “Decimal mark” to Point",
    rf"name its code page, as in encoding={_QUOTED}": "choose its code page under “Encoding”",
    rf"with drop=\[{_QUOTED}\]": "under “Leave out”",
    r"pass maximize=False": "set “Values” to Costs",
    r"with maximize=False": "for costs",
    r"leave out maximize=False": "set “Values” to Gains",
    r"Leave it out, or pass pandas\.DataFrame\(rows.*?\]\)": "Set “Top row” to Names",
    r"Names belong in a DataFrame's index and columns": (
        "If it is a name, say so under “Top row” or “Row names”"
    ),
    r"pass table > 0": "replace each with 1 in the file",
    r"Load it with pandas\.read_parquet, and pass the DataFrame": "Save it as CSV or .xlsx",
    r" \(NaN, None or masked\)": "",
}
_INSTEAD = list(_MENDS.values())
# Quoted text is the user's own, so it is matched in order to be passed over.
_PYTHON = re.compile("|".join([*(f"({mend})" for mend in _MENDS), rf"(?<![\w']){_QUOTED}"]))


def in_controls(message: str) -> str:
    """A reader's or a solver's message, for someone who has only the panel.

    >>> in_controls("Column 'pass index=True' is odd. If it holds values, pass index=False.")
    "Column 'pass index=True' is odd. If it holds values, set “Row names” to None."
    """
    return _PYTHON.sub(
        lambda match: _INSTEAD[match.lastindex - 1] if match.lastindex else match[0], message
    )
