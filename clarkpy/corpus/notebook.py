"""Show a document in a notebook: the page of the `html` export, as a fragment whose styles stay inside it."""

from __future__ import annotations

import re
from functools import cache
from itertools import accumulate

from lxml import etree

from clarkpy.corpus.plain_view import plain_view
from clarkpy.document.document import Document, draft_of
from clarkpy.document.reader import read
from clarkpy.document.view import ANY_NAME, View
from clarkpy.document.xslt import Stylesheet
from clarkpy.files import bundled

#: The display ends with the sentence that takes it past so many tokens, since a notebook stores all that it shows.
MOST_TOKENS = 3000
_SCOPE = "clarkpy-document"
_FRAME = "body { max-height: 32rem; overflow: auto; margin: 0; padding-bottom: 0; }"
_FRAME += " nav { position: static; background: none; } nav label { display: inline; }"


def fragment(document: Document) -> str:
    draft = draft_of(document)
    reading = read(draft.source, View(reading=draft.overlay, unlisted=frozenset({ANY_NAME})))
    units = list(reading.units())
    sums = list(accumulate((len(unit.tokens()) for unit in units), initial=0))
    shown = {unit: after for unit, before, after in zip(units, sums, sums[1:], strict=False) if before < MOST_TOKENS}
    for text in reading.texts:
        text.units = [unit for unit in text.units if unit in shown]
    reading.texts = [text for text in reading.texts if text.units]
    page = _stylesheet().tree(plain_view(reading), {}, draft.name)
    assert page is not None
    box = etree.Element("div", {"class": f"{_SCOPE} tex2jax_ignore mathjax_ignore"})  # Else $ starts a formula.
    etree.SubElement(box, "style").text = _scoped(page.findtext("head/style", "") + _FRAME)
    box.extend(part for part in page.findall("body/*") if (part.tag, part.text) != ("h1", "<string>"))
    for switch in box.iter("input"):
        switch.set("data-shows", switch.attrib.pop("id"))  # Ids would clash between cells.
    if len(shown) < len(units):
        etree.SubElement(box, "p").text = f"… The first {max(shown.values()):,} of {sums[-1]:,} tokens are shown."
    return etree.tostring(box, encoding=str, method="html")


@cache
def _stylesheet() -> Stylesheet:
    return Stylesheet(bundled("xslt") / "html.xsl")


def _scoped(css: str) -> str:
    """The page's own rules, each made to hold inside the fragment alone. Those for the page as a whole go."""
    css = re.sub(r"@media[^{]*\{(?:[^{}]*\{[^{}]*\})*\s*\}|:root\s*\{[^}]*\}", "", css)
    rules = []
    for selectors, body in re.findall(r"([^{}]+)(\{[^{}]*\})", css):
        inner = (re.sub(r"#(\w+)", r"[data-shows=\1]", selector.strip()) for selector in selectors.split(","))
        rules.append(", ".join(f".{_SCOPE}{s[4:] if s.startswith('body') else ' ' + s}" for s in inner) + f" {body}")
    return "\n".join(rules)
