"""The command that says why rules matched at a place, and why others did not."""

from __future__ import annotations

import re
from os.path import isfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from clarkpy.cli import options

if TYPE_CHECKING:
    from clarkpy.corpus.annotating import Annotate
    from clarkpy.document.document import Document

_PLACE = re.compile(r"(.+?)(?::(\d{1,9})(?::(\d{1,9}))?:?)?", re.S)
_FILE_NAME = re.compile(r"\S+\.(?:xml|tei|txt|conllu|iob|jsonl)", re.I)


@click.command(short_help="Show why rules matched, and why others did not.")
@click.argument("subject", metavar="SENTENCE|FILE[:LINE[:COLUMN]]", callback=options.named)
@options.cascade
@options.language
@click.option("-g", "--grammar", "grammars", metavar="GRAMMAR", multiple=True, help="Runs after -c, or else alone.")
@click.option("--model", "models", metavar="FILE", multiple=True, help="A model from `train`, for any cascade.")
@click.option("--select", metavar="XPATH", help="The place in the file: the first element that this selects.")
@click.option("--on", "words", metavar="WORDS", help="Only these words, with the rules that came nearest to them.")
@click.option("--rule", metavar="NAME", help="Only this rule: where it matched, lost or failed.")
@click.option("--stage", metavar="STAGE", help="Only this stage, with all its items and rules.")
@click.option("--all", "full", is_flag=True, help="All items, rivals and misses of every stage.")
@click.option("--json", "as_json", is_flag=True, help="Print all of it as JSON.")
@options.reading
@options.encoding
def explain(
    subject: str,
    language: str,
    select: str | None,
    words: str | None,
    rule: str | None,
    stage: str | None,
    full: bool,
    as_json: bool,
    **chosen: Any,
) -> None:
    """Show why rules matched in a sentence or at a place in a file, and why others did not."""
    import json

    from clarkpy.corpus.annotating import Annotate
    from clarkpy.errors import GrammarError, nearest
    from clarkpy.evaluation.explanation.explaining import explain_with
    from clarkpy.evaluation.explanation.terminal import lines

    task = Annotate(**chosen)
    task.prepare()
    document, stretches, has_lines = _find(subject, language, task, select, words)
    start, end = stretches[0]
    found = explain_with(lambda copy, adjust: task.annotate(copy, language, adjust), document, start, end, rule)
    found.line = found.line if has_lines else None
    if len(stretches) > 1:
        found.notes.append(f"This is the first of {len(stretches):,} places.")
    if stage is not None:
        names = [report.name for report in found.stages]
        found.stages = [report for report in found.stages if f"{report.name}/".startswith(f"{stage}/")]
        if not found.stages:
            raise GrammarError(f'there is no stage "{stage}"', None, nearest(stage, names))
    if as_json:
        click.echo(json.dumps(found.to_json(), ensure_ascii=False, indent=2))
    else:
        click.echo("\n".join(lines(found, full or stage is not None)))


def _find(
    subject: str, language: str, task: Annotate, select: str | None, words: str | None
) -> tuple[Document, list[tuple[int, int]], bool]:
    """The document, the stretches that are meant, and whether its lines are those of a file."""
    from clarkpy.corpus.formats import load_any, with_format
    from clarkpy.corpus.inputs import Input
    from clarkpy.document.document import draft_of
    from clarkpy.evaluation.explanation import places

    parts = _PLACE.fullmatch(subject)
    assert parts is not None
    name, line, column = (subject, None, None) if isfile(subject) else parts.groups()
    is_file = isfile(name) or bool(_FILE_NAME.fullmatch(name))
    if is_file:
        given = with_format(Input(Path(name), Path(name), language=language))
        document, is_xml = load_any(given, given.format, task.encoding), given.format == "xml"
        if bool(line) == bool(select) and (line or words is None):
            raise click.UsageError(f"name one place: {name}:LINE, --select XPATH or --on WORDS")
        if line and given.format not in ("xml", "text"):
            raise click.UsageError("only XML and plain text are read by line. Name the place with --on WORDS")
    elif task.cascade or task.grammars or task.models or language:
        document, is_xml, line = places.sentence_document(subject, language), False, None
    else:
        raise click.UsageError(f'"{subject}" is no file. For a sentence, add -c CASCADE or -g GRAMMAR')
    source = draft_of(document).source
    stretches = places.selected(document, select) if select else [(0, len(source.text))]
    if line:
        at = int(line), int(column) if column else None
        stretches = [places.at_line(source, *at) if is_xml else places.in_text(source, Path(name), task.encoding, *at)]
    return document, stretches if words is None else places.of_words(source, words, stretches[0]), is_xml
