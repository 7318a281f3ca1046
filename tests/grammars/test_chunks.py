"""The chunkers. A case is tagged text, and then its phrases as `[type:gram words]`; `common` is left unsaid."""

import re
from pathlib import Path

import pytest

import clarkpy

MANUAL = Path(__file__).parents[2] / "docs" / "chunks.md"


def document(text):
    tokens = re.sub(r"([^\s<>]+)/([^\s<>]+)", r'<w msd="\2">\1</w>', text)
    return clarkpy.Document.parse(f"<text><s>{tokens}</s></text>")


def brackets(element):
    if element.tag in ("w", "pc"):
        return element.text
    inner = " ".join(map(brackets, element))
    if element.tag == "s":
        return inner
    label = element.get("type") if element.tag == "np" else element.tag
    return f"[{':'.join(part for part in (label, element.get('gram')) if part and part != 'common')} {inner}]"


def chunk(cascade, text):
    cascade.apply(chunked := document(text))
    return brackets(chunked.xpath("//s")[0])


@pytest.fixture(scope="module")
def chunker():
    return clarkpy.Cascade.load("bg-chunks")


MINISTRY = '<np type="OrgNE">Министерство/Ncnsi на/R образованието/Ncnsd</np>'
THE_PAPER = [
    ("голямо/Ansi нищо/Pne-os-ni", "[Nnsi голямо нищо]"),
    ("това/Pde-os-n нещо/Pfe-os-ni", "[Nnsd това нещо]"),
    ("Боже/Ncms-v мой/Psol-s1mi", "[Nmsi Боже мой]"),
    ("хубавата/Afsd Мария/Npfsi", "[complex:Nfsd хубавата [NE:Nfsi Мария]]"),
    ("Добрата/Afsd Смит/Hmsi", "[complex:Nfsd Добрата [NE:Nmsi Смит]]"),
    ("чаша/Ncfsi вода/Ncfsi", "[complex:Nfsi чаша [Nfsi вода]]"),
    ("моят/Psol-s1mf брат/Ncmsi Иван/Npmsi", "[Nmsd моят брат] [NE:Nmsi Иван]"),
    ("един/Pfe-os-mi човек/Ncmsi от/R града/Ncmsh", "[Nmsi един човек] от [Nmsd града]"),
    (
        f"Постигнахме/Vpptf-o1p добре/Dm организирано/Vpptcv--sni {MINISTRY}",
        "Постигнахме добре [complex организирано [OrgNE Министерство на образованието]]",
    ),
    (
        f"Постигнахме/Vpptf-o1p едно/Pfe-os-ni добре/Dm организирано/Vpptcv--sni {MINISTRY}",
        "Постигнахме [complex едно добре организирано [OrgNE Министерство на образованието]]",
    ),
    (
        f"в/R добре/Dm организирано/Vpptcv--sni {MINISTRY}",
        "в [complex добре организирано [OrgNE Министерство на образованието]]",
    ),
]
OTHERS = [
    ("нов/Amsi къща/Ncfsi", "нов [Nfsi къща]"),
    ("доволен/Amsi новият/Amsf кмет/Ncmsi", "доволен [Nmsd новият кмет]"),
    ("старата/Afsd му/Psot--3--m книга/Ncfsi", "[Nfsd старата му книга]"),
    ("книгата/Ncfsd му/Psot--3--m", "[Nfsd книгата му]"),
    ("нейните/Psol-p3-df деца/Ncnpi и/Cp нейни/Psol-p3-if деца/Ncnpi", "[Nnpd нейните деца] и [Nnpi нейни деца]"),
    ("в/R добре/Dm познатия/Amsh град/Ncmsi", "в [Nmsd добре познатия град]"),
    ("тя/Ppe-os3f го/Ppetas3m видя/Vpptf-o3s", "[Nfsd тя] го видя"),
    ("два/Mcmpi литра/Ncmt мляко/Ncnsi", "[complex:Nmpi два литра [Nnsi мляко]]"),
    ("две/Mcfpi чаши/Ncfpi чай/Ncmsi", "[complex:Nfpi две чаши [Nmsi чай]]"),
    ("<num>три/Mc-pi</num> нови/A-pi къщи/Ncfpi", "[Nfpi [num три] нови къщи]"),
    ("<num>втората/Mofsd</num> къща/Ncfsi", "[Nfsd [num втората] къща]"),
    ("през/R <date>май/Ncmsi</date> хора/Nc-li", "през [date май] [N-pi хора]"),
    ("3./Momsi Избор/Ncmsi", "3. [Nmsi Избор]"),
    ("„/Ansd Летище/Ncnsi", "„ [Nnsi Летище]"),
]


