"""Write a CLaRK grammar and its settings as `.clark` text. Direct reading and `import clark` both go this way."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from clarkpy.errors import GrammarError, Place, nearest, warn
from clarkpy.notations.clark_xml.definitions import FILTER, TOKENIZER, Part
from clarkpy.notations.clark_xml.library import Library
from clarkpy.notations.clark_xml.rules import Speller, category_name, variable
from clarkpy.notations.clark_xml.tokenizers import DEFAULT, Categories
from clarkpy.notations.ruleset import TOKEN_KEYS

_MODES = {
    "long": "longest", "longest": "longest", "short": "shortest", "shortest": "shortest",
    "any_up": "any_up", "any_down": "any_down",
}  # fmt: skip
_DIRECTIONS = {"left_to_right": "left-to-right", "right_to_left": "right-to-left"}


class Translation:
    """`known` are the categories and classes that exist without CLaRK's tokenizers."""

    def __init__(self, grammar: Part, settings: Part, library: Library, known: Collection[str]) -> None:
        self.grammar, self.settings, self._library, self._known = grammar, settings, library, known
        #: The lines of the text, each with the place in the XML that it comes from.
        self.lines: list[tuple[str, Place]] = []
        #: The categories that nothing defines, each with its first use. They match nothing.
        self.unknown: dict[str, Place] = {}
        self.tokenizer = library.find(TOKENIZER, settings.reference(TOKENIZER), settings)
        self.has_named_tokenizer = self.tokenizer is not None
        declared = {name: part for part in grammar.all("variable") if (name := part.get("vname").lstrip("&"))}
        tokens, values = self._normalisation()
        speller = Speller(declared, tokens and not values, values and not tokens)
        rules = self._rules(speller)
        self._choose_tokenizer(speller)
        self._settings()
        if tokens and values:
            self._add("@case ignore", settings)
        self._values()
        self._filter(speller)
        self._define(speller.categories)
        for name in sorted(speller.variables):
            self._add(variable(name, declared.get(name)), declared.get(name, grammar))
        self.lines += [("", grammar.place), *rules]

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line, _ in self.lines)

    @property
    def categories(self) -> Categories:
        return self._library.categories(self.tokenizer) if self.tokenizer else Categories()

    def warn_of_unknown(self) -> None:
        for name, place in self.unknown.items():
            warn(f"unknown category ${name}: it matches nothing until a tokenizer file defines it", place)

    def _add(self, line: str, origin: Part) -> None:
        self.lines.append((line, origin.place))

    def _rules(self, speller: Speller) -> list[tuple[str, Place]]:
        lines = []
        for line in self.grammar.all("line"):
            place = line.place
            lines += [(f"# {text.strip()}", place) for text in line.text("comment").splitlines() if text.strip()]
            if line.get("re"):
                lines.append((speller.rule(line), place))
            elif line.get("rm") or line.get("lc") or line.get("rc"):
                warn("this rule has no expression, and is left out", place)
        return lines

    def _normalisation(self) -> tuple[bool, bool]:
        """Whether case is ignored in tokens, and in values. The tokenizer's other pairs become directives."""
        of_tokens, keys = _is_on(self.settings), self.settings.all("key")
        of_values = any(map(_is_on, keys)) if keys else of_tokens
        pairs = self.categories.normal if of_tokens or of_values else {}
        others = {old: new for old, new in pairs.items() if old.casefold() != new.casefold()}
        others = {old: new for old, new in others.items() if (old + new).isprintable()}
        if others:
            old, new = (re.sub(r'["^#%@&]', r"^\g<0>", "".join(side)) for side in (others, others.values()))
            self._add(f'@normalize "{old}", "{new}"', self.settings)
        folds = not pairs or any(old != new and old.casefold() == new.casefold() for old, new in pairs.items())
        return of_tokens and folds, of_values and folds

    def _choose_tokenizer(self, speller: Speller) -> None:
        """Where no settings name one, the given tokenizer that defines most of the grammar's categories."""
        name, used = self.settings.reference(TOKENIZER), set(map(category_name, speller.categories))
        if self.tokenizer is None and name.lower() not in ("", "default"):
            warn(f'the tokenizer "{name}" is not given, so the bundled one cuts the text', self.settings.place)
        if used and not self.settings.get(TOKENIZER):
            scores = {
                part: (len(used & set(sources)), part.get("type").lower() != "primitive", len(sources))
                for part in self._library.given(TOKENIZER)
                if used & set(sources := self._library.categories(part).sources)
            }
            self.tokenizer = max(scores, key=scores.__getitem__, default=None)

    def _settings(self) -> None:
        settings = self.settings
        if direction := _choice(settings, "direction", _DIRECTIONS) or _choice(self.grammar, "direction", _DIRECTIONS):
            self._add(f"@direction {direction}", self.grammar)
        if mode := _choice(settings, "match_body", _MODES):
            self._add(f"@match {mode}", settings)
        if path := re.sub(r"(?<=[^/])/(?:child::)?text\(\)$", "", settings.get("xpath")):
            self._add(f"@within {path if path[0] in '/(' else f'/*/({path})'}", settings.child("xpath") or settings)

    def _values(self) -> None:
        self._add("@value form", self.settings)
        values: dict[str, tuple[Part, list[str]]] = {}
        keys: list[str] = []
        for holder in self.settings.all("elvalues"):
            for part in holder.all("element", "key", "xpath"):
                if part.kind == "element":
                    keys = []
                    values[(part.get("name") or part.content.strip()).rpartition(":")[2]] = part, keys
                elif expression := part.get("expr") or " ".join(part.content.split()):
                    keys.append(_key(expression, bool(part.reference(TOKENIZER))))
        for name, (part, keys) in values.items():
            if name and keys:
                self._add(f"@value {name} = {', '.join(keys)}", part)

    def _filter(self, speller: Speller) -> None:
        """White space is an item only for a grammar that speaks of it, and only if no filter hides it."""

        def is_space(name: str) -> bool:
            return name == "SPACE" or self.categories.is_space(category_name(name))

        name, own = self.settings.reference(FILTER), self.settings.child(FILTER)
        found = own if own and len(own.element) > 1 else self._library.find(FILTER, name, self.settings)
        hides_space = bool(name) and found is None
        if hides_space:
            warn(f'the filter "{name}" is not given, so it hides only white space', self.settings.place)
        for part in found.all() if found else ():
            if part.kind in ("name", "comment", TOKENIZER) or not (text := part.get("expr") or part.content.strip()):
                continue
            if "xpath" in part.kind or re.search(r"[/\[]|::", text):
                start = "//*[not(parent::*)]" if text[0] == "/" else "//*"
                self._add(f"@filter {text if text[:2] == '//' else f'{start}/({text})'}".replace("\n", " "), part)
                continue
            for category in re.findall(r"[^\s,$]+", text):
                hides_space |= is_space(category)
                if not is_space(category):
                    speller.categories.setdefault(category, part.place)
                    self._add(f"@filter ${category_name(category)}", part)
        if not hides_space and (speller.has_space or any(map(is_space, speller.of_tokens))):
            self._add("@spaces", self.settings)

    def _define(self, used: Mapping[str, Place]) -> None:
        """Categories from other tokenizers, such as that of a key, become macros."""
        names = [key.reference(TOKENIZER) for key in self.settings.all("key")]
        others = [part for name in names if (part := self._library.find(TOKENIZER, name, self.settings))]
        others += self._library.given(TOKENIZER)
        for written, place in used.items():
            if (name := category_name(written)) in self.categories.sources:
                continue
            if other := next((c for c in map(self._library.categories, others) if name in c.sources), None):
                if name in self._known and name in DEFAULT:
                    continue
                definition = f"/{other.written_out(name)}/"
            elif name in self._known:
                continue
            elif name in DEFAULT:
                definition = f"/{DEFAULT[name]}+/"
            else:
                self.unknown[written] = place
                definition = "!any  # No tokenizer that was given defines it."
            self.lines.append((f"@category {name} = {definition}", place))


def _is_on(part: Part) -> bool:
    return part.element.get("normalize", "").strip().lower() in ("yes", "true", "1", "on")


def _choice(part: Part, attribute: str, choices: Mapping[str, str]) -> str:
    word = re.sub(r"[\s-]+", "_", part.get(attribute).lower())
    if word and word not in choices:
        raise GrammarError(f'{attribute} cannot be "{part.get(attribute)}"', part.place, nearest(word, choices))
    return choices.get(word, "")


def _key(expression: str, is_cut: bool) -> str:
    expression = re.sub(r"^attribute::(?=[\w:.-]+$)", "@", expression)
    if is_cut:
        return f"({expression}) ! tokenize(string(.))"
    return f"./{expression}" if expression in TOKEN_KEYS else expression
