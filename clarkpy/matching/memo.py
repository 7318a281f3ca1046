"""A bounded table of results that is read at the speed of a dictionary."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")
#: The most results that a table keeps, unless it is given a limit of its own. A new word costs a cascade about 4 kB
#: in all its tables together, so this decides the memory of a long run.
LIMIT = 100_000


class Memo(dict[K, V]):
    __slots__ = ("_compute", "_limit")

    def __init__(self, compute: Callable[[K], V], limit: int = LIMIT) -> None:
        self._compute = compute
        self._limit = limit

    def __missing__(self, key: K) -> V:
        if len(self) >= self._limit:
            self.clear()
        self[key] = value = self._compute(key)
        return value
