"""The translated entities of a plain view, and the glossary that lists them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from clarkpy.corpus.cells import sheet
from clarkpy.document.translations import ENTITY, Translation
from clarkpy.document.tree import Element

_COLUMNS = ("source", "translation", "status", "alternatives", "type", "count", "forms", "files")


class Term(NamedTuple):
    source: str
    type: str
    translations: list[Translation]
    form: str
    file: str


def translations_in(element: Element) -> list[Translation]:
    """The best first. The attribute `translation`, which a person or any rule can write, is a sure one."""
    if element.tag in ("s", "w", "pc", "word"):
        return []
    found = [Translation(element.get("translation", ""), True)]
    for fs in element.iterfind(f"fs[@type='{ENTITY}']/f/fs") if len(element) and element[-1].tag == "fs" else ():
        found += [Translation(f.get("n", ""), fs.get("type") == "sure") for f in fs[:1]]
    return [translation for translation in found if translation.text]


def entity_type(element: Element) -> str:
    """Its class. A title with its name has that of the name: the person's, if it holds several."""
    if (own := element.get("class", "")) not in ("", "NP"):
        return own
    inner = [child.get("class", "") for child in element.iterfind("np[@class]") if child.get("class") != "NP"]
    if own and inner:
        return "PER" if "PER" in inner else inner[0]
    return element.get("type") or str(element.tag)


def terms(corpus: Element) -> list[Term]:
    found = []
    for element in corpus.iterfind(".//s//*[@start]"):
        if (translations := translations_in(element)) and (form := "".join(element.itertext())):
            source = element.get("lemma") or form
            found.append(Term(source, entity_type(element), translations, form, corpus.get("file", "")))
    return found


def glossary_table(files: Iterable[list[Term]]) -> bytes:
    """A row for each source with each best translation that it got."""
    entries = defaultdict[tuple[str, str, str], list[Term]](list)
    for found in files:
        for term in found:
            entries[term.source, term.translations[0].text, term.type].append(term)
    rows = [
        (
            source,
            best,
            "sure" if any(term.translations[0].sure for term in group) else "unsure",
            _listed(other.text for term in group for other in term.translations if other.text != best),
            kind,
            len(group),
            _listed(term.form for term in group),
            _listed(term.file for term in group),
        )
        for (source, best, kind), group in entries.items()
    ]
    return sheet(_COLUMNS, sorted(rows, key=lambda row: (row[0].casefold(), -row[5], row)))


def _listed(texts: Iterable[str]) -> str:
    return " | ".join(dict.fromkeys(texts))
