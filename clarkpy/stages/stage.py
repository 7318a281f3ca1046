"""What every stage is, and what it is given when it is made."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import ClassVar, Self

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.settings import Settings
from clarkpy.stages.run import Run


@dataclass
class Setup:
    """What the cascade and its earlier stages offer to the stage that is being made."""

    tokenizer: Tokenizer
    classes: set[str] = field(default_factory=set)


class Stage(ABC):
    #: The options of its table in a cascade file, beside those that all stages have.
    OPTIONS: ClassVar[Collection[str]] = ()
    #: Whether it works on the XML as a whole, so that its work does not show in the units.
    WHOLE: ClassVar[bool] = False

    name = ""
    #: The classes that it gives to tokens, for later grammars to use as categories.
    classes: frozenset[str] = frozenset()
    #: The elements that it wants as items, by name and by pattern. See `View`.
    named: frozenset[str] = frozenset()
    unlisted: frozenset[re.Pattern[str]] = frozenset()

    @classmethod
    @abstractmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self: ...

    @abstractmethod
    def apply(self, run: Run) -> None: ...
