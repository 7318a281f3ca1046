"""The part that each element of a vocabulary plays in the text: see `grammars/shared/reading-tei.toml`."""

from __future__ import annotations

import re
from enum import Enum
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from clarkpy.document import marks
from clarkpy.document.outline import Node
from clarkpy.document.source import Source
from clarkpy.errors import GrammarError
from clarkpy.files import bundled
from clarkpy.settings import Settings


class Role(Enum):
    """The values are the names of the lists in a reading file. An element in two lists has the later role."""

    SKIP = "skip"
    CONTAINER = "containers"
    BLOCK = "blocks"
    ASIDE = "asides"
    LINE = "lines"
    INLINE = "inline"
    SEALED = "sealed"
    LINE_BREAK = "line-breaks"
    PAGE_BREAK = "page-breaks"
    JOIN = "joins"
    SPACE = "spaces"
    SENTENCE = "sentences"
    WORD = "words"
    PUNCTUATION = "punctuation"
    ITEM = "items"
    BRANCHES = "branches"


TOKEN_ROLES = (Role.WORD, Role.PUNCTUATION)
#: The roles of the elements that can stand around the documents of a corpus.
FRAME_ROLES = (None, Role.CONTAINER, Role.BLOCK)
_SELECTOR = re.compile(r"""((?:[\w.-]+/)*)([\w.-]+)(?:\[@?([\w:.-]+)=["']?([^]"']*)["']?\])?""")
_KEY = re.compile(r"(@?)([\w:.-]+)(?: (.+))?")


class _Condition(NamedTuple):
    ancestors: tuple[str, ...]
    attribute: str | None
    value: str
    role: Role


class Key(NamedTuple):
    """Where a token may keep its form, tag or lemma."""

    name: str
    is_attribute: bool
    pattern: re.Pattern[str] | None


class Profile:
    def __init__(self, layers: list[Settings]) -> None:
        self.roles: dict[str, Role] = {}
        self.conditions: dict[str, list[_Condition]] = {}
        self.containers: set[str] = set()
        self.documents: set[str] = set()
        self.branches: dict[str, list[str]] = {}
        self.keys: dict[str, list[Key]] = {}
        self.part: set[str] = set()
        self._holds: dict[str, set[str]] = {}
        self._refuses: dict[str, set[str]] = {}
        for layer in layers:
            self._read(layer)

    @staticmethod
    @cache
    def load(tei: bool, overlay: Path | None = None) -> Profile:
        default = Settings.load(bundled("grammars") / "shared" / f"reading-{'tei' if tei else 'plain'}.toml")
        return Profile([default, *(Settings.load(overlay).lineage() if overlay else ())])

    def _read(self, layer: Settings) -> None:
        layer.allow({"extends", "documents", "keys", "holds", "refuses", "pieces", *(role.value for role in Role)})
        for role in Role:
            for selector in layer.strings(role.value) if role is not Role.BRANCHES else ():
                found = _SELECTOR.fullmatch(selector)
                if not found:
                    hint = 'Write a name, "parent/name" or "name[attribute=value]".'
                    raise GrammarError(f'cannot read "{selector}"', layer.place(role.value, selector), hint)
                path, name, attribute, value = found.groups()
                if path or attribute:
                    condition = _Condition(tuple(path.split("/")[-2::-1]) if path else (), attribute, value, role)
                    self.conditions.setdefault(name, []).insert(0, condition)
                    continue
                self.roles[name] = role
                if role is Role.CONTAINER:
                    self.containers.add(name)
                elif role is not Role.ASIDE:
                    self.containers.discard(name)
        self.documents.update(layer.strings("documents"))
        self.part.update(layer.table("pieces").strings("part"))
        for name in (branches := layer.table("branches")).values:
            self.branches[name] = branches.strings(name)
            self.roles[name] = Role.SKIP if name in layer.strings("skip") else Role.BRANCHES
        (keys := layer.table("keys")).allow({"form", "tag", "candidates", "lemma"})
        for name in keys.values:
            self.keys[name] = [_key(source, keys, name) for source in keys.strings(name)]
        for table, target in ((layer.table("holds"), self._holds), (layer.table("refuses"), self._refuses)):
            target.update({name: set(table.strings(name)) for name in table.values})

    def role(self, node: Node) -> Role | None:
        """None for an element that no list names."""
        name = node.tag.name
        for ancestors, attribute, value, role in self.conditions.get(name, ()):
            if (not attribute or node.get(attribute) == value) and self._stands_in(node, ancestors):
                return role
        return self.roles.get(name)

    def is_document(self, node: Node) -> bool:
        name, parent = node.tag.name, node.parent
        return name in self.documents or (parent is not None and f"{parent.tag.name}/{name}" in self.documents)

    def documents_in(self, source: Source) -> list[Node]:
        """The outermost documents below the root, which make a file a corpus."""
        root = source.root
        may_hold = any(opening.search(source.text, root.inner, root.close) for opening in self.document_openings)
        found: list[Node] = []
        waiting = list(reversed(root.children)) if may_hold else []
        while waiting:
            if self.role(node := waiting.pop()) in FRAME_ROLES:
                if self.is_document(node):
                    found.append(node)
                else:
                    waiting += reversed(node.children)
        return found

    @cached_property
    def document_openings(self) -> list[re.Pattern[str]]:
        """A text in which a document starts holds one of these. Each leads with its name, which is quick to find."""
        names = map(re.escape, sorted({entry.rpartition("/")[2] for entry in self.documents}))
        return [re.compile(rf"{name}(?<=[<:]{name})(?=[\s/>])") for name in names]

    def depends_on_place(self, name: str) -> bool:
        return any(condition.ancestors for condition in self.conditions.get(name, ()))

    def _stands_in(self, node: Node, ancestors: tuple[str, ...]) -> bool:
        above = node.parent
        for name in ancestors:
            while above is not None and above.tag.name != name and self._is_annotation(above):
                above = above.parent
            if above is None or above.tag.name != name:
                return False
            above = above.parent
        return True

    def _is_annotation(self, node: Node) -> bool:
        """These do not count in a path, so that adding them does not change how a document is read."""
        return self.roles.get(node.tag.name) in (*TOKEN_ROLES, Role.SENTENCE) or marks.is_added(node.get("resp"))

    def holds(self, element: str, child: str) -> bool:
        """Whether a new element may have such a child."""
        if element in self._holds:
            return child in self._holds[element]
        return child not in self._refuses.get("*", ()) and child not in self._refuses.get(element, ())


def _key(source: str, table: Settings, name: str) -> Key:
    try:
        if found := _KEY.fullmatch(source):
            pattern = re.compile(found[3]) if found[3] else None
            if pattern is None or pattern.groups:
                return Key(found[2], bool(found[1]), pattern)
    except re.error:
        pass
    hint = 'Write "@attribute" or "child", and if need be a space and a regular expression with one group.'
    raise GrammarError(f'cannot read "{source}"', table.place(name, source), hint)
