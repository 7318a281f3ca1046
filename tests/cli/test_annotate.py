import os

import pytest
from lxml import etree

import clarkpy

OLD, NEW = b"<p>in Sofia</p>", b"<p>in <city>Sofia</city></p>"


def test_one_file_goes_to_standard_output_and_the_count_to_standard_error(run, write, city):
    source = write("a.xml", OLD)
    done = run("annotate", "a.xml", "-g", city)
    assert (done.stdout, done.err) == (NEW, "Annotated 1 file; added 1 city.\n")
    assert source.read_bytes() == OLD


def test_standard_input(run, city):
    assert run("annotate", "-", "-g", city, stdin=OLD).stdout == NEW
    assert run("annotate", "-", "-g", city, stdin=b"<p>\n</q>", status=1).err.startswith("<stdin>:2:")


@pytest.mark.parametrize(("output", "result"), [("b.xml", "b.xml"), ("new/", "new/a.xml"), ("old", "old/a.xml")])
def test_the_output_of_one_file_is_a_file_or_a_folder(run, write, city, tmp_path, output, result):
    write("a.xml", OLD)
    (tmp_path / "old").mkdir()
    run("annotate", "a.xml", "-g", city, "-o", output)
    assert (tmp_path / result).read_bytes() == NEW


def test_a_folder_keeps_its_shape_and_an_output_inside_it_is_not_read(run, write, city, files, tmp_path):
    for name in ("a.xml", "sub/B.XML", "c.tei", "notes.txt", "._a.xml", ".git/d.xml"):
        write(f"in/{name}", OLD)
    for _ in range(2):
        assert run("annotate", "in", "-g", city, "-o", "in/out").err == "Annotated 3 files; added 3 city.\n"
    assert files(tmp_path / "in/out") == {"a.xml": NEW, "sub/B.XML": NEW, "c.tei": NEW}


def test_a_link_to_a_folder_is_reported_and_not_followed(run, write, city, tmp_path):
    write("in/a.xml", OLD)
    (tmp_path / "in/loop").symlink_to(tmp_path / "in")
    assert "in/loop: a link to a folder" in run("annotate", "in", "-g", city, "--in-place").err


@pytest.mark.parametrize("name", ["a b.xml", "писмо №1.xml", "-o.xml", "$(x)%s#?.xml", "a\nb.xml", "語" * 83 + ".xml"])
def test_odd_file_names(run, write, city, name):
    source = write(name, OLD)
    run("annotate", "-g", city, "--in-place", "--", name)
    assert source.read_bytes() == NEW


def test_a_file_name_in_another_encoding(cli, write):
    name = os.fsdecode(b"\xef\xe8\xf1\xec\xee.xml")
    write(f"in/{name}", NEW)
    write(f"in/bad-{name}", "<p>")
    done = cli("export", "html", "in", "-o", "out")
    assert done.returncode == 1
    assert "1 of 2 files failed" in done.err


def test_bad_files_are_named_and_the_rest_are_done(run, write, city, files, tmp_path):
    write("in/a.xml", "<p>\n<hi></p>")
    write("in/b.xml", "")
    (tmp_path / "in/c.xml").symlink_to("nowhere")
    write("in/d.xml", OLD)
    err = run("annotate", "in", "-g", city, "-o", "out", status=1).err
    for message in ("in/a.xml:2:", "in/b.xml:1: the file is empty", "in/c.xml: cannot read", "3 of 4 files failed"):
        assert message in err
    assert files(tmp_path / "out") == {"d.xml": NEW}


def test_jobs_change_neither_bytes_nor_messages(cli, write, letter, tagged, files, tmp_path):
    for number, content in enumerate([letter, tagged, b"<p>", letter.replace(b"2019", b"1919"), tagged]):
        write(f"in/{number}.xml", content)
    one, three = (cli("annotate", "in", "-o", jobs, "--jobs", jobs) for jobs in "13")
    assert (one.returncode, three.returncode, one.err) == (1, 1, three.err)
    assert len(files(tmp_path / "1")) == 4
    assert files(tmp_path / "1") == files(tmp_path / "3")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["leter.xml"], "Did you mean letter.xml?"),
        (["x" * 300], "no such file"),
        (["empty"], "holds no .xml"),
        (["letter.xml", "in/letter.xml"], "Add -o FOLDER"),
        (["letter.xml", "in/letter.xml", "-o", "out"], "would both be written here"),
        (["letter.xml", "plain.xml", "-o", "city.clark"], "this is a file"),
        (["letter.xml", "--in-place", "-o", "out"], "--in-place goes with neither"),
        (["-", "--in-place"], "--in-place goes with neither"),
        (["letter.xml", "-o", ""], "the name is empty"),
        (["", "--in-place"], "the name is empty"),
        (["letter.xml", "-c", ""], "the name is empty"),
        (["letter.xml", "-c", "bgg"], "Did you mean bg?"),
        (["letter.xml", "-c", "bg", "--until", "token"], "Did you mean tokens?"),
        (["letter.xml", "-c", "bg", "--from", "sentences", "--until", "tokens"], "comes after"),
        (["letter.xml", "-g", "city.clark", "--until", "tokens"], "Add -c CASCADE"),
        (["letter.xml", "-g", "city.clark", "--redo", "--in-place"], "would not redo it"),
        (["letter.xml", "--from", "sentences", "--redo", "--in-place"], "would not redo it"),
        (["letter.xml", "-g", "broken.clark", "--in-place"], "broken.clark:1:"),
        (["letter.xml", "-g", "none.clark"], "none.clark: cannot read"),
        (["letter.xml", "--markup", "tie"], 'unknown markup "tie"'),
        (["letter.xml", "--encoding", "cyrillic-9"], "unknown encoding"),
        (["letter.xml", "--jobs", "0"], "--jobs"),
        (["plain.xml"], "no xml:lang"),
    ],
)
def test_a_wrong_call_exits_with_2_and_writes_nothing(run, write, city, letter, files, tmp_path, words, message):
    write("letter.xml", letter)
    write("in/letter.xml", letter)
    write("plain.xml", OLD)
    write("broken.clark", r'<a>\w</a> -> "x" "y"')
    (tmp_path / "empty").mkdir()
    before = files(tmp_path)
    assert message in run("annotate", *words, status=2).err
    assert files(tmp_path) == before


