"""The lexicon passes over most words by quick tests. It must find just what trying every run of tokens finds."""

import random
from itertools import product

import pytest

from clarkpy.document.items import WORD, Token
from clarkpy.stages.lexicon import CASES, Entries, Lexicon, Matching, spelling

WORDS = ["city", "cities", "City", "CITIES", "ox", "oxs", "Straße", "STRASSE", "İz", "ßab", "St", ".", "-", "’", "s"]
ENDINGS = ("s", ""), ("ies", "y")


def tokens_of(chance, count):
    tokens = [Token(form, form, WORD, "", 0, 0, None) for form in chance.choices(WORDS, k=count)]
    for token in tokens:
        token.space, token.lemma = chance.random() < 0.7, chance.choice(["", "city", "ox"])
    return tokens


def fits(entry, text, case):
    if case == "exact":
        return entry == text
    has_capitals = text.isupper() or not any(e.isupper() and t.islower() for e, t in zip(entry, text, strict=False))
    return entry.casefold() == text.casefold() and (case == "ignore" or has_capitals)


def by_trying(listed, tokens, matching):
    for start, length in product(range(len(tokens)), range(1, 5)):
        if len(run := tokens[start : start + length]) == length:
            each = [[text + " " * token.space for text in matching.variants(token.form, token.lemma)] for token in run]
            for text, entry in product({spelling("".join(words)) for words in product(*each)}, listed):
                if fits(entry, text, matching.case):
                    yield start, length, entry


@pytest.mark.parametrize(("case", "lemmas", "endings"), list(product(CASES, [False, True], [(), ENDINGS])))
def test_no_entry_is_passed_over(case, lemmas, endings):
    chance, matching, count = random.Random(1), Matching(case, True, lemmas, endings), 0
    for _ in range(12):
        listed = {spelling(" ".join(chance.choices(WORDS, k=chance.randint(1, 2)))) for _ in range(12)}
        entries, tokens = Entries(case), tokens_of(chance, 30)
        for entry in listed:
            entries.add(entry, entry)
        found = Lexicon(entries.close(), matching).find([tokens])
        expected = set(by_trying(listed, tokens, matching))
        assert {(tokens.index(token), size, entry) for token, size, known in found for entry in known} == expected
        count += len(expected)
    assert count > 50
