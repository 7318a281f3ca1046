"""The functions that return markup can apply to captured text. Each gives nothing where it does not apply."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import date as _date
from decimal import Decimal, InvalidOperation, localcontext

import regex

_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_LOOKALIKES = str.maketrans("\u0406\u0425\u0421\u041c", "IXCM")


def first(*texts: str) -> str:
    """The first argument that is not empty."""
    return next((text for text in texts if text), "")


def join(*texts: str) -> str:
    """The arguments in a row, or nothing if one is empty."""
    return "".join(texts) if all(texts) else ""


def lower(text: str) -> str:
    return text.lower()


def upper(text: str) -> str:
    return text.upper()


def replace(text: str, pattern: str, new: str) -> str:
    """Each match of a regular expression replaced by a text."""
    return regex.sub(pattern, lambda _: new, text)


def number(text: str, decimal_mark: str = "") -> str:
    """The number in a text. Without a decimal mark, one is the only mark or the last of two kinds."""
    found = re.search(r"\d(?:[\d\s.,']*\d)?", text)
    if not found:
        return ""
    digits = re.sub(r"[\s']", "", found[0])
    marks = re.findall(r"[.,]", digits)
    decimal_mark = decimal_mark or (marks[-1] if marks and marks.count(marks[-1]) == 1 else "_")
    whole, _, fraction = digits.partition(decimal_mark)
    if not re.fullmatch(r"\d+|\d{1,3}(?:[.,]\d{3})+", whole):
        whole, _, fraction = digits.replace(",", ".").partition(".")
    elif not fraction and len(marks) == 1 and marks[0] != decimal_mark and whole.startswith("0"):
        whole, fraction = "0", whole[2:]
    return _spell(_decimals(f"{re.sub('[.,]', '', whole)}.{fraction or 0}"), sum)


def product(*numbers: str) -> str:
    """Of all the numbers in the arguments."""
    from math import prod

    return _spell(_decimals(*numbers), prod)


def add(*numbers: str) -> str:
    """The sum of all the numbers in the arguments."""
    return _spell(_decimals(*numbers), sum)


def roman(text: str) -> str:
    """The value of a well-formed Roman numeral, also one typed with Cyrillic letters of the same shape."""
    numeral = text.upper().rstrip(".").translate(_LOOKALIKES)
    if not numeral or not re.fullmatch("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})", numeral):
        return ""
    values = [_ROMAN[letter] for letter in numeral]
    return str(sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True)))


def total(*numbers: str) -> str:
    """The value of number words in a row, given as their values: `2 100 30 1000` is 230000."""

    def combine(values: list[Decimal]) -> Decimal:
        groups: list[Decimal] = []
        for value in values:
            smaller = Decimal(0)
            if value >= 100 and value.normalize().as_tuple().digits == (1,):
                while groups and groups[-1] < value:
                    smaller += groups.pop()
            groups.append(value * (smaller or 1))
        return sum(groups, Decimal(0))

    return _spell(_decimals(*numbers), combine)


def date(year: str, month: str = "", day: str = "") -> str:
    """A date as XML Schema writes it. Any part may be empty."""
    y, m, d = (int(found[0]) if (found := re.search(r"\d{1,9}", part)) else None for part in (year, month, day))
    try:
        _date(2000 if y is None else y, 1 if m is None else m, 1 if d is None else d)
    except ValueError:
        return ""
    if m is None:
        return f"{y:04}" if y else f"---{d:02}" if d else ""
    return (f"{y:04}" if y else "-") + f"-{m:02}" + (f"-{d:02}" if d else "")


def time(*parts: str) -> str:
    """A time as XML Schema writes it, from hours, minutes and seconds in one text or in several."""
    values = [int(found) for found in re.findall(r"\d{1,9}", " ".join(parts))]
    hour, minute, second = [*values, 0, 0, 0][:3]
    valid = 0 < len(values) < 4 and minute < 60 and second < 60 and (hour, minute, second) <= (24, 0, 0)
    return f"{hour:02}:{minute:02}:{second:02}" if valid else ""


def part(text: str, index: str) -> str:
    """The nth run of letters or digits in a text, counted from 1."""
    runs = re.findall(r"[^\W_]+", text)
    return runs[int(index) - 1] if index.isdecimal() and 0 < int(index) <= len(runs) else ""


def _decimals(*texts: str) -> list[Decimal]:
    try:
        values = [Decimal(word) for text in texts for word in text.split()]
    except InvalidOperation:
        return []
    return values if all(value.is_finite() and abs(value.adjusted()) < 100 for value in values) else []


def _spell(values: list[Decimal], combine: Callable[[list[Decimal]], Decimal | int]) -> str:
    with localcontext(prec=200):  # The default would round a long number to 28 digits.
        return f"{Decimal(combine(values)).normalize():f}" if values else ""


FUNCTIONS: dict[str, Callable[..., str]] = {
    function.__name__: function
    for function in (first, join, lower, upper, replace, part, number, roman, product, total, date, time)
} | {"sum": add}
