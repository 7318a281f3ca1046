"""The scripts that put no space between words, in which a line may therefore break anywhere."""

from __future__ import annotations

# The standard `re` takes milliseconds to compile each of these large sets, at every start.
import regex

#: Han, kana and bopomofo, with their marks of length and repetition.
LETTERS = (
    "\u3005-\u3007\u3041-\u3096\u309d-\u309f\u30a1-\u30fa\u30fc-\u30ff\u3105-\u312f\u31f0-\u31ff"
    "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
)
#: None of the letters comes before this character, which makes a quick test.
FIRST = "\u3005"
LETTER = regex.compile(f"[{LETTERS}]")
#: Variation selectors choose a glyph, and leave the letter what it is.
SELECTORS = "\ufe00-\ufe0f\U000e0100-\U000e01ef"
_SELECTOR = regex.compile(f"(?<=[{LETTERS}])[{SELECTORS}]+")
_SPACE = regex.compile(rf"(?<=[{LETTERS}{SELECTORS}])\s+(?=[{LETTERS}])")


def is_unspaced(character: str) -> bool:
    return character >= FIRST and LETTER.match(character) is not None


def close_gaps(text: str) -> str:
    """The text without the white space between two such letters."""
    return _SPACE.sub("", text)


def plain_letters(text: str) -> str:
    """The text without gaps between such letters, and without their variation selectors."""
    return _SPACE.sub("", _SELECTOR.sub("", text)) if LETTER.search(text) else text
