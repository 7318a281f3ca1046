"""Read a grammar file in whichever notation it is written."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.files import read_text
from clarkpy.notations.clark import parser
from clarkpy.notations.ruleset import RuleSet


def load_rules(path: Path, tokenizer: Tokenizer, classes: Collection[str] = ()) -> RuleSet:
    return parser.parse(read_text(path), str(path), path.parent, tokenizer, classes)
