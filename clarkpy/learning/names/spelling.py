"""What the letters of a word say about it, in any script."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import groupby

import regex

QUOTES = frozenset("\"'«»„“”‘’‚‹›「」『』")
_ROMAN = re.compile(r"(?=.)M{0,3}(C[MD]|D?C{0,3})(X[CL]|L?X{0,3})(I[XV]|V?I{0,3})")
_PLAIN = regex.compile(r"\p{Lu}?\p{Ll}+")
_ADDRESS = re.compile(r"(https?://|www\.).+|[^@]+@[^@]+\.\w+")


def orthography(form: str, function_words: Collection[str]) -> list[str]:
    if len(form) > 1 and _PLAIN.fullmatch(form):  # The quick way, for most words.
        own = ["shape a"] if form.islower() else ["capitalised", "shape Aa"]
        return [*own, "function-word"] if form.lower() in function_words else own
    has_digit, has_letter = any(map(str.isdigit, form)), any(map(str.isalpha, form))
    bare = form.replace(".", "")
    tests = {
        "capitalised": form[:1].isupper(),
        "capitals": form.isupper(),
        "has-digit": has_digit,
        "digits": form.isdigit(),
        "alphanumeric": has_digit and has_letter,
        "roman": _ROMAN.fullmatch(form),
        "has-dot": "." in form,
        "has-dash": "-" in form,
        "acronym": len(bare) > 1 and bare.isalpha() and bare.isupper(),
        "initial": len(bare) == 1 and bare.isupper(),
        "punctuation": not (has_digit or has_letter),
        "quote": form in QUOTES,
        "single": len(form) == 1,
        "function-word": form.lower() in function_words,
        "address": _ADDRESS.fullmatch(form),
    }
    kinds = ("A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in form)
    shape = "".join(kind for kind, _ in groupby(kinds))[:6]
    return [*(name for name, holds in tests.items() if holds), f"shape {shape}"]


def affixes(form: str) -> list[str]:
    small = form.lower()
    endings = [f"-{small[-size:]}" for size in (1, 2, 3, 4) if size < len(small)]
    return endings + [f"{small[:size]}-" for size in (2, 3, 4, 6) if size <= len(small)]


def symbol(form: str, function_words: Collection[str]) -> str:
    """A word's letter in a pattern: Capitalised is M, ACRONYM A, small m, function word F, number #, quote C."""
    if form[:1].isupper():
        return "A" if len(form) > 1 and form.isupper() else "M"
    if form[:1].isalpha():
        return "F" if form in function_words else "m"
    return "#" if form[:1].isdigit() else "C" if form in QUOTES else form[:1]
