"""What the user has said of a file. ``None`` leaves a thing to be worked out."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Any

from ...model.checks import checked_flag
from ...model.errors import InputError
from ...model.wording import listed

LAYOUTS = ("table", "long", "choices", "baskets", "triangle")


@dataclass(frozen=True)
class Options:
    """The keywords of ``read_table``."""

    layout: str | None = None
    header: bool | None = None
    index: bool | None = None
    sheet: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None

    @classmethod
    def checked(cls, **given: Any) -> Options:
        for option in ("header", "index"):
            # pandas takes header=0 to mean that there is one, so a number would be misunderstood.
            if type(value := given.get(option)) is int:
                raise InputError(f"{option} is {value}, and must be True, False or None.")
            given[option] = None if value is None else checked_flag(option, value)
        options = cls(**given)
        if options.decimal not in (None, ".", ","):
            raise InputError(f"decimal is {options.decimal!r}, and must be '.', ',' or None.")
        if options.layout not in (None, *LAYOUTS):
            raise InputError(
                f"There is no layout {options.layout!r}. There are "
                f"{listed([repr(name) for name in LAYOUTS], 5)}."
            )
        return options

    def or_else(self, header: bool | None, index: bool | None) -> Options:
        return replace(
            self,
            header=header if self.header is None else self.header,
            index=index if self.index is None else self.index,
        )


OPTIONS = tuple(field.name for field in fields(Options))
