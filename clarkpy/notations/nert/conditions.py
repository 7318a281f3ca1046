"""Turn the conditions of a `.nert` group into a test of the matcher, on the keys of a word's readings."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import regex

from clarkpy.errors import nearest
from clarkpy.matching.descriptions import ANYTHING, All, Category, Keys, Not, OneOf, Regex, Words, compile_regex
from clarkpy.matching.patterns import Series, Step
from clarkpy.notations.passage import Passage

#: The value of a reading. Its `sem` is among the classes, which go with the first key.
KEYS = ("orth", "base", "pos", "case", "num", "gen", "deg", "per")
ATTRIBUTES = (*KEYS[2:], "sem")
CASES = ("nom", "gen", "dat", "acc", "instr", "loc", "voc")

_HEAD = re.compile(r"([a-z]+)\s*(!?)\s*([~=])\s*")
_DOTTED = re.compile(r"(?<![\w\\\])}])(?:[^\W\d_]\.){2,}(?![\w*+?{])")
_PLAIN = re.compile(r"(?:[^\\.*+?(){}\[\]^$|]|\\[^\w|])+")


class Condition(NamedTuple):
    feature: str
    test: Hashable
    negated: bool
    #: Whether it spells a full stop out, and so may span tokens that touch.
    joins: bool = False


def check_value(feature: str, value: str, passage: Passage) -> str:
    value = "_".join(value.split())
    if not re.fullmatch(r"[\w-]+", value):
        raise passage.fault(f"expected a value for {feature}", 0, "A value has letters, digits and hyphens.")
    if feature == "case" and value not in CASES:
        raise passage.fault(f'unknown case "{value}"', 0, nearest(value, CASES))
    return value


def read_condition(passage: Passage, expand: Callable[[Passage], str]) -> Condition:
    """`expand` writes out the definitions in a regular expression."""
    head = _HEAD.match(passage.text)
    feature, negated, operator = head.groups() if head else ("orth", "", "~")
    value = passage.cut(head.end()) if head else passage
    if feature not in (*KEYS, "sem"):
        raise passage.fault(f'unknown attribute "{feature}"', 0, nearest(feature, (*KEYS, "sem")))
    if operator != ("=" if feature in ATTRIBUTES else "~"):
        wanted = f"{feature}{negated}{'=' if operator == '~' else '~'}{value.text}"
        raise passage.fault(f'{feature} does not take "{operator}"', len(feature), f"Write {wanted}")
    if not value.text:
        raise passage.fault("the condition is empty", 0, r"For a semicolon, write <\;>")
    source = expand(value)
    if feature not in ATTRIBUTES:
        source = _DOTTED.sub(lambda found: found[0].replace(".", r"\."), source)
        joins = feature == "orth" and not negated and r"\." in source
        return Condition(feature, _spelling(source, value), bool(negated), joins)
    values = [check_value(feature, word, value) for word in re.sub(r"\(\?:|[()]", "", source).split("|")]
    test = OneOf(tuple(map(Category, values))) if feature == "sem" else Words(frozenset(values))
    return Condition(feature, test, bool(negated))


def _spelling(source: str, passage: Passage) -> Hashable:
    """A choice of plain words is looked up by hash, so a long list costs no more than a short one."""
    words = (source[3:-1] if source.startswith("(?:") and source.endswith(")") else source).split("|")
    if all(map(_PLAIN.fullmatch, words)):
        return Words(frozenset(re.sub(r"\\(.)", r"\1", word) for word in words))
    try:
        compile_regex(source, False)
    except (regex.error, RecursionError, OverflowError) as error:
        cause = str(error).partition(" at position")[0]
        raise passage.fault(
            f"bad regular expression: {cause}", 0, r"Write \ before a sign that stands for itself."
        ) from None
    return Regex(source)


def on_one_reading(conditions: Sequence[Condition]) -> Keys:
    def test(key: str) -> Hashable:
        own = tuple(c.test for c in conditions if c.feature == key or (c.feature, key) == ("sem", KEYS[0]))
        return own[0] if len(own) == 1 else All(own)

    return Keys(Series(tuple(Step(test(key)) for key in KEYS)))


def on_word(conditions: Sequence[Condition]) -> Hashable:
    """One reading meets all that is asked for, and none meets anything that is denied."""
    if not conditions:
        return ANYTHING
    asked = on_one_reading([condition for condition in conditions if not condition.negated])
    denied = [Not(on_one_reading([condition])) for condition in conditions if condition.negated]
    return All((asked, *denied)) if denied else asked
