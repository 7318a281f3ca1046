"""What every stage is, and what it is given when it is made."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Self

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.notations.inflection import Inflector
from clarkpy.settings import Settings
from clarkpy.stages.likenesses import Likenesses
from clarkpy.stages.run import Run


@dataclass(frozen=True)
class Module:
    """A cascade that runs as a part of another."""

    stages: Sequence[Stage]
    tokenizer: Tokenizer
    reading: Path | None
    working: frozenset[str]


@dataclass
class Setup:
    """What the cascade and its earlier stages offer to the stage that is being made."""

    tokenizer: Tokenizer
    classes: set[str] = field(default_factory=set)
    #: The cascades that the stage names.
    modules: Sequence[Module] = ()
    #: Set by a stage of the kind `morphology`.
    inflector: Inflector | None = None
    likenesses: Likenesses = field(default_factory=Likenesses)


class Stage(ABC):
    #: The options of its table in a cascade file, beside those that all stages have.
    OPTIONS: ClassVar[Collection[str]] = ()
    #: Whether it works on the XML as a whole, so that its work does not show in the units.
    WHOLE: ClassVar[bool] = False
    #: Whether it marks tokens or sentences, which cascades that run side by side must share.
    CUTS: ClassVar[bool] = False

    name = ""
    #: Whether it only puts new lists of items in place of old ones, and changes no item's likeness.
    keeps_items = False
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

    def before_pause(self, run: Run) -> None:  # noqa: B027
        """The run stops before this stage. Put into the document whatever the stage will need and saving would lose."""
