"""Warn of rules that are well formed but can hardly do what their writer meant."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence

from clarkpy.document.markup import NAME_TYPES
from clarkpy.errors import GrammarError
from clarkpy.matching.descriptions import Keys, OneOf, Wildcard, Words, parts_of
from clarkpy.matching.patterns import Choice, Pattern, Series, Step, tests_in
from clarkpy.notations.ruleset import RuleSet

_CHUNK_TYPES = ("common", "complex", "weak")


def misfits(grammars: Sequence[RuleSet]) -> Iterator[GrammarError]:
    """Value descriptions with a number of keys that no word has, and that fit no punctuation or phrase either."""
    wrappers = [wrapper for rules in grammars for p in rules.productions for wrapper in p.output.wrappers]
    types = {str(value[0]) for w in wrappers for name, value in w.attributes if name == "type" and value}
    types |= {*NAME_TYPES, *_CHUNK_TYPES}
    for rules in grammars:
        fitting = {len(rules.token_keys), *map(len, rules.element_keys.values())}
        for production in rules.productions:
            patterns = (production.rule.body, *(context.pattern for context in production.rule.contexts))
            tests = (part for pattern in patterns for test in tests_in(pattern) for part in parts_of(test))
            counts = {count for test in tests if isinstance(test, Keys) for count in _counts(test.pattern, types)}
            if wrong := counts - fitting:
                keys = ", ".join(rules.token_keys)
                hint = (
                    '<…> must match the whole value. Write <"#", "N#">, or set the value with @value tag.\n'
                    'A comma binds tighter than a bar: write <$WORDc, ("N#" | "A#")>.'
                )
                message = f"an item has {min(wrong)} key{'s' * (min(wrong) > 1)}, but the value of a word is: {keys}"
                yield GrammarError(message, production.place, hint)


def _counts(pattern: Pattern, types: set[str]) -> Iterator[int]:
    if isinstance(pattern, Choice):
        for part in pattern.parts:
            yield from _counts(part, types)
    elif isinstance(pattern, Series) and all(isinstance(part, Step) for part in pattern.parts):
        yield len(pattern.parts)
    elif isinstance(pattern, Step) and not _fits_one_key(pattern.test, types):
        yield 1


def _fits_one_key(test: Hashable, types: set[str]) -> bool:
    """Whether it may describe a punctuation mark or the type of a phrase."""
    if isinstance(test, OneOf):
        return all(_fits_one_key(inner, types) for inner in test.tests)
    if isinstance(test, Words):
        return all(word in types or not any(map(str.isalnum, word)) for word in test.words)
    if isinstance(test, Wildcard):
        letters = any(isinstance(part, str) and any(map(str.isalnum, part)) for part in test.parts)
        return not letters or any(re.fullmatch(test.source, kind) for kind in types - {"NE"})
    return True
