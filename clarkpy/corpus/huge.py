"""Decide whether a task takes a file whole, or in portions."""

from __future__ import annotations

import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from clarkpy.errors import Place, warn

if TYPE_CHECKING:
    from clarkpy.document.portions import Portions

#: A smaller file is read whole.
HUGE = 1 << 21
#: A file of this size that has to be read whole is worth a warning.
TOO_HUGE = 1 << 25


def portions_of(
    path: Path,
    data: bytes | None,
    encoding: str | None,
    reading: Path | None = None,
    objection: Callable[[Portions], str] = lambda _: "",
) -> Portions | None:
    """None for a file that is to be read whole. `objection` gives the task's own reason for that, if it has one."""
    size = len(data) if data is not None else os.path.getsize(path) if os.path.isfile(path) else 0
    if size < HUGE:
        return None
    from clarkpy.document.portions import Portions
    from clarkpy.document.seams import Seamless

    def opened() -> BinaryIO:
        return path.open("rb") if data is None else io.BytesIO(data)

    try:
        portions = Portions(opened, str(path), encoding, reading)
        if not (reason := objection(portions)):
            return portions
    except Seamless as seamless:
        reason = seamless.args[0]
    if size >= TOO_HUGE:
        warn(f"the file is read whole, in many times its size of memory, since {reason}", Place(str(path)))
    return None
