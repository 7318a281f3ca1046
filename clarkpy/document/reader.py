"""Walk a document as a person reads it, by the role of each element."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import groupby

from clarkpy.document import marks, structures
from clarkpy.document.flow import Flow
from clarkpy.document.items import PUNCTUATION, Lookup, Phrase, Shape, Token, Unit, phrases_in
from clarkpy.document.layouts import Keys, divides_word, key_children, mend_spacing, read_keys
from clarkpy.document.outline import Node, Row, Tag
from clarkpy.document.profile import TOKEN_ROLES, Profile, Role
from clarkpy.document.reading import Reading, is_item
from clarkpy.document.rows import Rows
from clarkpy.document.source import Source
from clarkpy.document.stretch import Stretch
from clarkpy.document.survey import has_running_text, has_text, survey
from clarkpy.document.tokenizer import SPELLINGS
from clarkpy.document.view import View

#: For each kind of break: whether it parts two words, and whether it is certain to join them.
_BREAKS = {Role.LINE_BREAK: (True, False), Role.PAGE_BREAK: (False, False), Role.JOIN: (False, True)}
_SPACED = (*_BREAKS, Role.SPACE, Role.LINE)
_BLOCKS = (Role.BLOCK, Role.CONTAINER)
_NAMEABLE = (Role.INLINE, Role.SEALED, Role.LINE, Role.SKIP, Role.BRANCHES, Role.SPACE, Role.ASIDE, *_BREAKS)


def read(source: Source, view: View, within: Sequence[Node] | None = None) -> Reading:
    """The whole document; or the content of each element `within`, as one unit whose blocks are items."""
    reader = _Reader(source, view, within)
    if within is None:
        if reader.role(source.root) is not Role.SKIP:
            reader.block(source.root, source.root)
    else:
        for node in within:
            reader.block(node, next((n for n in node.lineage() if reader.profile.is_document(n)), source.root))
    return reader.finish()


class _Reader:
    def __init__(self, source: Source, view: View, within: Sequence[Node] | None) -> None:
        self.source, self.view = source, view
        self.profile = Profile.load(source.is_tei, view.reading)
        self.reading = Reading(source, view, self.profile)
        self._selected = None if within is None else set(within)
        self._roles: dict[Tag, Role] = {}
        #: The keys of the token tags that need no more than the quick way.
        self._plain_tokens: dict[Tag, Keys] = {}
        self._shapes: dict[Tag, Shape] = {}
        self._rows = Rows(source.text)
        self._key_children = key_children(self.profile)
        self._lookups: list[tuple[int, Lookup]] = []
        #: For each document, the attributes of its tokens that may tell of spacing.
        self._spacing: dict[Node, set[str]] = {}
        self._containers: dict[Node, bool] = {}
        self._running: dict[Node, bool] = {}
        self._prefixes = {source.root.tag.prefix}
        if source.is_tei and any(tag.prefix not in self._prefixes for tag in source.tags):
            bound = re.findall(rf"""xmlns:?([\w.-]*)\s*=\s*["']{re.escape(source.namespace)}["']""", source.text)
            self._prefixes |= {prefix and prefix + ":" for prefix in bound}
        names = {tag.name for tag in source.tags} - self.profile.roles.keys() - {source.root.tag.name}
        self._unlisted = {name for name in names if not view.markup.knows(name)}
        #: Each document of a corpus is surveyed by itself, so that it reads the same whatever stands beside it.
        self._documents = set(self.profile.documents_in(source)) if self._unlisted else set()
        self._surveys: dict[Node, tuple[set[str], set[str]]] = {}

    def finish(self) -> Reading:
        reading = self.reading
        reading.texts = [text for text in reading.texts if text.units]
        for document, texts in groupby(reading.texts, lambda text: text.document):
            spacing = self._spacing.get(document, ())
            mend_spacing((unit for text in texts for unit in text.units), "join" in spacing, "sp" in spacing)
        if self._lookups:
            tokens = sorted((token for unit in reading.units() for token in unit.tokens()), key=lambda t: t.start)
            for offset, lookup in self._lookups:
                if (index := bisect_left(tokens, offset, key=lambda t: t.start)) < len(tokens):
                    tokens[index].look_up(lookup)
        return reading

    def role(self, node: Node) -> Role:
        role = self._roles.get(node.tag)
        if role is None:
            role = self._find_role(node)
            varies = bool(self._documents) and node.tag.name in self._unlisted and role not in TOKEN_ROLES
            if not (varies or self.profile.depends_on_place(node.tag.name) or self._is_foreign(node)):
                self._roles[node.tag] = role
        return role

    def _is_foreign(self, node: Node) -> bool:
        tag, source = node.tag, self.source
        if not source.is_tei:
            return False
        return tag.prefix not in self._prefixes or (
            "xmlns" in tag.source and not tag.prefix and node.get("xmlns", source.namespace) != source.namespace
        )

    def _find_role(self, node: Node) -> Role:
        name = node.tag.name
        if self._is_foreign(node):
            return Role.SKIP if node.children else Role.SEALED
        role = self.profile.role(node)
        pointers = node.get("resp").split() if marks.ADDED in node.tag.source else ()
        is_ours = (marks.ADDED in pointers or marks.WORKING in pointers) and not node.tag.empty
        if is_ours and role not in (*TOKEN_ROLES, Role.SENTENCE, Role.SKIP, Role.ASIDE, *_BLOCKS):
            return Role.ITEM
        if role is None:
            if self.view.markup.knows(name):
                return Role.ITEM
            inline, cutting = self._survey_around(node) if name in self._unlisted else ((), ())
            if name not in inline:
                return Role.BLOCK
            if name not in cutting:
                return Role.ITEM if is_item(name, self.view) else Role.INLINE
            role = Role.INLINE
        if role in _NAMEABLE and name != "fs":
            self.reading.optional.add(name)
            if name in self.view.named:
                return Role.ITEM
        return role

    def _survey_around(self, node: Node) -> tuple[set[str], set[str]]:
        top = next((above for above in (node.parent or node).lineage() if above in self._documents), self.source.root)
        if top not in self._surveys:
            self._surveys[top] = inline, cutting = survey(
                self.source, self.profile, self._unlisted, top, self._documents
            )
            self.reading.unlisted |= inline - cutting
        return self._surveys[top]

    def block(self, node: Node, document: Node, aside: bool = False) -> None:
        flow = Flow(self.reading, node, node if self.profile.is_document(node) else document, aside)
        self._content(node, flow)
        flow.end_text()

    def _content(self, node: Node, flow: Flow) -> None:
        text, at, plain_tokens, roles = self.source.text, node.inner, self._plain_tokens, self._roles
        is_clear = flow.idle and not flow.extents and self._selected is None
        if (
            isinstance(node, Row)
            and is_clear
            and (tokens := self._rows.tokens(node, flow.token_mark, self._plain_keys))
        ):
            flow.last.space |= tokens[0].start > at
            flow.items += tokens
            flow.last, flow.broken = tokens[-1], False
            return
        for child in node.children:
            start = child.start
            if start > at:
                if flow.idle and text[at:start].isspace():
                    flow.last.space = True
                else:
                    flow.add_source(at, start, node)
            at = child.end
            keys = plain_tokens.get(child.tag)
            if keys is not None and flow.idle and not flow.extents:
                written = text[child.inner : child.close]
                if written.isalnum() or (len(written) == 1 and not written.isspace()):
                    # The quick way, for a token that is plain text. It does what `_token` would.
                    reads, form, kind, label = SPELLINGS[written]
                    if keys.kind is not None:
                        kind = keys.kind
                        label = form if kind == PUNCTUATION else keys.tag
                    flow.last = token = Token(reads, form, kind, label, start, at, node)
                    token.name, token.nodes = child.tag.name, (child,)
                    token.lemma, token.mark = keys.lemma, keys.mark or flow.token_mark
                    flow.items.append(token)
                    continue
            self._element(child, roles.get(child.tag) or self.role(child), node, flow)
        if node.close > at:
            flow.add_source(at, node.close, node)

    def _plain_keys(self, node: Node) -> Keys | None:
        role = self.role(node)
        if role not in TOKEN_ROLES or node.tag not in self._roles:
            return None
        keys = read_keys(node, role is Role.PUNCTUATION, self.profile, self.source)
        return None if keys.special else keys

    def _element(self, node: Node, role: Role, parent: Node, flow: Flow) -> None:
        if role is Role.SENTENCE and self._selected is None and not flow.inside_item:
            self.reading.rough.add(parent)
            self._sentence(node, flow)
            return
        if role is Role.PUNCTUATION and flow.stretch.ends_in_letter and divides_word(node, self.profile, self.source):
            role = Role.SEALED
        if role in TOKEN_ROLES:
            self._token(node, role is Role.PUNCTUATION, flow)
            return
        self.reading.rough.add(parent)
        if not (role is Role.ITEM and flow.inside_item):
            role = self._selected_or(node, self._in_context(node, role, parent, flow))
        if role is Role.ITEM:
            self._phrase(node, flow)
        elif role is Role.INLINE:
            self._look_through(node, flow, None)
        elif role is Role.BRANCHES:
            self._look_through(node, flow, self._branches(node))
        elif role in _BLOCKS:
            flow.end_text()
            self._inner_block(node, flow)
            flow.resume()
        elif role is Role.ASIDE:
            if self._selected is None:
                self._aside(node, flow)
        elif role is Role.LINE:
            flow.space()
            self._content(node, flow)
            flow.space()
        elif role is Role.SEALED:
            flow.add_text(self.source.string(node), node.start, node.end, parent, True)
        elif role is Role.PUNCTUATION:
            self._token(node, True, flow)
        elif role is Role.SPACE:
            flow.space()
        elif role in _BREAKS:
            flow.line_break(*_BREAKS[role])
        elif lookup := structures.read_lookup(node):
            self._lookups.append((node.end, lookup))
        else:
            flow.seam()

    def _aside(self, node: Node, flow: Flow) -> None:
        interrupts = not flow.is_empty
        flow.seam()
        self.block(node, flow.text.document, flow.text.aside or not self._is_container(node.parent or node))
        if not interrupts and self._is_container(node.parent or node):
            flow.resume()  # What follows a note between two blocks is also read after it.

    def _selected_or(self, node: Node, role: Role) -> Role:
        if self._selected is not None and (node in self._selected or role in (*_BLOCKS, Role.SENTENCE)):
            return Role.ITEM
        return role

    def _in_context(self, node: Node, role: Role, parent: Node, flow: Flow) -> Role:
        """The role that an element has where it stands."""
        if role is Role.BLOCK and self.profile.roles.get(node.tag.name) is Role.INLINE:
            # A `seg` is a paragraph of its utterance only where no text stands beside it.
            if parent not in self._running:
                self._running[parent] = has_running_text(parent, self.source, self.profile)
            role = Role.INLINE if self._running[parent] else role
        if flow.inside_item:
            if role in _BLOCKS:
                return Role.ASIDE if self._selected is None else role
            if role is Role.SENTENCE and self._selected is None:
                return Role.INLINE
        elif role in (Role.INLINE, Role.ITEM, Role.SEALED, Role.BRANCHES) and self._is_container(parent):
            if role is Role.SEALED:
                return Role.SKIP
            if self._selected is None:
                return Role.BLOCK
        if role is Role.SEALED and node.tag.name == "c" and self._is_punctuation_among_words(node, parent):
            return Role.PUNCTUATION
        return role

    def _is_container(self, node: Node) -> bool:
        if node.tag.name not in self.profile.containers:
            return False
        # Where a file has text in a container all the same, the container is read as a block.
        if node not in self._containers:
            self._containers[node] = not has_text(node, self.source)
        return self._containers[node]

    def _is_punctuation_among_words(self, node: Node, parent: Node) -> bool:
        text = self.source.string(node).strip()
        if not text or SPELLINGS[text][2] != PUNCTUATION:
            return False
        return any(self.role(sibling) is Role.WORD for sibling in parent.children)

    def _inner_block(self, node: Node, flow: Flow) -> None:
        role, document = self.role(node), flow.text.document
        if role is Role.BRANCHES:
            for branch in self._branches(node):
                self._inner_block(branch, flow)
        elif role is Role.ITEM:
            # A name straight inside a container: it has tokens, but no sentence can go around it.
            alone = Flow(self.reading, node, document, flow.text.aside)
            self._phrase(node, alone)
            alone.end_text()
            alone.text.units[0].fixed = True
        elif role is not Role.SKIP or self.role(node.parent or node) in (Role.BRANCHES, Role.SKIP):
            self.block(node, document, flow.text.aside)

    def _branches(self, node: Node) -> list[Node]:
        """The children that are read: one branch, and any notes."""
        preferred = self.profile.branches.get(node.tag.name, [])
        if "*" in preferred:
            return [child for child in node.children if self.role(child) is not Role.SKIP]
        notes = [child for child in node.children if self.role(child) is Role.ASIDE]
        others = [child for child in node.children if child not in notes]
        chosen = [child for name in preferred for child in others if child.tag.name == name] or others
        return chosen[:1] + notes

    def _look_through(self, node: Node, flow: Flow, branches: Iterable[Node] | None) -> None:
        extent: list[int] = []
        flow.extents.append(extent)
        if is_seam := not self.profile.holds("w", node.tag.name):
            flow.seam()
        if branches is None:
            self._content(node, flow)
        for branch in branches or ():
            role = self.role(branch)
            if role is Role.SKIP:
                role = Role.BRANCHES if branch.tag.name in self.profile.branches else Role.INLINE
            self._element(branch, role, node, flow)
        flow.extents.pop()
        if is_seam:
            flow.seam()
        if extent and extent[0] >= 0:
            self.reading.extents[node] = extent

    def _sentence(self, node: Node, flow: Flow) -> None:
        attributes = node.tag.attributes
        pointers = attributes["resp"].split() if "resp" in attributes else ()
        sentence = Unit("s", attributes, [])
        sentence.mark = marks.ADDED if marks.ADDED in pointers else ""
        flow.open_sentence(sentence, node)
        flow.token_mark = marks.ADDED if marks.TOKENS in pointers else ""
        self._content(node, flow)
        flow.close()
        flow.token_mark = ""

    def _phrase(self, node: Node, flow: Flow) -> None:
        shape = self._shapes.get(node.tag) or self._shapes.setdefault(node.tag, self._shape(node))
        phrase = Phrase(shape.name, shape.attributes, [])
        phrase.alias, phrase.mapped, phrase.mark, phrase.rule = shape.alias, shape.mapped, shape.mark, shape.rule
        phrase = flow.open_phrase(phrase, node)
        own_role = self.profile.role(node)
        if own_role in _SPACED:
            flow.space()
        if own_role is Role.BRANCHES:
            self._look_through(node, flow, self._branches(node))
        else:
            self._content(node, flow)
        flow.close()
        for child in () if isinstance(node, Row) else node.children:
            if child.tag.name == "fs" and child.get("type") != structures.LOOKUP:
                features = structures.read(child)
                if phrase.mark == marks.WORKING and features.type == structures.ATTRIBUTES:
                    phrase.name, phrase.attributes = node.get("type"), {k: str(v) for k, v in features.values}
                else:
                    phrase.features = [*phrase.features, features]
        phrase.relabel()

    def _shape(self, node: Node) -> Shape:
        name, attributes = self.view.markup.read(node.tag.name, node.tag.attributes)
        pointers = node.get("resp").split()
        mark = next((mark for mark in (marks.WORKING, marks.ADDED) if mark in pointers), "")
        rule = node.get("source").removeprefix("#").partition("?")[0] if mark else ""
        return Shape(name, attributes, mark, rule, node.tag.name, name != node.tag.name or self.source.is_tei)

    def _token(self, node: Node, is_punctuation: bool, flow: Flow) -> None:
        keys = read_keys(node, is_punctuation, self.profile, self.source)
        if keys.special:
            self._spacing.setdefault(flow.text.document, set()).update(node.tag.attributes)
        elif not node.children and node.tag in self._roles and self._selected is None:
            self._plain_tokens[node.tag] = keys
        if node.children:
            asides = list(self._token_text(node, stretch := Stretch()))
            written = stretch.text()
        else:
            asides, written = [], self.source.string(node)
        flow.settle()
        flow.last.space |= written[:1].isspace()
        reads, form, kind, label = SPELLINGS[keys.form if keys.form and not written.strip() else written]
        if keys.kind is not None:
            kind, label = keys.kind, form if keys.kind == PUNCTUATION else keys.tag
        token = Token(reads, form, kind, label, node.start, node.end, node.parent)
        token.name, token.nodes, token.space = node.tag.name, (node,), written[-1:].isspace()
        token.lemma, token.mark = keys.lemma, keys.mark or flow.token_mark
        flow.add_token(token)
        for aside in asides if self._selected is None else ():
            self.block(aside, flow.text.document, aside=True)

    def _token_text(self, node: Node, stretch: Stretch) -> Iterable[Node]:
        """Gather the text inside a token, and yield the asides that interrupt it."""
        role = self.profile.role(node)
        chosen = self._branches(node) if role is Role.BRANCHES or node.tag.name in self.profile.branches else None
        # In `<w> <ph>form</ph> <ta>tag</ta> </w>` the white space is only indentation.
        has_own_text = chosen is None and not any(child.tag.name in self._key_children for child in node.children)
        for (start, end), child in zip(node.gaps(), [*node.children, None], strict=True):
            text = self.source.entities.expand(self.source.text[start:end])
            if chosen is None and (has_own_text or text.strip()):
                inside_word = node.children and "\n" in text and start > node.inner and end < node.close
                stretch.add(text.strip() if inside_word else text, start, end, node, True)
            if child is None or child.tag.name in self._key_children or (chosen is not None and child not in chosen):
                continue
            role = self.profile.role(child)
            if role is Role.ASIDE:
                yield child
            elif role in _BREAKS:
                stretch.line_break(False, True)
            elif role is not Role.SKIP or chosen is not None:
                yield from self._token_text(child, stretch)


def holders(reading: Reading) -> dict[int, tuple[Unit, Phrase]]:
    """Each sentence and phrase that is in the source, with its unit, by the offsets of its elements."""
    found: dict[int, tuple[Unit, Phrase]] = {}
    for unit in reading.units():
        for phrase in (unit, *(phrase for _, phrase in phrases_in(unit))):
            found.update({node.start: (unit, phrase) for node in phrase.nodes})
    return found
