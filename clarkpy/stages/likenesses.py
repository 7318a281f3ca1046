"""Sort items into those that no grammar of a cascade can tell apart, so that each sort is classified once."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count
from operator import attrgetter
from typing import Any

from clarkpy.document.items import LONGER, Item, Lookup, Token
from clarkpy.matching.memo import LIMIT, Memo
from clarkpy.matching.spellings import Spellings

#: A gazetteer entry of several tokens: its start and end among the items, its tokens, and what is known of it.
Entry = tuple[int, int, list[Token], Lookup]
#: A list of items, the likeness of each, and the entries among them. The last field holds the start and the end of
#: each stretch that has since become one phrase; if there are any, the likenesses and entries are those from before.
Sight = tuple[Sequence[Item], list["Likeness"], list[Entry], Sequence[tuple[Any, ...]]]
#: By the identity of the list of items.
Sights = dict[int, Sight]

#: The fields that every grammar sees, and those that most cascades do.
_ALWAYS = ["name", "alias", "kind", "label"]
_USUAL = [*_ALWAYS, "form", "classes"]
_IS_LONGER = attrgetter("is_longer")


@dataclass(eq=False, slots=True)
class Likeness:
    """The fields of the first item of a sort, which stands for all. Those that no grammar sees are left empty."""

    name: str
    alias: str
    kind: int
    label: Any
    form: str = ""
    lemma: str = ""
    classes: frozenset[str] = frozenset()
    #: Whether an entry of several tokens starts here.
    is_longer: bool = False


class Likenesses:
    def __init__(self, spellings: Spellings | None = None, exact: bool = False) -> None:
        """If `exact`, spellings differ even where they pass the same tests, as they must for variables."""
        self.spellings = spellings or Spellings()
        self._exact = exact
        self._fields = _ALWAYS
        self._classes = frozenset({LONGER})
        self._has_longer = False
        #: How many grammars see items through it.
        self.grammars = -1
        self.tell_apart((), ())

    def tell_apart(self, fields: Iterable[str], classes: Iterable[str]) -> None:
        """A grammar sees these fields and classes too, and has added its tests to the spellings."""
        wanted = {*self._fields, *fields}
        self._fields = [*_ALWAYS, *(field for field in ("form", "classes", "lemma") if field in wanted)]
        self._classes = self._classes.union(classes)
        self.grammars += 1
        self._fields_of = attrgetter(*self._fields)
        self._known = Memo(self._sort)
        self._sorts: dict[Hashable, Likeness] = {}
        #: Likenesses that were found under another edition are too coarse.
        self.edition = object()

    def sight(self, items: Sequence[Item], earlier: Sight | None = None) -> Sight:
        """Of the items that an `earlier` sight covers, only the new phrases are looked at."""
        if earlier is None:
            likenesses = self._of(items)
            may_have_entries = self._has_longer
        else:
            old, likenesses, at = earlier[1], [], 0
            for stretch in earlier[3]:
                likenesses += old[at : stretch[0]]
                likenesses.append(self._known[self._fields_of(items[len(likenesses)])])
                at = stretch[1]
            likenesses += old[at:]
            may_have_entries = bool(earlier[2])
        if may_have_entries and (starts := list(compress(count(), map(_IS_LONGER, likenesses)))):
            return items, likenesses, list(entries_at(items, starts)), ()
        return items, likenesses, [], ()

    def _of(self, items: Sequence[Item]) -> list[Likeness]:
        """Fields that are spelled out are read faster than through `attrgetter`."""
        known = self._known
        if self._fields == _ALWAYS:
            return [known[item.name, item.alias, item.kind, item.label] for item in items]
        if self._fields == _USUAL:
            return [known[item.name, item.alias, item.kind, item.label, item.form, item.classes] for item in items]
        return list(map(known.__getitem__, map(self._fields_of, items)))

    def _sort(self, values: tuple[Any, ...]) -> Likeness:
        key = list(values)
        passed = self.spellings.passed
        for at, field in enumerate(self._fields[4:], 4):
            key[at] = key[at] & self._classes if field == "classes" else key[at] if self._exact else passed[key[at]]
        if isinstance(key[3], tuple) and not self._exact:
            key[3] = tuple(map(passed.__getitem__, key[3]))
        if (likeness := self._sorts.get(sort := tuple(key))) is None:
            if len(self._sorts) > LIMIT:
                self._sorts.clear()
            likeness = self._sorts[sort] = Likeness(**dict(zip(self._fields, values, strict=True)))
            likeness.is_longer = LONGER in likeness.classes
            self._has_longer |= likeness.is_longer
        return likeness


def entries_at(items: Sequence[Item], starts: Iterable[int]) -> Iterator[Entry]:
    """The entries of several tokens that start at these places, and that no phrase has cut into."""
    for start in starts:
        for lookup in item.lookups if isinstance(item := items[start], Token) else ():
            if lookup.length > 1:
                tokens: list[Token] = []
                end = start
                while end < len(items) and len(tokens) < lookup.length and isinstance(token := items[end], Token):
                    tokens += [token] if token.form != " " else []
                    end += 1
                if len(tokens) == lookup.length:
                    yield start, end, tokens, lookup
