"""Account for every rule in one search: it matched, it lost to a match, or something stopped it.

The matches are those of the matcher itself. Probing adds only the reasons.
"""

from __future__ import annotations

from collections.abc import Iterator

from clarkpy.document.items import Item, text_of, tokens_in
from clarkpy.evaluation.explanation import spelling
from clarkpy.evaluation.explanation.misses import Stop, Stops, progress
from clarkpy.evaluation.explanation.results import Match, Miss, Reason, Rival, RuleName, Search, SeenItem
from clarkpy.matching import matcher
from clarkpy.matching.patterns import Mode
from clarkpy.matching.probing import Attempt, Probe
from clarkpy.notations.ruleset import Production, RuleSet
from clarkpy.stages.engine import Scene
from clarkpy.stages.values import long_entries

#: Rules are tried from this many items outside the stretch.
_AROUND = 40
#: The attempts that are told of a rule that is asked about by name.
_MOST_ATTEMPTS = 5


def name_of(production: Production) -> RuleName:
    return RuleName(production.name, production.place.file, production.place.line)


def closeness(inside: int, length: int) -> int:
    """Of a body that took `length` items, some of them inside the stretch. One that takes anything is not close."""
    return 2 * inside - (length - inside)


class Inquiry:
    def __init__(self, scene: Scene, rules: RuleSet, stretch: tuple[int, int], only: str | None) -> None:
        """`stretch` holds offsets in the source that the items were read from."""
        self._scene, self._rules, self._only = scene, rules, only
        self._asked = [overlaps(item, stretch) for item in scene.items]
        inside = [at for at, place in enumerate(scene.places) if place >= 0 and self._asked[place]]
        self._first, self._last = (inside[0], inside[-1] + 1) if inside else (0, 0)
        self._probe = Probe(scene.edges, scene.numbers, scene.bind, len(scene.seen), scene.text)
        self._stops = Stops(scene, rules)
        self._owners = {at: match for match in scene.matches for at in range(match[0], match[1])}

    def search(self) -> tuple[Search, list[Production]]:
        """With the rule of each match."""
        productions = self._rules.productions
        wanted = [index for index, production in enumerate(productions) if self._only in (None, production.name)]
        won = [match for match in self._scene.matches if self._touches(*match[:2])]
        rivals: dict[matcher.Match, list[Rival]] = {match: [] for match in won if match[2] in wanted}
        misses: list[tuple[tuple[int, ...], Miss]] = []
        ahead = _AROUND if self._rules.backwards else 0
        for index in wanted if self._last else ():
            starts = range(max(self._first - _AROUND, 0), min(self._last + ahead, len(self._scene.seen)))
            attempts = [self._probe.attempt(productions[index].rule, start) for start in starts]
            offers = [span for span in self._offers(attempts) if self._touches(*span)]
            for winner, rival in self._rivals(index, offers):
                rivals.setdefault(winner, []).append(rival)
            if self._only is not None or not offers:
                misses += self._misses(productions[index], attempts, offers)
            for start, end in offers:
                if self._winner(start, end) is None:
                    stop = Stop(end, "limit", [], None, "it fits, but the search was cut short, or leaves the rule out")
                    misses.append(((True, 2 * (end - start)), self._miss(productions[index], start, stop)))
                    break
        chosen = sorted(rivals)
        matches = [
            Match(name_of(productions[m[2]]), *self._span(m[0], m[1]), self._text(m[0], m[1]), rivals=rivals[m])
            for m in chosen
        ]
        misses.sort(key=lambda pair: pair[0], reverse=True)
        return Search(self._items(), matches, [miss for _, miss in misses]), [productions[m[2]] for m in chosen]

    def _touches(self, start: int, end: int) -> bool:
        return start < self._last and end > self._first

    def _span(self, start: int, end: int) -> tuple[int, int]:
        """Among all the items, the hidden ones too."""
        places = self._scene.places
        if real := [place for place in places[start:end] if place >= 0]:
            return real[0], real[-1] + 1
        following = next((place for place in places[start:] if place >= 0), len(self._scene.items))
        return following, following

    def _text(self, start: int, end: int) -> str:
        return text_of(tokens_in(self._scene.items[slice(*self._span(start, end))]))

    def _items(self) -> list[SeenItem]:
        scene = self._scene
        values = [list(dict.fromkeys(spelling.reading(one, self._rules) for one in own)) for own in scene.readings]
        for start, _, tokens, lookup in long_entries(scene.items):
            values[start].append(" ".join([f"[{text_of(tokens)}]", *(f"${name}" for name in sorted(lookup.classes))]))
        visible = set(scene.places)
        return [
            SeenItem(text_of(item.tokens()), values[at], at not in visible, self._asked[at])
            for at, item in enumerate(scene.items)
        ]

    def _offers(self, attempts: list[Attempt]) -> list[tuple[int, int]]:
        """In two modes a rule offers one body at each position of the scan, and is out if that one is refused."""
        fitting = [(attempt.start, end) for attempt in attempts for end in attempt.ends]
        if (mode := self._rules.mode) not in (Mode.LONGEST, Mode.SHORTEST):
            return fitting
        bodies = [(attempt.start, end) for attempt in attempts for end in attempt.bodies if end > attempt.start]
        bodies.sort(key=lambda span: span[1] - span[0], reverse=mode is Mode.SHORTEST)
        extremes = set({span[self._rules.backwards]: span for span in bodies}.values())
        return [span for span in fitting if span in extremes]

    def _winner(self, start: int, end: int) -> matcher.Match | None:
        """The match that holds the item at which the scan would have met this body."""
        return self._owners.get(end - 1 if self._rules.backwards else start)

    def _rivals(self, index: int, offers: list[tuple[int, int]]) -> Iterator[tuple[matcher.Match, Rival]]:
        """For each winner, this rule's best offer: one that competes with it if there is any, and else the longest."""
        beaten: dict[matcher.Match, list[tuple[int, int]]] = {}
        for start, end in offers:
            winner = self._winner(start, end)
            if winner and (winner[2] != index or start < winner[0] or end > winner[1]):
                beaten.setdefault(winner, []).append((start, end))
        sign = 1 if self._rules.mode in (Mode.ANY_DOWN, Mode.LONGEST) else -1
        for winner, spans in beaten.items():
            start, end = max(spans, key=lambda span: (self._competes(winner, *span), sign * (span[1] - span[0])))
            production, text = self._rules.productions[index], self._text(start, end)
            yield (
                winner,
                Rival(name_of(production), *self._span(start, end), text, *self._reason(winner, index, start, end)),
            )

    def _competes(self, winner: matcher.Match, start: int, end: int) -> bool:
        return end == winner[1] if self._rules.backwards else start == winner[0]

    def _reason(self, winner: matcher.Match, index: int, start: int, end: int) -> tuple[Reason, str]:
        rules = self._rules
        if not self._competes(winner, start, end):
            return "overlap", f"the match {'ends further right' if rules.backwards else 'starts earlier'}"
        if end - start < winner[1] - winner[0]:
            return "longer", "the match is longer"
        if end - start > winner[1] - winner[0]:
            return "shorter", f"the match is shorter, and the mode is {rules.mode.value}"
        own, other = rules.productions[index].rule.priority, rules.productions[winner[2]].rule.priority
        if own != other:
            return "priority", f"as long, but its priority is {own} against {other}"
        return "order", "as long, but it stands later in the grammar"

    def _misses(
        self, production: Production, attempts: list[Attempt], offers: list[tuple[int, int]]
    ) -> list[tuple[tuple[int, ...], Miss]]:
        """The attempts that took most of the stretch; or, if none took any, the one at its start."""
        failed = [a for a in attempts if a.start < self._last and (a.refusals or not a.ends)]
        failed = [a for a in failed if not any(start <= a.start < end for start, end in offers)]
        ranked = sorted(((self._nearness(a), a) for a in failed), key=lambda pair: pair[0], reverse=True)
        ranked = [(rank, a) for rank, a in ranked if a.start >= self._first or progress(a)[0] >= self._first]
        kept: list[tuple[tuple[int, ...], Attempt]] = []
        for rank, attempt in ranked:
            end = progress(attempt)[0]
            is_new = end > attempt.start and all(end != progress(other)[0] for _, other in kept)
            if len(kept) < (1 if self._only is None else _MOST_ATTEMPTS) and (is_new or not (kept or offers)):
                kept.append((rank, attempt))
        return [(rank, self._miss(production, a.start, self._stops.of(a))) for rank, a in kept]

    def _nearness(self, attempt: Attempt) -> tuple[int, ...]:
        end, is_whole = progress(attempt)
        taken = max(min(end, self._last) - max(attempt.start, self._first), 0)
        is_telling = any(obstacle.kind != "test" for obstacle in attempt.obstacles)
        fit = closeness(taken, end - attempt.start) + 2 * is_telling
        return taken > 0, fit, is_whole, -abs(attempt.start - self._first)

    def _miss(self, production: Production, start: int, stop: Stop) -> Miss:
        place = -1 if stop.at is None else self._scene.places[stop.at]
        span, text = self._span(start, stop.end), self._text(start, stop.end)
        return Miss(
            name_of(production), *span, text, stop.cause, stop.failed, None if place < 0 else place, stop.message
        )


def overlaps(item: Item, stretch: tuple[int, int]) -> bool:
    """A note in the middle of an item is no part of it."""
    start, end = stretch
    if not (item.start < end and item.end > start):
        return False
    pieces = [(a, b) for token in item.tokens() for a, b, _ in token.pieces]
    return not pieces or any(a < end and b > start for a, b in pieces)
