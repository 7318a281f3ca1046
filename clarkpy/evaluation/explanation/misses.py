"""Put into words what stopped a rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from clarkpy.evaluation.explanation import spelling
from clarkpy.evaluation.explanation.results import Cause, Quotation
from clarkpy.matching.patterns import Context, Mode, Origin, Reach
from clarkpy.matching.probing import Attempt, Obstacle, Refusal
from clarkpy.notations.ruleset import RuleSet
from clarkpy.stages.engine import Scene

#: A message names this many of the tests that could have come next.
_NAMED = 4
_LONGEST_QUOTATION = 160


@dataclass(frozen=True)
class Stop:
    """Positions count the seen items."""

    end: int
    cause: Cause
    failed: list[Quotation]
    at: int | None
    message: str


def progress(attempt: Attempt) -> tuple[int, bool]:
    """Where the body got to, and whether it was whole there."""
    if attempt.refusals:
        return attempt.refusals[-1].end, True
    return (attempt.obstacles[0].at if attempt.obstacles else attempt.start), False


class Stops:
    def __init__(self, scene: Scene, rules: RuleSet) -> None:
        self._scene, self._rules = scene, rules

    def of(self, attempt: Attempt) -> Stop:
        start = attempt.start
        if attempt.exhausted:
            return Stop(start, "limit", [], None, "the rule needs too much work here to be followed")
        if attempt.refusals:
            return self._refused(attempt.refusals[0 if self._rules.mode is Mode.SHORTEST else -1])
        if not attempt.obstacles:
            return Stop(start, "empty", [], None, "the body takes no item here, and an empty match does not count")
        return self._blocked(attempt.obstacles, attempt.obstacles[0].at, False)

    def _blocked(self, obstacles: Sequence[Obstacle], end: int, backwards: bool) -> Stop:
        """A test that passed and then failed on its variables says more than those that never passed."""
        index = obstacles[0].at - backwards
        at = index if 0 <= index < len(self._scene.seen) else None
        found = self._words(index, index + 1)
        telling = next((obstacle for obstacle in obstacles if obstacle.kind != "test"), None)
        if telling is None:
            failed = _quotations(obstacle.origin for obstacle in obstacles)
            return Stop(end, "test", failed, at, f"expected {_listed(failed)}, found {found}")
        failed, held = _quotations([telling.origin]), spelling.bindings(telling.bindings, self._rules)
        if telling.kind == "condition":
            given = ", ".join(f"{name} is {value}" for name, value in held.items() if name in _listed(failed, False))
            return Stop(end, "condition", failed, None, f"{_listed(failed)} fails" + (given and f", since {given}"))
        offered = spelling.bindings(telling.offered, self._rules)
        clashes = [
            f"{name} is {value}" + (f" already, and would be {offered[name]}" if name in offered else "")
            for name, value in held.items()
            if (offered[name] != value if name in offered else not offered)
        ]
        verb = "agree" if self._rules.signs is None else "unify"
        message = f"{_listed(failed)} does not {verb} on {found}" + (f": {'; '.join(clashes)}" if clashes else "")
        return Stop(end, "agreement", failed, at, message)

    def _refused(self, refusal: Refusal) -> Stop:
        if (context := refusal.context) is None:
            return self._blocked(refusal.obstacles, refusal.end, False)
        failed = _quotations([context.origin])
        if refusal.found is not None:
            message = f"{_listed(failed)} must not stand {_where(context)}, and fits {self._words(*refusal.found)}"
            return Stop(refusal.end, "negated-context", failed, None, message)
        if not refusal.obstacles:
            return Stop(refusal.end, "context", failed, None, f"nothing {_where(context)} fits {_listed(failed)}")
        inner = self._blocked(refusal.obstacles, refusal.end, context.left)
        message = f"the {'left' if context.left else 'right'} context fails: {inner.message}"
        return Stop(refusal.end, "context", inner.failed, inner.at, message)

    def _words(self, start: int, end: int) -> str:
        if text := self._scene.text(start, max(end, 0)):
            return f"[{text}]"
        if start == end:
            return "even with no item"
        return "the start of the unit" if start < 0 else "a space" if start < len(self._scene.seen) else _END


_END = "the end of the unit"


def _where(context: Context) -> str:
    if context.reach is Reach.UNIT:
        return "in the unit"
    return ("right " if context.reach is Reach.NEXT else "") + ("before it" if context.left else "after it")


def _quotations(origins: Iterable[Origin | None]) -> list[Quotation]:
    found: dict[str, Quotation] = {}
    for origin in {id(origin): origin for origin in origins if origin is not None}.values():
        text, place = origin.quote()
        found.setdefault(text, Quotation(text, place.file, place.line, place.column))
    return list(found.values())


def _listed(quotations: Sequence[Quotation], cut: bool = True) -> str:
    texts = [
        quotation.text[:_LONGEST_QUOTATION] + "…"
        if cut and len(quotation.text) > _LONGEST_QUOTATION
        else quotation.text
        for quotation in quotations[:_NAMED]
    ]
    more = [f"{len(quotations) - _NAMED} more"] if len(quotations) > _NAMED else []
    return " or ".join(texts + more) or "an item that no description gives"
