"""Markup, references and line ends scattered over a text change neither its names nor any byte of it."""

import random
import re

import pytest
from lxml import etree

WORDS = ["Вчера", "Анна", "Колева", "замина", "за", "Видин,", "а", "после", "за", "Айтос.", "Там", "я", "чакат."]
READ = "Вчера [Анна Колева] замина за [Видин], а после за [Айтос]. Там я чакат."
AROUND = ["hi", "hi rend='a>b' ", "emph", "supplied", "unclear", "add", "seg", "foreign", "q", "ref", "title"]
UNSEEN = [
    "<!-- <p> -->", "<?mark >?>", "<anchor/>", "<pb></pb>", "<del>Айтос</del>", "<pb/><fw>Видин</fw>",
    "<gap><desc>Айтос</desc></gap>", "<note/>", "<figure/>", "<hi/>", "<![CDATA[]]>",
    "<choice><sic>х</sic><corr/></choice>",
]  # fmt: skip
IN_WORD = ["\u00ad", "&#173;", "-<lb/>\r\n", "\n <lb break='no'/>", "-\n<pb/>\n<fw>7</fw>\n<lb/>"]
SPACES = [" ", " ", "\n", "\r\n\t", "\r", "&#32;", "&#xA0;", "<lb/>", "<lb></lb>\n", "<space/>"]
LETTERS = ["&#{0};", "&#x{0:X};", "<![CDATA[{1}]]>", "<c>{1}</c>", "<choice><orig>х</orig><reg>{1}</reg></choice>"]


def scatter(chance):
    text, parts, opened = " ".join(WORDS), [], []
    for index, character in enumerate(text):
        if index and text[index - 1 : index + 1].isalpha() and chance.random() < 0.06:
            parts.append(chance.choice(IN_WORD))
        if chance.random() < 0.08:
            parts.append(chance.choice(UNSEEN))
        while opened and chance.random() < 0.15:
            parts.append(f"</{opened.pop()}>")
        if chance.random() < 0.1:
            parts.append(f"<{(tag := chance.choice(AROUND))}>")
            opened.append(tag.split()[0])
        if character == " ":
            parts.append(chance.choice(SPACES))
        else:
            spelling = chance.choice(LETTERS) if chance.random() < 0.1 else "{1}"
            parts.append(spelling.format(ord(character), character))
    return "<p>" + "".join(parts) + "".join(f"</{name}>" for name in reversed(opened)) + "</p>"


@pytest.mark.parametrize("seed", range(6))
def test_the_same_names_are_found(run, tei, seed):
    chance = random.Random(seed)
    for _ in range(25):
        source = tei(scatter(chance))
        result = run(source)
        assert result.text == READ, source
        assert re.sub(r"</?(s|w|pc|persName|placeName)( [^>]*)?>", "", result.xml) == source


def test_the_result_is_valid(run, tei, tei_all):
    chance = random.Random(0)
    source = tei("".join(scatter(chance) for _ in range(30)))
    tei_all.assertValid(etree.fromstring(source))
    tei_all.assertValid(run(source).root)
