"""What the package raises and warns with."""


class InputError(ValueError):
    """The input can't be used. The message names the place, the cause and the mend."""


class InputWarning(UserWarning):
    """The input was used, but not quite as it stood, or not as the user may expect."""
