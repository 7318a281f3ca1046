"""The engine beside a matcher that tries every span, and shares no code with it.

An expression is a tuple here. The engine gets it as `.clark` text, or as a pattern where edges are long.
"""

import random
import re
from functools import cache

import pytest

import clarkpy
from clarkpy.matching import automata, matcher, patterns

MODES = ["any_down", "any_up", "longest", "shortest"]
WORDS = ["a", "b", "ab"]
#: Each description, and the words that it fits.
DESCRIPTIONS = {
    '"a"': "a", '"b"': "b", '"ab"': "ab", '"a#"': "a ab", '"@b"': "b ab", '"%"': "a b", '"A"i': "a", "/a?b/": "b ab",
    "any": "a b ab", '!"a"': "b ab", '("a#" & !"%")': "ab", '<"b", "#">': "b", '<"#"+>': "a b ab",
}  # fmt: skip
AGREEING = ['"&A"', '"&B"', '"&A#"']


def expression(rng, leaves, depth):
    kind = rng.choice(["leaf", "leaf", "series", "series", "choice", "repeat", "repeat"]) if depth else "leaf"
    if kind == "leaf":
        return kind, rng.choice(leaves)
    if kind == "repeat":
        counts = rng.choice([(0, None), (1, None), (0, 1), (2, None), (2, 2), (1, 3), (0, 2), (0, 0)])
        return kind, expression(rng, leaves, depth - 1), *counts
    return kind, *(expression(rng, leaves, depth - 1) for _ in range(rng.randint(2, 3)))


def random_rules(rng, leaves):
    """Each is a body, its contexts as (expression, left, negated, reach), and a priority."""

    def context():
        negated = rng.random() < 0.35
        reach = rng.choice(["next", "next", "side", "unit"])
        return expression(rng, [*leaves, "$$", "$$"], rng.randint(0, 2)), rng.random() < 0.5, negated, reach

    return [
        (
            expression(rng, leaves, rng.randint(0, 3)),
            sorted((context() for _ in range(rng.choice([0, 0, 1, 1, 2, 3]))), key=lambda c: not c[1]),
            rng.choice([0, 0, 1, -1]),
        )
        for _ in range(rng.randint(1, 4))
    ]


def brute_force(rules, count, steps, mode, backwards):
    """`steps(leaf, at, bindings)` gives the (end, bindings) of each way over one edge."""

    @cache
    def ends(node, at, bound):
        kind, *parts = node
        if node == ("leaf", "$$"):
            return {(at + 1, bound)} if at in (-1, count) else set()
        if kind == "leaf":
            return set(steps(parts[0], at, bound)) if 0 <= at < count else set()
        if kind == "choice":
            return {end for part in parts for end in ends(part, at, bound)}
        reached = {(at, bound)}
        for part in parts if kind == "series" else [parts[0]] * parts[1]:
            reached = {end for here in reached for end in ends(part, *here)}
        fresh = reached
        for _ in range(0 if kind == "series" else count + 3 if parts[2] is None else parts[2] - parts[1]):
            fresh = {end for here in fresh for end in ends(parts[0], *here)} - reached
            reached = reached | fresh
        return reached

    def around(node, left, reach, start, end, bound):
        def fits(at, to):
            gap = start - to if left else at - end
            return {"next": gap == 0, "side": gap >= 0, "unit": True}[reach]

        return {after for at in range(-1, count + 1) for to, after in ends(node, at, bound) if fits(at, to)}

    def holds(body, contexts, start, end):
        ways = {bound for to, bound in ends(body, start, ()) if to == end}
        for node, left, negated, reach in sorted(contexts, key=lambda context: context[2]):
            if negated:
                ways = {bound for bound in ways if not around(node, left, reach, start, end, bound)}
            else:
                ways = {after for bound in ways for after in around(node, left, reach, start, end, bound)}
        return bool(ways)

    found, at = [], count if backwards else 0
    while at != (0 if backwards else count):
        spans = [(s, at) for s in reversed(range(at))] if backwards else [(at, e) for e in range(at + 1, count + 1)]
        offers = []
        for index, (body, contexts, priority) in enumerate(rules):
            bodies = [(start, end) for start, end in spans if any(to == end for to, _ in ends(body, start, ()))]
            for start, end in {"longest": bodies[-1:], "shortest": bodies[:1]}.get(mode, bodies):
                if holds(body, contexts, start, end):
                    length = end - start if mode in ("any_up", "shortest") else start - end
                    offers.append((length, -priority, index, start, end))
        if offers:
            *_, index, start, end = min(offers)
            found.append((start, end, index))
            at = start if backwards else end
        else:
            at += -1 if backwards else 1
    return sorted(found)


