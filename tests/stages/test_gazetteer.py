import re

import pytest

from clarkpy import GrammarError
from clarkpy.wordlists import read_entries


@pytest.fixture
def found(run, write):
    def found(entries, text, options="", rule="$name"):
        write("name.tsv", entries)
        write("g.clark", rf"<hit>\w</hit> -> {rule}")
        cascade = f"[[stage]]\nkind='gazetteer'\nfiles='name.tsv'\n{options}\n[[stage]]\nkind='grammar'\nfile='g.clark'"
        return ["".join(hit.itertext()) for hit in run(cascade, f"<p>{text}</p>").xpath("//hit")]

    return found


@pytest.mark.parametrize(
    ("entries", "options", "case"),
    [
        ("St. John's", "", "to [St. John's], [St.John’s] and St. John"),
        ("Кока-Кола", "", "[Кока-Кола], [Кока – Кола], Кока Кола, Кока-Колата"),
        ("New York\nNew York Times\nYork", "", "[New York Times], [New\n  York], [York] New"),
        ("AT&T\nC++\n(ISC)2", "", "[AT&amp;T] [C++] C+ [(ISC)2]"),
        ("नई दिल्ली", "", "[नई दिल्ली] नई"),
        ("Вършец", "", "[Вър\u00adше\u0301ц]"),
        ("Bath", "", "[Bath] bath BATH"),
        ("Bath\nvan Gogh", "case='capitals'", "[Bath] bath [BATH] [Van Gogh] [VAN GOGH] van gogh"),
        ("Große Straße", "case='capitals'", "[GROSSE STRASSE] Große straße"),
        ("Bath", "case='ignore'", "[Bath] [bath] [bATH]"),
        ("city\nox", "endings=['s', 'ies>y']\ncase='ignore'", "[cities] [CITIES] [city] oxs"),
        ("Народно събрание", "endings=['то']", "[Народното събрание] Народното"),
    ],
)
def test_matching(entries, options, case, found):
    expected = [text.replace("&amp;", "&") for text in re.findall(r"\[(.*?)\]", case, re.S)]
    assert found(entries, re.sub(r"[\[\]]", "", case), options) == expected


def test_lemmas(found):
    text = '<w lemma="field">field</w> <w lemma="mouse">mice</w> <w lemma="see">saw</w>'
    assert found("field mouse\nsaw", text, "match='lemma'") == ["field mice"]
    assert found("field mouse\nsaw", text, "match=['form', 'lemma']") == ["field mice", "saw"]


def test_an_entry_has_all_its_classes(found):
    entries = "Sofia\tcity, girl\nParis\tcity\nParis\tboy\nRome"
    assert found(entries, "Sofia Paris Rome", rule="$city") == ["Sofia", "Paris"]
    assert found(entries, "Sofia Paris Rome", rule="$girl | $boy") == ["Sofia", "Paris"]
    assert found(entries, "Sofia Paris Rome", "class='other'", "$other") == ["Rome"]


def test_a_class_may_be_saved_decomposed(found):
    assert found("Витоша\tраи\u0306он", "Витоша", rule="$район") == ["Витоша"]


def test_an_empty_list_has_its_class(found):
    assert found("# Nothing yet\n", "Sofia") == []


TABLE = "София\tcity\tgram=Nfsi\nSt. John's, NL\tcity port\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", TABLE),
        ("a.txt", TABLE.replace("\n", "\r\n").encode("utf-16")),
        ("a.tsv", TABLE.replace("\n", "\t\t\r").encode("utf-8-sig")),
        ("a.tsv", ("# encoding: windows-1251\n" + TABLE).encode("cp1251")),
        ("a.tsv", '\t\t\n"София" \t city\tgram = Nfsi\n\n"St. John\'s,\nNL"\t"city, port"'.replace('" \t', '"\t')),
        ("a.csv", 'София,city,gram=Nfsi\n"St. John\'s, NL",city port,\n,,\n'),
        ("a.csv", "София;city;gram=Nfsi\nSt. John's, NL;city, port;\n"),
        ("a.txt", "sep=|\nСофия|city|gram=Nfsi\nSt. John's, NL|city port"),
        ("a.tsv", "Entry\tClass\tgram\nСофия\tcity\tNfsi\nSt. John's, NL\tcity port\t\n"),
        ("a.csv", 'gram,class,entry\nNfsi,city,София\n,city port,"St. John\'s, NL"'),
        ("a.tsv", "entry;classes;features\nСофия;city;gram=Nfsi\nSt. John's, NL;city port;\n"),
    ],
)
def test_files_as_people_save_them(name, content, write):
    assert [entry[:3] for entry in read_entries(write(name, content))] == [
        ("София", ("city",), (("gram", "Nfsi"),)),
        ("St. John's, NL", ("city", "port"), ()),
    ]


def test_quotes_and_hashes_in_entries(write):
    lines = ['"Аз" ООД', '"', "#tag", "Smith, John", '12" disc', "E=mc2"]
    assert [entry.text for entry in read_entries(write("a.txt", "\n".join(lines)))] == lines


@pytest.mark.parametrize(
    ("content", "line", "column", "words"),
    [
        ("a\tcity\n\nb\tcity\tNfsi", 3, 8, "is not a feature"),
        ("a\tcity\n\tcity", 2, 1, "entry is missing"),
        ("# Cities\na\t5th", 2, 3, "cannot be a class"),
        ("a\tcity\nb city gram=N", 2, 8, "own cell"),
        ("a;city\nb;city", None, None, 'parted by ";"'),
        ("a\nСофия".encode("cp1251"), 2, 1, "# encoding:"),
    ],
)
def test_a_bad_line_is_reported(content, line, column, words, found):
    with pytest.raises(GrammarError) as caught:
        found(content, "a")
    assert caught.value.file.endswith("name.tsv")
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in str(caught.value)


def test_the_cache_follows_the_list_and_the_options(found):
    for _ in range(2):
        assert found("Bath", "Bath bath York") == ["Bath"]
        assert found("Bath", "Bath bath York", "case='ignore'") == ["Bath", "bath"]
        assert found("Bath", "Bath bath York", "class='town'", "$town") == ["Bath"]
    assert found("York", "Bath bath York") == ["York"]
