"""The task that writes a file of another format as XML."""

from __future__ import annotations

from dataclasses import dataclass

from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import Outcome


@dataclass(frozen=True)
class Import:
    encoding: str | None = None
    paragraphs: str | None = None

    def __call__(self, source: Input) -> Outcome:
        return Outcome(load_any(source, source.format, self.encoding, self.paragraphs).to_bytes())
