"""Read an example under a rule, in any notation."""

from __future__ import annotations

import re

from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import Example

_CASCADES = re.compile(r"\(\s*([\w.-]+(?:\s*,\s*[\w.-]+)*)\s*\):?")


def read_example(content: Passage, counter: bool) -> Example:
    """`content` is what follows the word that announces it. A bracket right after that word names its cascades."""
    cascades = frozenset[str]()
    if content.text.startswith("(") and content.preceding().isalpha():
        if not (found := _CASCADES.match(content.text)):
            hint = "Write (en) or (es, fr). If the bracket is part of the example, put a space before it."
            raise content.fault("expected the names of the cascades in which the example runs", 0, hint)
        cascades, content = frozenset(re.split(r"\s*,\s*", found[1])), content.cut(found.end())
    if not content.text:
        raise content.fault("the example is empty")
    return Example(" ".join(content.text.split()), counter, content.place(), cascades=cascades)
