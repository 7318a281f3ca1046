"""What looks on at a run, and changes nothing in it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol

from clarkpy.document.items import Phrase
from clarkpy.document.reading import Reading
from clarkpy.stages.engine import Engine, Scene
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Stage


class Witness(Protocol):
    def watching(self, stage: Stage, run: Run) -> AbstractContextManager[None]:
        """Is entered around each stage, at any depth."""

    def searching(self, reading: Reading, holder: Phrase, scene: Callable[[Engine], Scene], engine: Engine) -> None:
        """A grammar is about to search the items of `holder`. `scene` shows them as an engine sees them."""