def spell(node):
    kind, *parts = node
    if kind == "leaf":
        return parts[0]
    if kind == "repeat":
        counts = f"{{{parts[1]},{'' if parts[2] is None else parts[2]}}}"
        return f"({spell(parts[0])})" + {"{0,}": "*", "{1,}": "+", "{0,1}": "?"}.get(counts, counts)
    return "(" + (", " if kind == "series" else " | ").join(map(spell, parts)) + ")"


def grammar_text(rules, mode, backwards):
    lines = [f"@match {mode}", f"@direction {'right-to-left' if backwards else 'left-to-right'}"]
    lines += ['@variable A = "%#"', '@variable B = "%#"']
    for index, (body, contexts, priority) in enumerate(rules):
        left, right = (
            " and ".join(
                "not " * negated + {"next": "", "side": word, "unit": "anywhere "}[reach] + spell(node)
                for node, is_left, negated, reach in contexts
                if is_left == side
            )
            for side, word in ((True, "earlier "), (False, "later "))
        )
        lines += [f"@priority {priority}", rf"<r{index}>\w</r{index}> -> {left} : {spell(body)} : {right}"]
    return "\n".join(lines)


def word_steps(words):
    def steps(leaf, at, bound):
        word = words[at]
        if leaf in DESCRIPTIONS:
            return [(at + 1, bound)] * (word in DESCRIPTIONS[leaf].split())
        name, values = leaf[2], {word, word[0]} if "#" in leaf else {word}
        return [(at + 1, tuple(sorted({*bound, (name, v)}))) for v in values if dict(bound).get(name, v) == v]

    return steps


def spans_in(document):
    spans, at = [], 0
    for rule, word in re.findall(r"<r(\d)>|(</r|[ab]+)", str(document)):
        if rule:
            opened = at, int(rule)
        elif word == "</r":
            spans.append((opened[0], at, opened[1]))
        else:
            at += 1
    return spans


@pytest.fixture(params=["roomy", "cramped"])
def memory(request, monkeypatch):
    """Cramped, the matcher remembers every failure and keeps forgetting, as it otherwise does only on huge units."""
    if request.param == "cramped":
        monkeypatch.setattr(matcher, "_SHORT", 0)
        monkeypatch.setattr(matcher, "_STALE", 0)
        monkeypatch.setattr(automata, "TRANSITION_LIMIT", 5)
    return request.param


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("variables", [False, True])
def test_grammars_match_what_brute_force_finds(variables, mode, backwards, memory):
    rng = random.Random(f"{variables} {mode} {backwards} {memory}")
    total = 0
    for _ in range(20):
        rules = random_rules(rng, [*DESCRIPTIONS, *AGREEING * 3 * variables])
        text = grammar_text(rules, mode, backwards)
        grammar = clarkpy.Grammar.parse(text)
        for length in (1, 5, 12):
            words = rng.choices(WORDS, k=length)
            document = clarkpy.Document.parse(f"<s>{' '.join(words)}</s>")
            grammar.apply(document)
            expected = brute_force(rules, length, word_steps(words), mode, backwards)
            assert spans_in(document) == expected, f"{text}\n{words}"
            total += len(expected)
    assert total > 30


def pattern(node):
    kind, *parts = node
    if kind == "leaf":
        return patterns.Step(parts[0])
    if kind == "repeat":
        return patterns.Repeat(pattern(parts[0]), *parts[1:])
    return (patterns.Series if kind == "series" else patterns.Choice)(tuple(map(pattern, parts)))


def edge_steps(edges):
    return lambda leaf, at, bound: [
        (at + length, bound) for start, length, tests in edges if start == at and leaf in tests
    ]


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("mode", MODES)
def test_long_edges_match_what_brute_force_finds(mode, backwards, memory):
    rng = random.Random(f"{mode} {backwards} {memory}")
    tests, total = [0, 1, 2, 3], 0
    for _ in range(50):
        rules = random_rules(rng, tests)
        compiled = [
            patterns.Rule(
                pattern(body),
                tuple(patterns.Context(pattern(c[0]), *c[1:3], reach=patterns.Reach(c[3])) for c in contexts),
                priority,
            )
            for body, contexts, priority in rules
        ]
        engine = matcher.Matcher(compiled, [*tests, patterns.EDGE].index, patterns.Mode(mode), backwards)
        for count in (0, 4, 14):
            short = [(at, 1, frozenset(rng.sample(tests, rng.randint(0, 2)))) for at in range(count)]
            long = [
                (at, length, frozenset(rng.sample(tests, 2)))
                for length in (2, 3, 5)
                for at in range(count - length + 1)
                if rng.random() < 0.2
            ]
            expected = brute_force(rules, count, edge_steps(short + long), mode, backwards)
            assert engine.matches([engine.symbols.of(edge[2]) for edge in short], long) == expected, (
                rules,
                short,
                long,
            )
            total += len(expected)
    assert total > 50
