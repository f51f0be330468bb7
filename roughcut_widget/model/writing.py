"""The one way in which the package writes a file."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
from pathlib import Path

from .errors import InputError

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    """A path with ``~`` expanded."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path) or path == "":
        raise InputError(f"path is {path!r:.80}, and must be the name of a file.")
    return Path(os.path.expanduser(path))


def checked_target(path: PathLike) -> Path:
    """A place where a file can go. Called before the work, so that none is wasted."""
    target = as_path(path)
    if target.is_dir():
        raise InputError(f"{target} is a folder. Name a file in it.")
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent} to write in. Make it first.")
    return target


def write_file(path: PathLike, data: bytes) -> None:
    """Write the whole file or nothing: after a failure, what was there is still there."""
    target = checked_target(path)
    if target.exists() and not target.is_file():
        # Renaming over a pipe or a device would destroy it.
        target.write_bytes(data)
        return
    target = target.resolve()
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    # Not tempfile, whose files only their owner may read.
    draft = target.with_name(f".roughcut-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        if draft.exists():
            draft.unlink()
