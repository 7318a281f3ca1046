"""The stage that puts each token of bare text into an element."""

from __future__ import annotations

from typing import Self

from clarkpy.document.items import PUNCTUATION
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage


class TokensStage(Stage):
    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        return cls()

    def apply(self, run: Run) -> None:
        mark = run.mark
        for unit in run.units(run.reading()):
            for token in unit.tokens():
                if not (token.name or token.cut_before or token.cut_after):
                    token.name = "pc" if token.kind == PUNCTUATION else "w"
                    token.new, token.mark, unit.changed = True, mark, True
