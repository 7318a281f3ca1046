"""What the rules of one `.nert` grammar share: the transfer lexicon, the elements, and what they ask of words."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path

from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import Place, warn
from clarkpy.wordlists import read_pairs

#: In `@element`: the entities with no class, and those with a class that is not listed.
NO_CLASS, OTHER_CLASS = "none", "other"
Element = tuple[str, dict[str, str]]


@dataclass
class Transfer:
    lexicon: dict[str, list[str]] = field(default_factory=dict)
    #: By `sem`.
    elements: dict[str, Element] = field(default_factory=dict)
    #: The tests that may take several tokens that touch, and those that may take a longer gazetteer entry.
    joining: set[Hashable] = field(default_factory=set)
    classed: set[Hashable] = field(default_factory=set)
    #: What `@morphology` names, and where.
    analyser: tuple[str, Place] | None = None
    #: The first thing that cannot work without readings, and where it stands.
    needs_readings: tuple[str, Place] | None = None
    needs_classes: Place | None = None
    needs_inflection: Place | None = None

    def add_lexicon(self, path: Path) -> None:
        if not (pairs := list(read_pairs(path))):
            warn("the transfer lexicon is empty", Place(str(path)))
        for source, translation in pairs:
            if translation not in (known := self.lexicon.setdefault(normal_form(source), [])):
                known.append(translation)

    def look_up(self, source: str) -> list[str]:
        """A word with capitals also finds an entry with fewer, and passes its first on."""
        if found := self.lexicon.get(source) or self.lexicon.get(source.title() if source.isupper() else source):
            return found
        found = self.lexicon.get(source[:1].lower() + source[1:]) or self.lexicon.get(source.lower(), [])
        return [text[:1].upper() + text[1:] for text in found] if source[:1].isupper() else found

    def element(self, sem: str) -> Element:
        return self.elements.get(sem or NO_CLASS) or self.elements[OTHER_CLASS]
