"""Make the ids that link annotations: the same on every run, and different in every document."""

from __future__ import annotations

import re
import zlib
from bisect import bisect_right
from functools import cached_property

from clarkpy.document import marks
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile
from clarkpy.document.source import Source

_TAG = re.compile("<[^>]*>")


class Identifiers:
    """An id is a stem and a count. The stem follows from a document's text without its tags, which no stage changes.

    In a corpus, the stem ends in the document's number, since two documents may have the same text.
    """

    def __init__(self, source: Source, profile: Profile) -> None:
        self._source, self._profile = source, profile
        self._stems: dict[int, str] = {}

    def fresh(self, offset: int) -> str:
        """An unused id for an element that starts here."""
        documents = self._documents
        number = bisect_right(documents, offset, key=lambda node: node.start)
        if number and offset >= documents[number - 1].end:
            number = 0
        stem = self._stems.get(number) or self._stems.setdefault(number, self._stem(number))
        self._counts[stem] = count = self._counts.get(stem, 0) + 1
        return f"{stem}-{count}"

    def _stem(self, number: int) -> str:
        """The number 0 stands for all that is in no document below the root."""
        text, documents = self._source.text, self._documents
        if not number:
            return _checksum(text[: documents[0].start] if documents else text)
        node = documents[number - 1]
        return f"{_checksum(text[node.start : node.end])}-{self._source.surroundings.documents_before + number}"

    @cached_property
    def _documents(self) -> list[Node]:
        return self._profile.documents_in(self._source)

    @cached_property
    def _counts(self) -> dict[str, int]:
        counts: dict[str, int] = {}
        for used in marks.GENERATED_ID.findall(self._source.text):
            stem, _, count = used.rpartition("-")
            counts[stem] = max(counts.get(stem, 0), int(count))
        return counts


def _checksum(xml: str) -> str:
    return f"ck-{zlib.crc32(_TAG.sub('', xml).encode()):08x}"
