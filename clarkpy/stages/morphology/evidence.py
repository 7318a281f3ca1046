"""Find which base forms of a name its document bears out."""

from __future__ import annotations

from collections.abc import Iterable

from clarkpy.document.items import Lookup, Token
from clarkpy.matching.memo import Memo
from clarkpy.stages.morphology.words import Words, words_in

#: The class of the lookups that keep the evidence with a token, so that it outlasts `--until`.
_ATTESTED = frozenset({"attested-form"})
#: How much doubt each kind of evidence takes from a reading.
_WEIGHTS = {"mentioned": 2.0, "declined": 1.0}

Evidence = frozenset[tuple[str, float]]


class Witness:
    def __init__(self, words: Words) -> None:
        self._words = words
        self._lexemes = Memo(self._lexemes_of, 20_000)
        self._parts = Memo[str, list[str]](_parts, 20_000)

    def _lexemes_of(self, word: str) -> list[tuple[str, str]]:
        analyses = (*self._words.listed[word], *self._words.guessed[word])
        return sorted({(a.base, a.gen) for a in analyses if a.case and not a.base.islower()})

    def lookups(self, forms: Iterable[str]) -> dict[str, tuple[Lookup, ...]]:
        """The evidence for each of a document's forms that has any."""
        parts = {form: self._parts[form] for form in forms if form != form.lower()}
        present = {word for words in parts.values() for word in words}
        spellings: dict[tuple[str, str], set[str]] = {}
        for word in present:
            for lexeme in self._lexemes[word]:
                spellings.setdefault(lexeme, set()).add(word.lower())

        def attested(word: str) -> Iterable[tuple[str, str]]:
            for base, gender in self._lexemes[word]:
                if base in present and base.lower() != word.lower():
                    yield base, "mentioned"
                elif len(spellings[base, gender]) > 1:
                    yield base, "declined"

        return {
            form: tuple(Lookup(1, _ATTESTED, ((how, base),)) for base, how in found)
            for form, words in parts.items()
            if (found := dict.fromkeys(pair for word in words for pair in attested(word)))
        }


def _parts(form: str) -> list[str]:
    return [word[0] for word in words_in(form)]


def evidence_of(tokens: Iterable[Token]) -> Evidence:
    """The base forms that are borne out, with their weights."""
    kept = [lookup for token in tokens for lookup in token.lookups if lookup.classes == _ATTESTED]
    weights: dict[str, float] = {}
    for how, base in sorted({pair for lookup in kept for pair in lookup.features}):
        weights[base] = max(weights.get(base, 0.0), _WEIGHTS.get(how, 0.0))
    return frozenset(weights.items())
