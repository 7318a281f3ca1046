"""Words, tags and sentences in scripts without spaces."""

import pytest

import clarkpy
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.files import bundled

STAGES = (
    '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "sentences"\ncontinuations = ["と"]\n[[stage]]\nkind = "segmenter"\n'
)


@pytest.fixture
def segment(write):
    def segment(language, body):
        cascade = write("c.toml", f'tokenizer = "clarkpy:{language}/tokens.toml"\n{STAGES}')
        document = clarkpy.Document.parse(f"<text><p>{body}</p></text>")
        clarkpy.Cascade.load(cascade).apply(document)
        return document

    return segment


def texts(document, path):
    return ["".join(element.itertext()) for element in document.xpath(path)]


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("ja", "私|は|Tシャツ|を|１，２００|円|で|買っ|た|。"),
        ("ja", "詳細|は|https://example.org/a|を|見る"),
        ("ja", "東\n   京|に|行く"),
        ("ja", "葛\U000e0100飾|に|行く"),
        ("ja", "カ\u3099ラス|を|割る"),
        ("zh", "他|在|五|月|二十一|日|买|了|3.5|公斤|。"),
        ("zh", "他們|來自|臺灣"),
        ("zh", "plain|words|only"),
    ],
)
def test_words(language, marked):
    text = marked.replace("|", " " if marked.isascii() else "")
    tokenizer = Tokenizer.load(bundled("grammars") / language / "tokens.toml")
    assert "|".join(text[start:end] for start, end in tokenizer.spans(text)) == marked


def test_a_space_parts_words(segment):
    assert texts(segment("ja", "東京 大学"), "//w") == ["東京", "大学"]


@pytest.mark.parametrize("word", ["東<hi>京</hi>", "東<lb/>京", "東\n<lb/>京", "東<del>都</del>京", "東&#x4eac;"])
def test_a_word_runs_through_markup(segment, word):
    assert segment("ja", f"{word}に行った").xpath("//w/@lemma") == ["東京", "に", "行く", "た"]


def test_traditional_characters_have_simplified_lemmas(segment):
    document = segment("zh", "臺灣")
    assert document.xpath("//w/@lemma") + document.xpath("//w/@msd") == ["台湾", "ns"]


def test_given_tokens_and_tags_stay(segment):
    document = segment("ja", '<w>東京駅前広場</w> <w msd="P">に</w> <w>行っ</w> <w>た</w>')
    assert texts(document, "//w") == ["東京駅前広場", "に", "行っ", "た"]
    assert [tag.split("-")[0] for tag in document.xpath("//w/@msd")] == ["名詞", "P", "動詞", "助動詞"]


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("ja", "雨だ。|2001年に来た！|iPhoneを買った？|はい。"),
        ("ja", "「行く。」と言った。|「来る。」|彼は笑った。"),
        ("ja", "それは…違う。|３．５だ。"),
        ("zh", "他说：“好。”|我走了。|“不行！”|3个人来了。"),
    ],
)
def test_sentences(segment, language, marked):
    assert "|".join(texts(segment(language, marked.replace("|", "")), "//s")) == marked


@pytest.mark.parametrize(("language", "piece"), [("ja", "東京に行く"), ("ja", "㍿"), ("zh", "我们去北京")])
def test_an_endless_paragraph_loses_nothing(language, piece):
    text = piece * (20_000 // len(piece))
    tokenizer = Tokenizer.load(bundled("grammars") / language / "tokens.toml")
    assert "".join(text[start:end] for start, end in tokenizer.spans(text)) == text


@pytest.mark.parametrize("language", ["ja", "zh"])
def test_a_missing_extra_is_named(monkeypatch, language):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(clarkpy.ClarkError, match=rf"clarkpy\[{language}\]"):
        Tokenizer.load(bundled("grammars") / language / "tokens.toml")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "has no segmenter"),
        ('[segmenter]\nname = "mecab"', "mecab"),
        ('[segmenter]\nname = "jieba"\nmode = "long"', "long"),
        ('[segmenter]\nname = "jieba"\nparts = ["("]', "bad regular expression"),
    ],
)
def test_bad_settings(write, table, message):
    write("tokens.toml", table)
    with pytest.raises(clarkpy.ClarkError, match=message):
        clarkpy.Cascade.load(write("c.toml", f'tokenizer = "tokens.toml"\n{STAGES}'))


def test_entries_and_compounds_are_found_across_spaces(write):
    write("school.txt", "大学\n東京大学\n")
    write("g.clark", "<x>\\w</x> -> $school")
    stages = '[[stage]]\nkind = "gazetteer"\nfiles = ["school.txt"]\ncompounds = "last"\n'
    document = clarkpy.Document.parse("<s><w>東京</w> <w>大学</w> <w>と</w> <w>工科大学</w> <w>大学生</w></s>")
    clarkpy.Cascade.load(write("c.toml", stages + '[[stage]]\nkind = "grammar"\nfile = "g.clark"')).apply(document)
    assert texts(document, "//x") == ["東京 大学", "工科大学"]
