"""Turn the bytes of a file into text, and refuse an encoding that would misread them."""

from __future__ import annotations

import codecs
import re

from clarkpy.errors import ClarkError, GrammarError, Place

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LIKELY = (
    "windows-1252", "windows-1251", "windows-1250", "koi8-r", "iso-8859-2", "iso-8859-5", "cp866",
    "windows-1253", "shift_jis", "euc-jp", "gb18030", "big5",
)  # fmt: skip
_SAMPLE = 200_000
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f\xa0][^\x00-\x40\x5b-\x60\x7b-\x7f\xa0]*")
# What a wrong code page makes of a word: control and box characters, a run of accented letters,
# a capital after a small letter, two alphabets at once, a sign between letters.
_GARBLED = re.compile(
    "[\x80-\x9f\u2500-\u259f\uff61-\uff9f]|^[\xc0-\u017f]{4,}|[\xc0-\u017f]{5,}|[а-яё][А-ЯЁ]|[ά-ώ][Α-Ω]"
    "|[A-Za-z][\u0370-\u04ff]|[\u0370-\u04ff][A-Za-z]|[^\\W\\d][¡-¬¯-³¹¼-¿№][^\\W\\d]"
)


def decode(
    data: bytes, file: str, fault: type[ClarkError], mend: str, declared: str | None = None, given: str | None = None
) -> tuple[str, str]:
    """Return the text, with any byte-order mark, and its codec.

    `declared` is what the file says of itself and is checked; `given` is the user's word and is trusted.
    `mend` tells the user how to name an encoding, with {} in its place.
    """
    marked = marked_encoding(data)
    if given and _codec(given, file, GrammarError) == "utf-8-sig":
        given = "utf-8"
    name = marked or given or declared or "utf-8"
    codec = _codec(name, file, fault)
    if codec in ("utf-16", "utf-32"):
        # Wide text always shows itself by a mark or by its zero bytes, and this has neither.
        raise _misread(data, Place(file, 1), f"the file is not in {name}", fault, mend)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        place = Place.at(file, data.decode(codec, "replace"), len(data[: error.start].decode(codec, "replace")))
        message = f"byte 0x{data[error.start]:02X} is not valid {name}"
        if marked or _mostly_utf8(data):
            raise fault(message, place, "The file is damaged here, or mixes two encodings.") from None
        raise _misread(data, place, message, fault, mend) from None
    if not (marked or given or codec == "utf-8" or data.isascii()) and _is_misread(data, text):
        raise _misread(data, Place(file, 1), f"the file declares {name}, but its text is garbled in it", fault, mend)
    return text, codec


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of wide text, give away."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:400]
    if len(head) > 1 and b"\0" in head:
        if head[:4].count(0) == 3:
            return "utf-32-be" if head[0] == 0 else "utf-32-le"
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 40 and min(even, odd) <= max(even, odd) // 10:
            return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _codec(name: str, file: str, fault: type[ClarkError]) -> str:
    try:
        "".encode(name)
        return codecs.lookup(name).name
    except LookupError:
        hint = "Common ones are utf-8, windows-1251, koi8-r and iso-8859-1."
        raise fault(f'unknown encoding "{name}"', Place(file), hint) from None


def _misread(data: bytes, place: Place, message: str, fault: type[ClarkError], mend: str) -> ClarkError:
    likely = likely_encoding(data)
    return fault(message, place, f"It looks like {likely}. {mend.format(likely)}")


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    return len(data) - len(text) > 10 * text.count("\ufffd") > 0


def _reads_as(data: bytes, name: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(name)().decode(data)
    except UnicodeDecodeError:
        return None


def _garbled_share(text: str) -> float:
    words = _FOREIGN_WORD.findall(text)[:5000]
    return sum(_GARBLED.search(word) is not None for word in words) / max(len(words), 1)


def _sample(data: bytes) -> bytes:
    """The stretches that are not plain ASCII, since markup would drown them."""
    return b" ".join(re.findall(rb"[^<>\n\x80-\xff]{0,40}[\x80-\xff][^<>\n]*", data[: _SAMPLE * 20]))[:_SAMPLE]


def _is_misread(data: bytes, text: str) -> bool:
    if _reads_as(data, "utf-8") is not None:
        return True
    share = _garbled_share(text[: _SAMPLE * 20])
    if share < 0.04:
        return False
    sample = _sample(data)
    return _garbled_share(_reads_as(sample, likely_encoding(data)) or text) < share / 4


def likely_encoding(data: bytes) -> str:
    """Of the encodings that garble the fewest words, the one that charset-normalizer prefers."""
    if _reads_as(data, "utf-8") is not None:
        return "utf-8"
    from charset_normalizer import from_bytes

    sample = _sample(data)
    readings = {name: text for name in _LIKELY if (text := _reads_as(sample, name)) is not None}
    # Small letters outnumber capitals, which tells KOI8-R from windows-1251 where no word mixes them.
    faults = {name: int(10 * _garbled_share(text) + 2.5 * _capital_share(text)) for name, text in readings.items()}
    fittest = [name for name in faults if faults[name] == min(faults.values())]
    if len(sample) > 300:
        found = from_bytes(sample, cp_isolation=[codecs.lookup(name).name for name in fittest]).best()
        if found is not None:
            preferred = {codecs.lookup(name).name for name in found.could_be_from_charset}
            fittest = [name for name in fittest if codecs.lookup(name).name in preferred] or fittest
    return fittest[0]


def _capital_share(text: str) -> float:
    letters = [c for c in text[:20_000] if c > "\x7f"]
    return sum(not c.islower() and c.isalpha() and c < "\u3000" for c in letters) / max(len(letters), 1)
