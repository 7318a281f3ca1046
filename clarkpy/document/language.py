"""Find the language that a document declares."""

from __future__ import annotations

from clarkpy.document.outline import Node


def language_of(document: Node) -> str:
    """That of its text, else its own or its corpus's, else the first in its header; in lower case."""
    texts = [child for child in document.children if child.tag.name == "text"]
    bodies = [child for text in texts for child in text.children if child.tag.name == "body"]
    for node in (*bodies, *texts, *document.lineage()):
        if language := node.get("xml:lang") or node.get("lang"):
            return language.strip().lower()
    headers = (child for child in document.children if child.tag.name == "teiHeader")
    declared = (node for header in headers for node in header.walk() if node.tag.name == "language")
    return next((node.get("ident") or node.get("id") for node in declared), "").lower()
