"""Read CoNLL-U, and lose nothing of it.

Each column is an attribute, left out where it is `_`. A sentence keeps its comment lines in `comments`. A multiword
token is a `w` with its words as empty `w`s inside it, and an empty node is a `gap`; both kinds keep their `form`.
Names in MISC become elements.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from clarkpy.corpus.formats.lines import Line, from_sheet, paragraphs
from clarkpy.corpus.formats.writing import Labelled, element, escape, piece_ids, start_tag, token_name, with_spans
from clarkpy.errors import DocumentError

_COLUMNS = ("n", "form", "lemma", "upos", "msd", "feats", "head", "deprel", "deps", "misc")
_ID = re.compile(r"([0-9]+)(?:-([0-9]+)|(\.[0-9]+))?")
_NEW_DOCUMENT = re.compile(r"#\s*newdoc\b(?:\s+id\s*=\s*(.*))?")
_CSV_ROW = re.compile(r'^"?[0-9.-]+"?([,;])(?:.*?\1){8}')
_HEADING = re.compile(r"\s*ID\s+FORM\s", re.IGNORECASE)
_NAME = re.compile(r"(?<![^|])NER=([BI])-(PER|LOC|ORG|MISC|NAME)(?![^|])")

_Row = dict[str, str]


@dataclass
class _Token:
    row: _Row
    #: The number of its last word.
    last: int
    #: The words of a multiword token, and the empty nodes among them.
    inside: list[_Row] = field(default_factory=list)
    before: list[_Row] = field(default_factory=list)

    @property
    def words(self) -> list[_Row]:
        return [row for row in self.inside if "." not in row["n"]] or [self.row]

    @property
    def is_spaced(self) -> bool:
        return "SpaceAfter=No" not in self.row.get("misc", "").split("|")

    def xml(self, marks_join: bool) -> str:
        row = dict(self.row)
        form = row.pop("form")
        name = token_name(form, row.get("msd") or row.get("upos", ""))
        row["join"] = "right" if marks_join and not self.is_spaced else ""
        name = "pc" if row.get("upos") == "PUNCT" else name
        return element(name, row, escape(form) + _empty(self.inside))


def _empty(rows: list[_Row]) -> str:
    return "".join(start_tag("gap" if "." in row["n"] else "w", row, "/") for row in rows)


def read_conllu(lines: list[Line]) -> Iterator[str]:
    """A `doc` for each `# newdoc`."""
    name, comments, sentences = "", list[str](), list[str]()
    for block in paragraphs(from_sheet(lines, _CSV_ROW)):
        comments += [line.text.strip(" \t") for line in block if _is_comment(line)]
        rows = [line for line in block if not (_is_comment(line) or _HEADING.match(line.text))]
        if not rows:
            continue
        if new := next(filter(None, map(_NEW_DOCUMENT.match, comments)), None):
            if sentences:
                yield element("doc", {"n": name}, "\n" + "".join(sentences))
            name, sentences = (new[1] or "").strip(), []
        sentences.append(element("s", {"comments": "\n".join(comments)}, _sentence(rows)) + "\n")
        comments = []
    if sentences:
        yield element("doc", {"n": name, "closing-comments": "\n".join(comments)}, "\n" + "".join(sentences))


def _is_comment(line: Line) -> bool:
    return line.text.lstrip().startswith("#")


def _sentence(lines: list[Line]) -> str:
    tokens: list[_Token] = []
    empty: list[_Row] = []
    words = 0
    for line in lines:
        row = _row(line)
        if not (found := _ID.fullmatch(row.get("n", ""))):
            raise DocumentError("the first column is not an ID such as 3, 3-4 or 3.1", line.place)
        is_inside = bool(tokens) and words < tokens[-1].last
        if found[3]:
            (tokens[-1].inside if is_inside else empty).append(row)
            continue
        if int(found[1]) != words + 1:
            hint = "A blank line ends each sentence." if found[1] == "1" else None
            raise DocumentError(f"expected word {words + 1}, not {found[1]}", line.place, hint)
        words += not found[2]
        if is_inside:
            tokens[-1].inside.append(row)
        else:
            tokens.append(_Token(row, int(found[2] or words), before=empty))
            empty = []
    if tokens and words < tokens[-1].last:
        raise DocumentError("the sentence ends inside a multiword token", lines[-1].place)
    # A sentence with no white space at all would be read as one that leaves its spacing unsaid.
    marks_join = not any(token.is_spaced for token in tokens[:-1])
    names = _take_names(tokens)
    parts = []
    for token in tokens:
        parts += [_empty(token.before), token.xml(marks_join), " " * (token.is_spaced and token is not tokens[-1])]
    spans = [Labelled(3 * name.start + 1, 3 * name.end - 1, name.label) for name in names]
    return with_spans(parts, spans, piece_ids()) + _empty(empty)


def _take_names(tokens: list[_Token]) -> list[Labelled]:
    """Move the names out of MISC. They all stay there if elements could not say the same."""
    names: list[Labelled] = []
    for index, token in enumerate(tokens):
        first, *rest = (found and found.groups() for found in (_NAME.search(w.get("misc", "")) for w in token.words))
        if any(label != (first and ("I", first[1])) for label in rest):
            return []
        if first and first[0] == "B":
            names.append(Labelled(index, index + 1, first[1]))
        elif first and names and (names[-1].end, names[-1].label) == (index, first[1]):
            names[-1] = Labelled(names[-1].start, index + 1, first[1])
        elif first:
            return []
    for word in (word for name in names for token in tokens[name.start : name.end] for word in token.words):
        # An export writes the label first, or else in the place of NER=O.
        word["misc"] = _NAME.sub(lambda found: "NER=O" if found.start() else "", word["misc"]).removeprefix("|")
    return names


def _row(line: Line) -> _Row:
    text = line.text.strip(" \t")
    cells = [cell.strip(" ") for cell in text.split("\t")] if "\t" in text else text.split()
    if len(cells) != len(_COLUMNS):
        hint = "CoNLL-U parts its columns by tabs, and writes _ in an empty one."
        raise DocumentError(f"expected 10 columns, found {len(cells)}", line.place, hint)
    if not cells[1]:
        raise DocumentError("the word has no form", line.place)
    return {name: cell for name, cell in zip(_COLUMNS, cells, strict=True) if cell != "_" or name == "form"}
