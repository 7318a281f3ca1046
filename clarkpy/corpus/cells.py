"""Keep corpus text from being anything but text in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence

#: A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def inert(text: str) -> str:
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(_FORMULA_SIGNS) else text


def sheet(columns: Sequence[str], rows: Iterable[Sequence[str | int]]) -> bytes:
    """CSV. The byte-order mark tells a spreadsheet that it is in UTF-8."""
    table = io.StringIO()
    writer = csv.writer(table, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return table.getvalue().encode("utf-8-sig")
