"""Results that may be too large for memory, kept in a temporary file until all of them are there."""

from __future__ import annotations

import pickle
import weakref
from collections.abc import Iterable, Iterator
from typing import Any

from clarkpy.errors import DocumentError

_IN_MEMORY = 1 << 23


class Spool:
    def __init__(self, items: Iterable[Any]) -> None:
        from tempfile import SpooledTemporaryFile

        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._count = 0
        for item in items:
            try:
                pickle.dump(item, self._file)
                self._file.flush()
            except OSError as error:
                hint = "Set TMPDIR to a folder with more room."
                raise DocumentError(f"cannot write a temporary file: {error.strerror}", None, hint) from None
            self._count += 1

    def __iter__(self) -> Iterator[Any]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))

    def __reduce__(self) -> tuple[type[Spool], tuple[list[Any]]]:
        return Spool, (list(self),)


def unspooled(payloads: Iterable[Any]) -> Iterator[Any]:
    """The payload of a huge file is a spool, with an item for each portion that is like the payload of a file."""
    for payload in payloads:
        yield from payload if isinstance(payload, Spool) else (payload,)
