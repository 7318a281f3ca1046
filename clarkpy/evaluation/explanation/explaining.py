"""Run cascades and grammars on a copy of a document, and report on one stretch of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from clarkpy.cascade.cascade import Cascade, run_cascade, start_run
from clarkpy.cascade.grammar import Grammar, run_grammar
from clarkpy.document.document import Document, draft_of
from clarkpy.document.stripping import strip_marked
from clarkpy.errors import DocumentError, GrammarError, Place, nearest
from clarkpy.evaluation.explanation.anchor import Anchor
from clarkpy.evaluation.explanation.changes import units_at
from clarkpy.evaluation.explanation.recording import Recorder
from clarkpy.evaluation.explanation.results import Explanation
from clarkpy.stages.run import Run

#: Annotates a document, and hands each run to the given function before it starts.
Annotator = Callable[[Document, Callable[[Run], None]], None]
_STRIPPED = "The cascade has finished this place. It is explained as it was before, with the work of cascades stripped."


def explain(
    subjects: Cascade | Grammar | Sequence[Cascade | Grammar],
    document: Document,
    start: int,
    end: int,
    *,
    rule: str | None = None,
) -> Explanation:
    """`start` and `end` are offsets in the document's source text, before or after annotation. It is not changed."""

    def annotate(copy: Document, adjust: Callable[[Run], None]) -> None:
        for subject in subjects if isinstance(subjects, Sequence) else [subjects]:
            if isinstance(subject, Cascade):
                adjust(run := start_run(subject, copy))
                run_cascade(subject, run)
            else:
                run_grammar(subject, copy, "np", None, False, adjust)

    return explain_with(annotate, document, start, end, rule)


def explain_with(annotate: Annotator, document: Document, start: int, end: int, rule: str | None = None) -> Explanation:
    source = draft_of(document).source
    place = source.place(start)
    explanation, anchor = Explanation(source.name, place.line, "", "", rule), Anchor(source, start, end)
    recorder = Recorder(explanation, anchor)

    def adjust(run: Run) -> None:
        reading = run.reading()
        stretch = anchor.within(reading.source)
        here = units_at(reading, stretch)
        texts = [(text, unit) for text in run.texts(reading) for unit in text.units if unit in here]
        if run.wants is not None and not texts:
            return  # The cascade of another language in the file.
        if not explanation.stages and not all(run.is_due(text, unit) for text, unit in texts):
            run.draft.splice(strip_marked(run.draft.source))
            explanation.notes.append(_STRIPPED)
        recorder.look(run.reading())
        run.witness = recorder

    annotate(Document(source), adjust)
    if not explanation.text:
        hint = "Headers, deletions and the like are not read as running text."
        raise DocumentError("no text is read at this place", Place(place.file, place.line), hint)
    if rule is not None and rule not in recorder.rules:
        raise GrammarError(f'there is no rule "{rule}"', None, nearest(rule, recorder.rules))
    return explanation
