import json
import re

import pytest

import clarkpy
from clarkpy.corpus.formats import load_any
from clarkpy.corpus.plain_view import plain_view
from clarkpy.document.document import draft_of
from clarkpy.document.view import View
from clarkpy.errors import DocumentError

CONLLU = """\
# newdoc id = first
# text = Voy al mar -- <ya>.
1|Voy|ir|VERB|vmip1s0|Person=1|0|root|0:root|_
2-3|al|_|_|_|_|_|_|_|Note="x"
2|a|a|ADP|sps00|_|4|case|_|_
2.1|va|ir|VERB|_|_|_|_|1:conj|_
3|el|el|DET|da0ms0|_|4|det|_|_
4|mar|mar|NOUN|ncms000|_|1|obl|_|SpaceAfter=No
4.1|es|ser|AUX|_|_|_|_|1:conj|_
5|.|.|PUNCT|fp|_|1|punct|_|_

# newdoc
1|"|"|PUNCT|_|_|2|punct|_|SpaceAfter=No
2|Sí|sí|INTJ|_|_|0|root|_|SpaceAfter=No
3|_|_|SYM|_|_|2|dep|_|_

""".replace("|", "\t")
IOB = "Zoë NNP B-PER\nLee NNP I-PER\npaid VBD O\n# # B-MONEY\n5 CD I-MONEY\n\nOslo NNP B-LOC\n"
JSONL = '{"id": "a", "text": "Zoë <left>\\nOslo.", "spans": [[0, 3, "PER", "Zoe"], [11, 15, "LOC"]]}\n'
SAMPLES = {"a.conllu": CONLLU, "a.iob": IOB, "a.jsonl": JSONL}


def view_of(path):
    return plain_view(draft_of(load_any(path)).reading(View()))


def spans_of(path):
    phrases = view_of(path).xpath(".//*[@class] | .//phr")
    return [(e.get("class") or e.get("type"), "".join(e.itertext())) for e in phrases]


def written_back(document):
    lines = []
    for sentence in document.root.iter("s"):
        lines += sentence.get("comments", "").splitlines()
        for word in sentence.iter("w", "pc", "gap"):
            rest = (word.get(key, "_") for key in ("lemma", "upos", "msd", "feats", "head", "deprel", "deps", "misc"))
            lines.append("\t".join([word.get("n"), word.get("form") or word.text, *rest]))
        lines.append("")
    return "\n".join(lines) + "\n"


def test_conllu_loses_nothing(write):
    assert written_back(load_any(write("a.conllu", CONLLU))) == CONLLU


def test_conllu_has_its_spacing_documents_and_tags(write):
    view = view_of(write("a.conllu", CONLLU))
    assert ["".join(document.itertext()) for document in view] == ["Voy al mar.", '"Sí_']
    assert view[0].get("n") == "first"
    assert view.find(".//w").get("msd") == "vmip1s0"


@pytest.mark.parametrize(
    "labels",
    [
        "B-PER I-PER B-PER O B-LOC",
        "I-PER I-PER B-PER O I-LOC",
        "B-PER L-PER U-PER O U-LOC",
        "B-PER E-PER S-PER O S-LOC",
    ],
)
def test_every_scheme_gives_the_same_spans(write, labels):
    rows = "".join(f"{form}\t{label}\n" for form, label in zip("abcde", labels.split(), strict=True))
    assert spans_of(write("a.iob", rows)) == [("PER", "a b"), ("PER", "c"), ("LOC", "e")]


def test_a_hash_can_be_a_token_or_start_a_comment(write):
    path = write("a.iob", "# id = 1\n# # B-MONEY\n5 CD I-MONEY\n")
    assert spans_of(path) == [("MONEY", "# 5")]


def test_docstart_and_two_columns_of_labels(write):
    start = "-DOCSTART- -X- -X- O\n\n"
    path = write("a.iob", f"{start}Old JJ B-NP O\nOslo NNP I-NP B-LOC\nsleeps VBZ B-VP O\n\n{start}Yes UH O O\n")
    assert spans_of(path) == [("NP", "Old Oslo"), ("LOC", "Oslo"), ("VP", "sleeps")]
    assert len(view_of(path)) == 2


def test_numbered_tokens(write):
    assert spans_of(write("a.iob", "1\tNew York\tB-LOC\n2\tsleeps\tO\n")) == [("LOC", "New York")]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a B-PER\nb O\nc B-LOC\nd I-PER\n", "a.iob:4: invalid IOB2 sequence: I-PER does not follow B-PER or I-PER"),
        ("a U-PER\nb B-LOC\nc O\n", "a.iob:2: invalid BILOU sequence: B-LOC leaves its span open"),
    ],
)
def test_an_invalid_sequence_is_reported_and_kept(write, rows, message):
    with pytest.warns(clarkpy.ClarkWarning, match=message):
        assert len(load_any(write("a.iob", rows)).xpath("//*[@invalid]")) == 1


def test_jsonl(write):
    document = load_any(write("a.jsonl", JSONL))
    assert '<p><np type="PersNE" lemma="Zoe">Zoë</np> &lt;left&gt;</p>\n<p><np type="LocNE">Oslo</np>.' in str(document)


def test_a_span_inside_a_token_keeps_the_text(write):
    record = {"text": "pro-Oslo talks", "spans": [{"start": 4, "end": 8, "label": "LOC"}], "tokenised": True}
    path = write("a.jsonl", json.dumps(record))
    assert spans_of(path) == [("LOC", "Oslo")]
    assert "".join(view_of(path).itertext()) == "pro-Oslo talks"


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", "\t\n").encode(),
        lambda text: text.replace("\n", " \n").encode(),
        lambda text: ("\n\n" + text.rstrip()).encode(),
    ],
)
def test_files_as_people_save_them(write, name, save):
    clean = str(load_any(write(name, SAMPLES[name])))
    assert str(load_any(write(name, save(SAMPLES[name])))) == clean
    assert str(load_any(write("unknown.txt", save(SAMPLES[name])))) == clean


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.conllu", "1\tx\t_\n", "a.conllu:1: expected 10 columns, found 3"),
        ("a.conllu", CONLLU.replace("\n\n", "\n"), "a.conllu:12: expected word 6, not 1"),
        ("a.conllu", "\n", "the file holds no text"),
        ("a.iob", "a O\nb PER\n", 'a.iob:2: "PER" is not a label'),
        ("a.iob", "a X O\nb X O\nc O\n", "a.iob:3: expected 3 columns, found 2"),
        ("a.iob", "a O\nb\x01 O\n", "a.iob:2:2: the control character U+0001"),
        ("a.iob", "София B-LOC\n".encode("cp1251"), "add --encoding windows-1251"),
        ("a.jsonl", JSONL + '{"text": }', "a.jsonl:2:10: this is not JSON"),
        ("a.jsonl", '{"text": "ab", "spans": [[0, 3, "PER"]]}', "does not fit a text of 2 characters"),
        ("a.jsonl", '{"text": "ab", "spans": [[0, 1]]}', "is not [start, end, type]"),
        ("a.jsonl", "[1]", 'expected an object with a string "text"'),
    ],
)
def test_bad_input(write, name, content, message):
    with pytest.raises(DocumentError, match=re.escape(message)):
        load_any(write(name, content))
