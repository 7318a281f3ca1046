"""Warn of rules that are well formed but can hardly do what their writer meant."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence

from clarkpy.cascade.idle import idle_rules, unused_definitions
from clarkpy.document.markup import NAME_TYPES
from clarkpy.errors import GrammarError
from clarkpy.matching.descriptions import Form, Keys, Named, OneOf, Wildcard, Words, compile_regex, parts_of
from clarkpy.matching.patterns import Choice, Pattern, Series, Step, tests_in
from clarkpy.notations.ruleset import Production, RuleSet

_CHUNK_TYPES = ("common", "complex", "weak")


def misfits(grammars: Sequence[RuleSet], is_cascade: bool = False) -> Iterator[GrammarError]:
    """All that `check` warns of."""
    yield from _likely_slips(grammars)
    for rules in grammars:
        yield from idle_rules(rules)
    yield from unused_definitions(grammars, is_cascade)


def _likely_slips(grammars: Sequence[RuleSet]) -> Iterator[GrammarError]:
    """Slips, and descriptions with a number of keys that no word has, which fit no punctuation or phrase either."""
    wrappers = [wrapper for rules in grammars for p in rules.productions for wrapper in p.output.wrappers]
    types = {str(value[0]) for w in wrappers for name, value in w.attributes if name == "type" and value}
    written = {wrapper.name for wrapper in wrappers}
    types |= {*NAME_TYPES, *_CHUNK_TYPES}
    for rules in grammars:
        yield from rules.doubts
        fitting = {len(rules.token_keys), *map(len, rules.element_keys.values())}
        for production in rules.productions:
            patterns = (production.rule.body, *(context.pattern for context in production.rule.contexts))
            tests = [part for pattern in patterns for test in tests_in(pattern) for part in parts_of(test)]
            yield from _slips(production, tests, written)
            counts = {count for test in tests if isinstance(test, Keys) for count in _counts(test.pattern, types)}
            if wrong := counts - fitting:
                keys = ", ".join(rules.token_keys)
                hint = (
                    '<…> must match the whole value. Write <"#", "N#">, or set the value with @value tag.\n'
                    'A comma binds tighter than a bar: write <$WORDc, ("N#" | "A#")>.'
                )
                message = f"an item has {min(wrong)} key{'s' * (min(wrong) > 1)}, but the value of a word is: {keys}"
                yield GrammarError(message, production.place, hint)


def _slips(production: Production, tests: list[Hashable], written: set[str]) -> Iterator[GrammarError]:
    place, rewriting = production.place, production.output.rewriting
    if len(rewriting) == 1 and isinstance(name := rewriting[0], str) and re.fullmatch(r"[A-Z]{1,3}", name):
        hint = f"To mark the match, write <{name}>\\w</{name}>"
        yield GrammarError(f'the rule replaces its match with the text "{name}"', place, hint)
    for test in dict.fromkeys(test for test in tests if isinstance(test, Form | Named)):
        key = test.test
        if isinstance(test, Form) and isinstance(key, Words):
            # A word list holds its longer entries whole as well as cut, so only a lone literal is suspect.
            if len(key.words) == 1 and len(words := min(key.words).split()) > 1:
                hint = "For several tokens, write " + ", ".join(f'"{word}"' for word in words)
                yield GrammarError(f'"{min(key.words)}" describes one token, with a space inside it', place, hint)
        elif isinstance(test, Named) and isinstance(key, Wildcard):
            first = key.parts[0]
            if (
                isinstance(first, str)
                and first.istitle()
                and not any(compile_regex(key.source, False).fullmatch(n) for n in written)
            ):
                hint = f'For a word by its tag, write quotes: <"{first}#">'
                yield GrammarError(f"<{first}…> describes the name of an element", place, hint)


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
        return not letters or any(compile_regex(test.source, False).fullmatch(kind) for kind in types - {"NE"})
    return True
