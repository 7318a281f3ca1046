"""The short cuts in reading and writing give what the long ways give."""

import gc
import weakref

import pytest

import clarkpy
from clarkpy.document import writing
from clarkpy.document.document import draft_of
from clarkpy.document.view import View

GRAMMARS = {
    "names": '<np type="PersNE" gram="a&amp;b" odd="1">\\w</np> -> "Анна", "Колева"?\n<draft n="2">\\w</draft> -> "в"',
    "outer": '<np type="weak"><np type="common">\\w</np></np> -> <"PersNE">, "&"?',
}
CASCADE = 'working = ["draft"]\n[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "sentences"\n' + "".join(
    f'[[stage]]\nkind = "grammar"\nname = "{name}"\nfile = "{name}.clark"\n' for name in GRAMMARS
)
BODIES = [
    "<p> Анна  Колева е\nв града. Анна &amp; Ан&#x43D;а са&#160;там! </p>",
    "<p><s>Анна е в града.</s> Анна<note>Анна Колева.</note> спи. <hi>Анна е там. Тя</hi> чете.</p>",
    "<p><persName>Анна Колева</persName></p><p>Анна <![CDATA[е в]]> града. Анна<!-- x --> спи.</p>",
]


@pytest.fixture(scope="module")
def cascade(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quick")
    for name, rules in GRAMMARS.items():
        (folder / f"{name}.clark").write_text(rules, "utf-8")
    (folder / "quick.toml").write_text(CASCADE, "utf-8")
    return clarkpy.Cascade.load(folder / "quick.toml")


@pytest.mark.filterwarnings("ignore:.*CDATA")
@pytest.mark.parametrize("until", [None, "tokens", "outer"])
@pytest.mark.parametrize("body", BODIES)
def test_bare_text_is_written_as_if_each_tag_were_placed(cascade, tei, monkeypatch, body, until):
    def annotated():
        document = clarkpy.Document.parse(tei(body))
        cascade.apply(document, until=until)
        return str(document), list(draft_of(document).counts.items())

    quick = annotated()
    assert "</w>" in quick[0]
    monkeypatch.setattr(writing._Writer, "_bare_text", lambda *_: False)
    assert annotated() == quick


def test_tokens_keep_their_elements_when_the_phrase_around_them_is_dropped(tei):
    words = " ".join(f'<w n="{n}">дума</w>' for n in "1234")
    reading = draft_of(clarkpy.Document.parse(tei(f"<p><s><persName>{words}</persName></s></p>"))).reading(View())
    [unit] = reading.units()
    assert [token.get("n") for token in reading.unwrap(unit.items[0])] == list("1234")


def test_items_are_freed_on_saving_without_the_collector(cascade, tei):
    document = clarkpy.Document.parse(tei(BODIES[0]))
    gc.disable()
    try:
        cascade.apply(document)
        reading = weakref.ref(draft_of(document)._reading)
        document.to_bytes()
        assert reading() is None
    finally:
        gc.enable()
