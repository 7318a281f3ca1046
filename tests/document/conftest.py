"""A small cascade of its own, so that these tests do not move with the bundled grammars."""

import re

import pytest
from lxml import etree

import clarkpy
from clarkpy.corpus.plain_view import plain_view
from clarkpy.document.document import draft_of
from clarkpy.document.view import View

STAGES = (
    '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "sentences"\n[[stage]]\nkind = "grammar"\nfile = "names.clark"\n'
)
NAMES = """
<np type="PersNE">\\w</np> -> "Анна", "Колева"
<np type="LocNE">\\w</np> -> "Видин" | "Айтос" | "Баня-Костенец"
"""
TEI = (
    '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title>Видин</title></titleStmt>'
    "<publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc></teiHeader>"
    "<text><body>{}</body></text></TEI>"
)
NAME_CLASSES = ("PER", "LOC", "ORG", "MISC", "NAME")


class Result:
    """An annotated document, which has kept the promises: only insertions, an exact strip, no change on a rerun."""

    def __init__(self, source, cascade, **options):
        original = clarkpy.Document.parse(source)
        document = clarkpy.Document.parse(source)
        cascade.apply(document, **options)
        self.xml, self.data = str(document), document.to_bytes()
        rest = iter(self.xml)
        assert all(character in rest for character in str(original))
        again = clarkpy.Document.parse(self.data)
        self.view = plain_view(draft_of(again).reading(View(reading=options.get("reading"))))
        cascade.apply(again, **options)
        assert str(again) == self.xml
        again.strip()
        assert again.to_bytes() == (source if isinstance(source, bytes) else original.to_bytes())

    @property
    def text(self):
        """As it is read, with the names in brackets and a bar between blocks."""

        def show(element):
            inside = (element.text or "") + "".join(show(child) + (child.tail or "") for child in element)
            return f"[{inside}]" if element.get("class") in NAME_CLASSES else inside

        return show(self.view).replace("\n", " | ")

    @property
    def markup(self):
        """The body, without marks and with short ids."""
        body = self.xml.partition("<body>")[2].rpartition("</body>")[0] or self.xml
        return re.sub(r' resp="#clarkpy[^"]*"|(?<=["#]ck)-[0-9a-f]{8}', "", body)

    @property
    def root(self):
        return etree.fromstring(self.data)


@pytest.fixture(scope="session")
def names(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cascade")
    (folder / "names.clark").write_text(NAMES, "utf-8")
    (folder / "names.toml").write_text(STAGES, "utf-8")
    return clarkpy.Cascade.load(folder / "names.toml")


@pytest.fixture(scope="session")
def tei():
    """Put a body into a valid TEI document."""
    return TEI.format


@pytest.fixture(scope="session")
def run(names):
    return lambda source, cascade=names, **options: Result(source, cascade, **options)
