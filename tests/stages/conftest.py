import re

import pytest

import clarkpy


@pytest.fixture
def run(write):
    """Apply the text of a cascade file to some XML, and return the document."""

    def run(cascade, xml):
        document = clarkpy.Document.parse(xml)
        clarkpy.Cascade.load(write("c.toml", cascade)).apply(document)
        return document

    return run


@pytest.fixture
def unmarked():
    """A document's XML without the marks of the cascade."""
    return lambda document: re.sub(r' resp="#clarkpy[^"]*"', "", str(document))
