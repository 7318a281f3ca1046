"""The tasks that change documents: annotate and strip."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from clarkpy import __version__
from clarkpy.cascade.bundle import cascade_for
from clarkpy.cascade.cascade import Cascade, run_cascade, stages_of, start_run
from clarkpy.cascade.grammar import Grammar, run_grammar
from clarkpy.cascade.options import choose_markup
from clarkpy.cascade.subjects import is_cascade
from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import Document, draft_of
from clarkpy.document.language import language_of
from clarkpy.document.profile import Profile
from clarkpy.document.record import record_run
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError, GrammarError, Place
from clarkpy.files import read_bytes
from clarkpy.stages.run import Run

load_cascade = cache(Cascade.load)
load_grammar = cache(Grammar.load)
_cascade_for = cache(cascade_for)
#: What a model is put into where no cascade is at hand.
ANY_LANGUAGE = "clarkpy:shared/tagging.toml"


@dataclass(frozen=True)
class Annotate:
    cascade: str | None = None
    grammars: tuple[str, ...] = ()
    start: str | None = None
    until: str | None = None
    markup: str | None = None
    reading: Path | None = None
    encoding: str | None = None
    redo: bool = False
    name_rules: bool = False
    app_info: bool = False
    models: tuple[str, ...] = ()

    def prepare(self) -> None:
        """Load all that is named, so that a fault in it stops the run before any file is touched."""
        if self.cascade:
            stages_of(load_cascade(self.cascade, models=self.models), self.start, self.until)
        elif self.models:
            with warnings.catch_warnings(action="ignore"):  # Each document's own cascade may suit the models better.
                Cascade.load(ANY_LANGUAGE, models=self.models)
        elif self.grammars and (self.start or self.until):
            raise GrammarError("--from and --until name stages of a cascade", None, "Add -c CASCADE.")
        if self.redo and (self.start or (self.grammars and not (self.cascade or self.models))):
            hint = "Leave out --from." if self.start else "Add -c CASCADE."
            raise GrammarError("--redo strips the work of a whole cascade, and this run would not redo it", None, hint)
        for grammar in self.grammars:
            load_grammar(grammar, given=self.given)
        choose_markup(self.markup, None, True)
        Profile.load(True, self.reading)

    @property
    def given(self) -> tuple[str, ...]:
        """CLaRK's grammars, settings and tokenizers are read together."""
        return tuple(self.grammars) if len(self.grammars) > 1 else ()

    def __call__(self, source: Input) -> Outcome:
        if not source.is_text:
            return Outcome(read_bytes(source.path, DocumentError))
        document = load_any(source, source.format, self.encoding)
        self.annotate(document, source.language)
        return Outcome(document.to_bytes(), draft_of(document).counts)

    def annotate(self, document: Document, language: str = "", adjust: Callable[[Run], None] = lambda _: None) -> None:
        """`language` stands in where the document declares none. `adjust` is given each run before it starts."""
        draft = draft_of(document)
        if self.redo:
            document.strip()
        fallback = ANY_LANGUAGE if self.models else None
        chosen: dict[str, set[str] | None] = {}
        if not (self.cascade or self.grammars):
            chosen = _by_language(document, language, fallback)
        elif only := self.cascade or fallback:
            chosen = {only: None}
        for name, languages in chosen.items():
            cascade = load_cascade(name, models=self.models)
            run = start_run(cascade, document, self.markup, self.reading, self.name_rules)
            if languages is not None and len(chosen) > 1:
                run.wants = lambda node, languages=languages: (language_of(node) or language) in languages
            adjust(run)
            run_cascade(cascade, run, self.start, self.until)
        for grammar in self.grammars:
            loaded = load_grammar(grammar, given=self.given)
            run_grammar(loaded, document, self.markup or "np", self.reading, self.name_rules, adjust)
        if self.app_info and (chosen or self.grammars):
            used = [f"cascade {Path(name).stem}" for name in chosen] + [
                f"grammar {Path(g).name}" for g in self.grammars
            ]
            draft.splice(record_run(draft.source, __version__, "clarkpy: " + ", ".join(used)))


def trial_of(name: str, cascade: str | None = None, reading: Path | None = None) -> Annotate:
    """A cascade, or a grammar after any `cascade`, as it runs to be measured: afresh, and naming its rules."""
    cascade, grammars = (name, ()) if is_cascade(name) else (cascade, (name,))
    annotate = Annotate(cascade, grammars, reading=reading, redo=bool(cascade), name_rules=True)
    annotate.prepare()
    return annotate


def _by_language(document: Document, inherited: str, fallback: str | None) -> dict[str, set[str] | None]:
    """The bundled cascades for the documents in a file, each with the languages that it is to take."""
    source = draft_of(document).source
    names, root = Profile.load(source.is_tei).documents, source.root
    is_corpus = root.tag.name.startswith("teiCorpus")
    chosen: dict[str, set[str]] = {}
    for node in [node for node in root.walk() if node.tag.name in names] if is_corpus else [root]:
        language = language_of(node) or inherited
        if (name := _cascade_for(language) or fallback) is None:
            cause = (
                f'no bundled cascade is for the language "{language}"' if language else "the document has no xml:lang"
            )
            hint = "Name a cascade with -c, or a grammar with -g. `clarkpy list` shows the bundled cascades."
            hint += "" if language else "\nOr give the language with --language."
            raise GrammarError(cause, Place(source.name, source.place(node.start).line), hint)
        chosen.setdefault(name, set()).add(language)
    return dict(chosen)


@dataclass(frozen=True)
class Strip:
    select: str | None = None
    encoding: str | None = None

    def prepare(self) -> None:
        if self.select is not None:
            XPath(self.select)

    def __call__(self, source: Input) -> Outcome:
        if not source.is_text:
            return Outcome(read_bytes(source.path, DocumentError))
        document = source.load(self.encoding)
        before = draft_of(document).source
        document.strip(self.select)
        return Outcome(document.to_bytes(), Counter(unchanged=draft_of(document).source.text == before.text))
