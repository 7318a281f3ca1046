"""The tasks that change documents: annotate and strip."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from clarkpy import __version__
from clarkpy.cascade.bundle import cascade_for
from clarkpy.cascade.cascade import Cascade, reading_file_of, run_cascade, stages_of, start_run
from clarkpy.cascade.grammar import Grammar, grammar_stages, run_grammar
from clarkpy.cascade.options import choose_markup
from clarkpy.cascade.subjects import is_cascade
from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import Document, draft_of
from clarkpy.document.language import language_of
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile
from clarkpy.document.record import record_run
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError, GrammarError, Place
from clarkpy.files import read_bytes
from clarkpy.stages.composition import leaves
from clarkpy.stages.grammar import GrammarStage
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Stage

if TYPE_CHECKING:
    from clarkpy.document.portions import Portion, Portions
    from clarkpy.document.reach import Reach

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
        if portions := source.portions(self.encoding, self._shared_reading(), self._objection):
            counts: Counter[str] = Counter()
            return Outcome(self._annotate_portions(portions, source.language, counts), counts)
        document = load_any(source, source.format, self.encoding)
        self.annotate(document, source.language)
        return Outcome(document.to_bytes(), draft_of(document).counts)

    def _shared_reading(self) -> Path | None:
        """The reading file that all of the run follows."""
        if self.reading or self.grammars or not self.cascade:
            return self.reading
        return reading_file_of(load_cascade(self.cascade, models=self.models))

    def _objection(self, portions: Portions) -> str:
        if portions.are_parts and not (self.cascade or self.grammars):
            return "its language is that of the whole (-c would name the cascade)"
        stages = leaves(stages_of(load_cascade(self.cascade, models=self.models))) if self.cascade else []
        stages += [stage for name in self.grammars for stage in grammar_stages(load_grammar(name, given=self.given))]
        return next(filter(None, (_looks_across(stage, portions.reach) for stage in stages)), "")

    def _annotate_portions(self, portions: Portions, language: str, counts: Counter[str]) -> Iterator[bytes]:
        def annotated(portion: Portion) -> bytes:
            self._apply(portion.document, language, lambda _: None)
            if not portion.documents_before:
                self._record(portion.document, cascades)
            data = portion.to_bytes()
            counts.update(draft_of(portion.document).counts)
            return data

        chosen = portions.check(lambda portion: list(self._cascades(portion.document, language)))
        cascades = dict.fromkeys(name for names in chosen for name in names)
        return portions.map(annotated)

    def annotate(self, document: Document, language: str = "", adjust: Callable[[Run], None] = lambda _: None) -> None:
        """`language` stands in where the document declares none. `adjust` is given each run before it starts."""
        self._record(document, self._apply(document, language, adjust))

    def _cascades(self, document: Document, language: str) -> dict[str, set[str] | None]:
        fallback = ANY_LANGUAGE if self.models else None
        if not (self.cascade or self.grammars):
            return _by_language(document, language, fallback, self.reading)
        return {only: None} if (only := self.cascade or fallback) else {}

    def _apply(self, document: Document, language: str, adjust: Callable[[Run], None]) -> Collection[str]:
        """Gives the names of the cascades that ran."""
        if self.redo:
            document.strip()
        chosen = self._cascades(document, language)
        for name, languages in chosen.items():
            cascade = load_cascade(name, models=self.models)
            run = start_run(cascade, document, self.markup, self.reading, self.name_rules)
            if languages is not None and len(chosen) > 1:
                run.wants = partial(_is_wanted, languages, language, name == next(iter(chosen)))
            adjust(run)
            run_cascade(cascade, run, self.start, self.until)
        for grammar in self.grammars:
            loaded = load_grammar(grammar, given=self.given)
            run_grammar(loaded, document, self.markup or "np", self.reading, self.name_rules, adjust)
        return chosen

    def _record(self, document: Document, chosen: Collection[str]) -> None:
        if self.app_info and (chosen or self.grammars):
            draft = draft_of(document)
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


def _looks_across(stage: Stage, reach: Reach) -> str:
    """Why a stage needs more of a corpus than one document, if it does."""
    if stage.WHOLE:
        return f'the stage "{stage.name}" works on the whole XML'
    for rules in stage.rule_sets if isinstance(stage, GrammarStage) else ():
        keys = [key for keys in rules.element_keys.values() for key in keys if not isinstance(key, str)]
        paths = [path for path in (rules.within, *rules.hidden_paths) if path is not None]
        if not reach.allows(paths, keys):
            return f"an XPath in {rules.file} may look beyond one document"
    return ""


def _is_wanted(languages: set[str], inherited: str, takes_the_rest: bool, document: Node) -> bool:
    """Any text outside the documents of a corpus goes with the first of them."""
    return takes_the_rest if document.parent is None else (language_of(document) or inherited) in languages


def _by_language(
    document: Document, inherited: str, fallback: str | None, reading: Path | None
) -> dict[str, set[str] | None]:
    """The bundled cascades for the documents in a file, each with the languages that it is to take."""
    source = draft_of(document).source
    profile, root = Profile.load(source.is_tei, reading), source.root
    is_corpus = root.tag.name.startswith("teiCorpus") or (
        not profile.is_document(root) and profile.documents_in(source)
    )
    chosen: dict[str, set[str]] = {}
    for node in [node for node in root.walk() if profile.is_document(node)] if is_corpus else [root]:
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
        counts = Counter(unchanged=1)

        def stripped(document: Document) -> None:
            before = draft_of(document).source
            document.strip(self.select)
            counts["unchanged"] &= draft_of(document).source.text == before.text

        def share(portion: Portion) -> bytes:
            stripped(portion.document)
            return portion.to_bytes()

        if portions := source.portions(self.encoding, None, self._objection):
            portions.check(lambda _: None)
            return Outcome(portions.map(share), counts)
        stripped(document := source.load(self.encoding))
        return Outcome(document.to_bytes(), counts)

    def _objection(self, portions: Portions) -> str:
        is_near = self.select is None or portions.reach.allows([XPath(self.select)], [])
        return "" if is_near else "the XPath may look beyond one document"
