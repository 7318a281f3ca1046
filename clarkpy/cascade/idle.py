"""Warn of the parts of a grammar that do no work: rules that always lose, empty matches, and unused definitions."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from pathlib import Path

from clarkpy.errors import GrammarError, Place
from clarkpy.features.descriptions import Description
from clarkpy.files import bundled
from clarkpy.matching.descriptions import Category, parts_of
from clarkpy.matching.implication import Implication
from clarkpy.matching.rivalry import Defeat, Rivalry, matches_empty
from clarkpy.notations.ruleset import Production, RuleSet


def idle_rules(rules: RuleSet) -> Iterator[GrammarError]:
    tokenizer, transfer = rules.tokenizer, rules.transfer
    implication = Implication(lambda name: tokenizer.category(name) if name in tokenizer else None, bool(rules.normal))

    @cache
    def may_span(test: Hashable) -> bool:
        """Whether it can take several tokens in one step, as it does a gazetteer's entry."""
        return any(
            isinstance(part, Description)
            or (isinstance(part, Category) and part.name not in tokenizer)
            or (transfer is not None and part in transfer.joining)
            for part in parts_of(test)
        )

    def implies(narrow: Hashable, wide: Hashable) -> bool:
        return implication.holds(narrow, wide) and (may_span(wide) or not may_span(narrow))

    shares_ties = rules.signs is not None and rules.signs.keeps_alternatives
    rivalry = Rivalry([p.rule for p in rules.productions], rules.mode, rules.backwards, implies, shares_ties)
    sought = {definition.place for definition in rules.definitions if definition.is_used}
    for index, production in enumerate(rules.productions):
        if production.place in sought:
            continue  # It works inside the rules that call it.
        if matches_empty(production.rule):
            hint = "Every part of its body is optional. An empty match is never marked, so make one part required."
            yield GrammarError(f"the rule {production.name} matches the empty sequence", production.place, hint)
        if defeat := rivalry.defeat(index):
            yield _beaten(production, [rules.productions[winner] for winner in defeat.winners], defeat)


def _beaten(loser: Production, winners: list[Production], defeat: Defeat) -> GrammarError:
    names = " or ".join(winner.name for winner in winners)
    places = ", ".join(str(Place(winner.place.file, winner.place.line)) for winner in winners)
    if defeat.by_length:
        hint = "The length of a match counts before its priority. Narrow the winner, or give it a context."
    elif any(winner.rule.priority > loser.rule.priority for winner in winners):
        hint = "The winner matches the same items, and has a higher priority. Raise this rule's, or delete the rule."
    else:
        hint = "The winner matches the same items, and stands earlier. Move this rule up, or give it a priority."
    return GrammarError(
        f"the rule {loser.name} never wins: {names} always beats it", loser.place, f"See {places}\n{hint}"
    )


def unused_definitions(grammars: Sequence[RuleSet], is_cascade: bool) -> Iterator[GrammarError]:
    """An included file serves other grammars too. So it is judged only in a cascade, and never if it is bundled."""

    def identity(place: Place) -> tuple[Path, int | None, int | None]:
        return resolved(place.file or ""), place.line, place.column

    resolved, shipped = cache(lambda file: Path(file).resolve()), bundled("grammars").resolve()
    settled = {identity(d.place) for rules in grammars for d in rules.definitions if d.is_used}
    for rules in grammars:
        # A file without rules is there to be included.
        for definition in rules.definitions if rules.productions else ():
            place, kind = definition.place, definition.kind
            is_own = place.file == rules.file or (is_cascade and shipped not in identity(place)[0].parents)
            if is_own and kind and identity(place) not in settled:
                settled.add(identity(place))
                yield GrammarError(f"no rule uses the {kind} {definition.name}", place)


def without_examples(grammars: Sequence[RuleSet]) -> Iterator[GrammarError]:
    for production in (production for rules in grammars for production in rules.productions):
        if all(example.counter for example in production.examples):
            yield GrammarError(f"the rule {production.name} has no example", production.place)
