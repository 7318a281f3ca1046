"""The stage that puts each token of bare text into an element."""

from __future__ import annotations

from typing import Self

from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage


class TokensStage(Stage):
    CUTS = True

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        return cls()

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for unit in run.units(reading):
            reading.add_tokens(unit, run.mark)