@pytest.mark.parametrize(("text", "expected"), THE_PAPER + OTHERS)
def test_bulgarian(chunker, text, expected):
    assert chunk(chunker, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("в/R Народното/Ansd събрание/Ncnsi", "в [OrgNE:Nnsd Народното събрание]"),
        ("от/R Министерството/Ncnsd на/R културата/Ncfsd", "от [OrgNE:Nnsd Министерството на културата]"),
        ("видя/Vpptf-o3s Мария/Npmsi Смит/Hmsi", "видя [PersNE:Nfsi Мария Смит]"),
        ("има/Vnitf-r3s три/Mc-pi нови/A-pi къщи/Ncfpi", "има [Nfpi [num три] нови къщи]"),
    ],
)
def test_after_names_and_numbers(bg, text, expected):
    assert chunk(bg, text) == expected


@pytest.mark.parametrize(
    ("option", "text", "expected"),
    [
        (
            "inclusive.toml",
            f'{MINISTRY} в/R <np type="LocNE">Стара/Afsi планина/Ncfsi</np>',
            "[OrgNE [Nnsi Министерство] на [Nnsd образованието]] в [LocNE Стара планина]",
        ),
        (
            "grouping.toml",
            "добрата/Afsd леля/Ncfsi Пенка/Npfsi",
            "[complex:Nfsd добрата [weak:Nfsi леля [PersNE:Nfsi Пенка]]]",
        ),
    ],
)
def test_the_options_of_the_manual(bg, write, option, text, expected):
    cascade = re.search(rf"`{option}`\n```toml\n(.*?)```", MANUAL.read_text("utf-8"), re.S)[1]
    assert chunk(clarkpy.Cascade.load(write(option, cascade)), text) == expected
    assert chunk(bg, text) != expected


def test_english():
    text = "The/DT old/JJ man/NN 's/POS dogs/NNS saw/VBD her/PRP yesterday/NN"
    assert chunk(clarkpy.Cascade.load("en-chunks"), text) == "[ The old man] [ 's dogs] saw [ her] [ yesterday]"


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ('@set\n<np n="1">\\w</np> -> any', "@set needs @inside"),
        ("@set\n@inside <np>\nword -> any", "one element with attributes"),
    ],
)
def test_a_grammar_that_cannot_set_attributes(grammar, message):
    with pytest.raises(clarkpy.ClarkError, match=message):
        clarkpy.Grammar.parse(grammar)


def test_an_attribute_that_is_there_stays(annotate):
    xml = '<s><np n="mine">a b</np></s>'
    assert annotate(xml, '@set\n@inside <np>\n<np n="\\{w}">\\w</np> -> any') == xml


def test_working_markup_is_never_written_in_tei(cli, write):
    words = '<w msd="R">в</w> <w msd="Dq">много</w> <w msd="Afsi">стара</w> <w msd="Ncfsi">къща</w>'
    tei = f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p><s>{words}</s></p></body></text></TEI>'
    done = cli("annotate", write("in.xml", tei), "-c", "bg-chunks", "-o", "out.xml")
    assert "added 1 phr." in done.err
