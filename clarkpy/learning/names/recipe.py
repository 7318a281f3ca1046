"""The choices that a name model is trained with. The command line reads them, so this imports nothing heavy."""

from __future__ import annotations

from dataclasses import dataclass

#: The binary decisions that each scheme needs.
SCHEMES = {"iob": ("O", "B", "I"), "open-close": ("open", "close"), "open-close-i": ("open", "close", "I")}
DECODERS = ("best", "greedy")
GROUPS = (
    *("forms", "orthography", "patterns", "bag", "triggers", "gazetteers"),
    *("affixes", "tags", "document", "earlier", "rules"),
)


@dataclass(frozen=True)
class Recipe:
    scheme: str = "iob"
    decoder: str = "best"
    groups: tuple[str, ...] = GROUPS
    depth: int = 4
    #: For each decision of recognition, and for each class.
    rounds: int = 400
    class_rounds: int = 900
    #: The share of the text that is kept for the learning curve and for calibration.
    held_out: float = 0.05
    seed: int = 0
