"""What rules may ask of a language's morphology. A stage of the kind `morphology` gives the answers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from clarkpy.document.items import Token


class Inflector(Protocol):
    def inflect(self, tokens: Sequence[Token], case: str, *, known_case: str = "", sem: str = "") -> str:
        """The tokens as one phrase in `case`, with their spacing and capitals. What does not inflect stays.

        `known_case` is the case that they stand in, and `sem` what they name (`person`, `PersNE`), where known.
        """

    def case_of(self, tokens: Sequence[Token], before: Token | None = None, *, sem: str = "") -> str:
        """The likeliest case of a phrase that follows the token `before`; nothing if no word of it has a case."""
