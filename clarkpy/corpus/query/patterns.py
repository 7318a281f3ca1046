"""Search with the right-hand side of a `.clark` rule, on the engine that runs grammars."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from clarkpy.corpus.query.hits import Hits
from clarkpy.document.document import Document
from clarkpy.document.items import Item, Phrase, key_of, text_of, tokens_in
from clarkpy.document.passages import Index
from clarkpy.document.tags import escape_text
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.document.tree import Element
from clarkpy.document.view import View
from clarkpy.errors import warn
from clarkpy.matching.descriptions import Keys, Named
from clarkpy.notations.clark.parser import parse_search
from clarkpy.stages.grammar import GrammarStage


class SearchPattern:
    def __init__(self, expression: str, value: str | None = None) -> None:
        """`value` is what `@value` would say of tokens."""
        self.stage = GrammarStage(parse_search(expression, value, Tokenizer.load()))
        self._descriptions = [test for test in self.stage.engine.tests if isinstance(test, Named | Keys)]

    def opened(self, items: Sequence[Item]) -> list[Item]:
        """A phrase that the pattern does not describe gives way to its items, so that chunks hide no words."""
        found: list[Item] = []
        for item in items:
            if isinstance(item, Phrase) and not self._describes(item):
                found += self.opened(item.items)
            else:
                found.append(item)
        return found

    def _describes(self, phrase: Phrase) -> bool:
        return any(self.stage.engine.passing([phrase], test)[0] for test in self._descriptions)


class PatternHits(Hits):
    def __init__(self, pattern: SearchPattern, document: Document, reading: Path | None = None) -> None:
        super().__init__(document, reading)
        stage = pattern.stage
        self._reading = self.draft.reading(View(reading=reading, named=stage.named, unlisted=stage.unlisted))
        self._matches: list[list[Item]] = []
        for unit in self._reading.units():
            items = pattern.opened(unit.items)
            self._matches += [items[start:end] for start, end, _, _ in stage.engine.find(items)]
            if stage.engine.exhausted:
                message = "the variables of the pattern need too much work here, and the search is cut short"
                warn(message, self._reading.source.place(unit.start))

    def __len__(self) -> int:
        return len(self._matches)

    def keys(self, key: str) -> list[str]:
        if key == "tag":
            return [" ".join(key_of([item], key) for item in items) for items in self._matches]
        return [text_of(tokens_in(items)) if key == "text-of" else key_of(items, key) for items in self._matches]

    def lines(self) -> list[int]:
        return self._reading.source.lines([items[0].start for items in self._matches])

    @cached_property
    def _index(self) -> Index:
        return Index(self._reading)

    def contexts(self, width: int) -> list[tuple[str, str]]:
        return [
            self._index.around(tokens[0], tokens[-1], width)
            if (tokens := tokens_in(items))
            else self._index.beside(items[0].nodes[0], width)
            for items in self._matches
        ]

    def elements(self) -> list[Element]:
        firsts, elements = [items[0] for items in self._matches], self.draft.tree().elements
        return [elements[item.nodes[0] if item.nodes else item.pieces[0][2]] for item in firsts]

    def markup(self) -> list[str]:
        return ["".join(map(self._markup, items)).rstrip(" ") for items in self._matches]

    def _markup(self, item: Item) -> str:
        tokens, elements = item.tokens(), self.draft.tree().elements
        written = "".join(self.spelled(elements[node]) for node in item.nodes) or escape_text(text_of(tokens))
        return written + " " * any(token.space for token in tokens[-1:])
