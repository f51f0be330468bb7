"""What the package's wheel asks for."""

import zipfile
from email import message_from_bytes

from packaging.requirements import Requirement


def required(wheel, *extras, **platform):
    """The requirements that hold with these extras, on this platform unless markers say another."""
    with zipfile.ZipFile(wheel) as archive:
        [name] = [name for name in archive.namelist() if name.endswith(".dist-info/METADATA")]
        lines = message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])
    return [
        each
        for each in map(Requirement, lines)
        if each.marker is None
        or any(each.marker.evaluate({**platform, "extra": extra}) for extra in ("", *extras))
    ]
