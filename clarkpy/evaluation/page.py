"""Write scores and every mistake as one HTML page. It is built as a tree, so a corpus's text stays text."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from lxml import etree

from clarkpy.corpus.formats.lines import NOT_XML
from clarkpy.document.tree import Element
from clarkpy.evaluation.scores import Mistake, Scores
from clarkpy.evaluation.tables import Table, answers, mistakes_by_kind, places, tables, unscored_note

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 90rem; margin: 1.5rem auto; padding: 0 1.5rem }
h1 { font-size: 1.4rem; overflow-wrap: anywhere }
nav a { margin-right: 1.2rem; white-space: nowrap }
section { display: flex; flex-wrap: wrap; gap: 1.5rem 3rem; align-items: flex-start; margin: 1.5rem 0 }
section div { max-height: 24rem; max-width: 100%; overflow: auto }
table { border-collapse: collapse }
th, td { padding: .2rem .6rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top }
th { position: sticky; top: 0; background: Canvas; border-bottom: 2px solid #888 }
section :is(th, td):not(:first-child) { text-align: right; font-variant-numeric: tabular-nums }
summary { font-size: 1.15rem; font-weight: 600; margin: 1.5rem 0 .5rem; cursor: pointer }
details table { width: 100%; table-layout: fixed; overflow-wrap: anywhere }
details th:first-child { width: 46% }
details td:nth-child(n+4) { font-size: .85rem; opacity: .75 }
mark { background: #fc06; color: inherit; font-weight: 600; border-radius: 3px }
"""


def report_page(scores: Scores, title: str) -> bytes:
    html = etree.Element("html", lang="en")
    head, body = _add(html, "head"), _add(html, "body")
    _add(head, "meta", charset="utf-8")
    _add(head, "meta", content=_POLICY).set("http-equiv", "Content-Security-Policy")
    _add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    _add(head, "title", title)
    _add(head, "style", _STYLE)
    _add(body, "h1", title)
    links, section = _add(body, "nav"), _add(body, "section")
    for table in reversed(list(tables(scores))):
        _table(_add(section, "div"), table)
    if note := unscored_note(scores):
        _add(body, "p", note)
    for kind, mistakes in mistakes_by_kind(scores).items():
        heading, anchor = f"{kind.capitalize()} ({len(mistakes)})", kind.replace(" ", "-")
        _add(links, "a", heading, href=f"#{anchor}").tail = " "
        details = _add(body, "details", id=anchor, open="open")
        _add(details, "summary", heading)
        _mistakes(details, mistakes, places(scores))
    return etree.tostring(html, method="html", encoding="utf-8", doctype="<!DOCTYPE html>")


def _add(parent: Element, tag: str, text: str = "", /, **attributes: str) -> Element:
    element = etree.SubElement(parent, tag, attributes)
    element.text = NOT_XML.sub("?", text) or None
    return element


def _row(table: Element, tag: str, cells: Sequence[str]) -> Element:
    row = _add(table, "tr")
    row.tail = "\n"
    for cell in cells:
        _add(row, tag, cell)
    return row


def _table(parent: Element, table: Table) -> Element:
    element = _add(parent, "table")
    _row(element, "th", table.heads)
    for cells in table.rows:
        _row(element, "td", cells)
    return element


def _mistakes(parent: Element, mistakes: Sequence[Mistake], place: Callable[[Mistake], str]) -> None:
    table = _table(parent, Table(["Context", "Gold", "Found", "Rule", "Place"], []))
    for mistake in mistakes:
        passage = mistake.passage
        context = _row(table, "td", [passage.before, *answers(mistake), mistake.rule, place(mistake)])[0]
        context.set("dir", "auto")
        _add(context, "mark", passage.text).tail = passage.after