def test_a_result_may_not_replace_another_input(run, write, city):
    write("in/a.xml", OLD)
    write("b.xml", OLD)
    os.mkdir("out")
    os.symlink("../b.xml", "out/a.xml")
    assert "would replace an input" in run("annotate", "in", "b.xml", "-g", city, "-o", "out", status=2).err


def test_the_language_chooses_the_cascade(run, letter):
    by_language = run("annotate", "-", stdin=letter)
    assert by_language.stdout == run("annotate", "-", "-c", "bg", stdin=letter).stdout
    assert "<persName" in by_language.out


def test_a_grammar_runs_after_a_named_cascade_and_otherwise_alone(run, write, letter):
    write("g.clark", r'<country>\w</country> -> <"LocNE">')
    assert run("annotate", "-", "-g", "g.clark", stdin=letter).stdout == letter
    assert "<country><placeName" in run("annotate", "-", "-c", "bg", "-g", "g.clark", stdin=letter).out


def test_until_and_from_give_the_same_as_one_run(run, letter, bg):
    whole = run("annotate", "-", stdin=letter).stdout
    for until, start in zip(bg.stages[1::3], bg.stages[2::3], strict=False):
        half = run("annotate", "-", "--until", until, stdin=letter).stdout
        assert half != whole
        assert run("annotate", "-", "--from", start, stdin=half).stdout == whole, until


def test_markup(run, letter):
    assert '<np type="PersNE"' in run("annotate", "-", "--markup", "np", stdin=letter).out
    assert "<placeName" in run("annotate", "-", "-c", "bg", "--markup", "tei", stdin="<p>от София</p>".encode()).out


def test_a_second_run_adds_nothing_and_redo_starts_afresh(run, letter):
    first = run("annotate", "-", "--markup", "np", stdin=letter).stdout
    second = run("annotate", "-", stdin=first)
    assert (second.stdout, second.err) == (first, "Annotated 1 file; added nothing.\n")
    assert run("annotate", "-", "--redo", stdin=first).stdout == run("annotate", "-", stdin=letter).stdout


def test_an_undeclared_encoding_is_named_and_kept(run):
    source = "<p>Вчера пристигнахме от София и видяхме старата къща.</p>".encode("cp1251")
    assert "--encoding windows-1251" in run("annotate", "-", "-c", "bg", stdin=source, status=1).err
    result = run("annotate", "-", "-c", "bg", "--encoding", "windows-1251", stdin=source).stdout
    assert 'lemma="София">София</w>'.encode("cp1251") in result
    assert run("strip", "-", "--encoding", "windows-1251", stdin=result).stdout == source


def test_strip_gives_the_source_back(run, write, letter, tagged, files, tmp_path):
    write("in/a.xml", letter)
    write("in/b.xml", tagged)
    run("annotate", "in", "--in-place")
    write("in/c.xml", OLD)
    assert run("strip", "in", "--in-place").err == "Stripped 3 files; 1 had nothing to take out.\n"
    assert files(tmp_path / "in") == {"a.xml": letter, "b.xml": tagged, "c.xml": OLD}


def test_strip_select_undoes_a_grammar(run):
    assert run("strip", "-", stdin=NEW).stdout == NEW
    assert run("strip", "-", "--select", "//city", stdin=NEW).stdout == OLD
    assert "must select elements" in run("strip", "-", "--select", "//text()", stdin=NEW, status=2).err
    assert "root element" in run("strip", "-", "--select", "/p", stdin=NEW, status=2).err


HEADER_ENDS = [
    "",
    "<encodingDesc><p>By hand.</p></encodingDesc>",
    '<encodingDesc><appInfo><application ident="x" version="1"><label>x</label></application></appInfo></encodingDesc>',
    "<profileDesc/><revisionDesc><change>Made.</change></revisionDesc>",
]


@pytest.mark.parametrize("end", HEADER_ENDS)
def test_app_info_is_added_once_and_stripped(run, letter, end):
    source = letter.replace(b"</teiHeader>", f"{end}</teiHeader>".encode())
    result = run("annotate", "-", "--app-info", stdin=source).stdout
    assert clarkpy.Document.parse(result).xpath("//application[@ident = 'clarkpy']/string(@version)") == [
        clarkpy.__version__
    ]
    assert run("annotate", "-", "--app-info", stdin=result).stdout == result
    assert run("strip", "-", stdin=result).stdout == source


def test_the_samples_stay_valid_with_app_info(run, letter, tagged, tei_all):
    for source in (tagged, *(letter.replace(b"</teiHeader>", f"{end}</teiHeader>".encode()) for end in HEADER_ENDS)):
        tei_all.assertValid(etree.fromstring(source))
        tei_all.assertValid(etree.fromstring(run("annotate", "-", "--app-info", stdin=source).stdout))


@pytest.mark.parametrize("source", [b"<p>x</p>", b"<TEI.2><teiHeader><fileDesc/></teiHeader></TEI.2>"])
def test_app_info_warns_where_it_has_no_place(run, city, source):
    done = run("annotate", "-", "-g", city, "--app-info", stdin=source)
    assert done.stdout == source
    assert "the run is not recorded" in done.err
