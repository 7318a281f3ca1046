"""Write tokens and labelled spans as plain XML."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_ATTRIBUTE_ESCAPES = _ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
_MARKUP = {
    "PER": ("np", "PersNE"),
    "LOC": ("np", "LocNE"),
    "ORG": ("np", "OrgNE"),
    "MISC": ("np", "OtherNE"),
    "NAME": ("np", "NE"),
    "NP": ("np", "common"),
    "DATE": ("date", ""),
    "TIME": ("time", ""),
    "MONEY": ("measure", "currency"),
    "PERCENT": ("measure", "percent"),
}


@dataclass(frozen=True)
class Labelled:
    """A span of tokens or of characters."""

    start: int
    end: int
    label: str
    attributes: Mapping[str, str] = field(default_factory=dict)


def markup_of(label: str) -> tuple[str, str]:
    """The name and the type of the element for a label."""
    return _MARKUP.get(label, ("phr", label))


def escape(text: str) -> str:
    return text.translate(_ESCAPES)


def start_tag(name: str, attributes: Mapping[str, str], close: str = "") -> str:
    written = "".join(f' {key}="{value.translate(_ATTRIBUTE_ESCAPES)}"' for key, value in attributes.items() if value)
    return f"<{name}{written}{close}>"


def element(name: str, attributes: Mapping[str, str], content: str) -> str:
    return f"{start_tag(name, attributes)}{content}</{name}>"


def token_name(form: str, tag: str = "") -> str:
    """A tagged sign such as `$` is a word, since a grammar sees no tag on punctuation."""
    is_punctuation = tag.casefold() == "punct" if tag else not any(c.isalnum() for c in form)
    return "pc" if is_punctuation else "w"


def piece_ids() -> Iterator[str]:
    return (f"piece{number}" for number in count(1))


def with_spans(parts: Sequence[str], spans: Iterable[Labelled], ids: Iterator[str], separator: str = "") -> str:
    """Join parts of XML, with an element round each span of them. One that crosses another is cut in pieces."""
    before, after = dict[int, str](), dict[int, str]()
    waiting = sorted(spans, key=_outer_first, reverse=True)
    ends: list[int] = []
    while waiting:
        span = waiting.pop()
        while ends and ends[-1] <= span.start:
            ends.pop()
        if ends and ends[-1] < span.end:
            span, rest = cut(span, ends[-1], ends[-1], ids)
            waiting = sorted([*waiting, rest], key=_outer_first, reverse=True)
        ends.append(span.end)
        name, kind = markup_of(span.label)
        before[span.start] = before.get(span.start, "") + start_tag(name, {"type": kind, **span.attributes})
        after[span.end - 1] = f"</{name}>" + after.get(span.end - 1, "")
    written = list(parts)
    for index in before.keys() | after.keys():
        written[index] = before.get(index, "") + written[index] + after.get(index, "")
    return separator.join(written)


def cut(span: Labelled, end: int, start: int, ids: Iterator[str]) -> tuple[Labelled, Labelled]:
    """Two linked pieces: up to `end`, and from `start`."""
    first, second = span.attributes.get("xml:id") or next(ids), next(ids)
    links = {"xml:id": second, "prev": f"#{first}", "next": span.attributes.get("next", "")}
    return (
        replace(span, end=end, attributes={**span.attributes, "xml:id": first, "next": f"#{second}"}),
        replace(span, start=start, attributes=links),
    )


def _outer_first(span: Labelled) -> tuple[int, int, str]:
    return span.start, -span.end, span.label
