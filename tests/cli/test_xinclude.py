import json
import socket

import pytest

NAMESPACES = 'xmlns="http://www.tei-c.org/ns/1.0" xmlns:xi="http://www.w3.org/2001/XInclude"'
PART = f"<TEI {NAMESPACES}><text><body><p>Идвам от София.</p></body></text></TEI>"
PEOPLE = f"<listPerson {NAMESPACES}><person><persName>Иван Вазов</persName></person></listPerson>"


def corpus(*hrefs, header="", attributes='xml:lang="bg"'):
    includes = "".join(f'\n<xi:include href="{href}"/>' for href in hrefs)
    return f"<teiCorpus {NAMESPACES} {attributes}><teiHeader>{header}</teiHeader>{includes}</teiCorpus>"


@pytest.fixture
def sources(write, files, tmp_path):
    header = '<xi:include href="people.xml"/><xi:include href="terms.txt" parse="text"/>'
    write("in/root.xml", corpus("2020/a%20b.xml", "more.xml", header=header))
    write("in/more.xml", corpus("c.xml", attributes='xml:base="2021/"'))
    write("in/2020/a b.xml", PART)
    write("in/2021/c.xml", PART)
    write("in/people.xml", PEOPLE)
    write("in/terms.txt", "Free <to use")
    return files(tmp_path / "in")


@pytest.mark.parametrize("given", ["in/root.xml", "in"])
def test_each_part_is_annotated_in_its_own_file_in_the_language_of_the_root(run, sources, files, tmp_path, given):
    run("annotate", given, "-o", "out")
    results = files(tmp_path / "out")
    assert results.keys() == sources.keys()
    assert {name for name in sources if results[name] != sources[name]} == {"2020/a b.xml", "2021/c.xml"}
    assert b"<placeName" in results["2021/c.xml"]
    run("annotate", given, "--in-place")
    assert files(tmp_path / "in") == results
    run("strip", given, "--in-place")
    assert files(tmp_path / "in") == sources


def test_query_searches_all_parts_and_export_takes_the_texts(run, sources):
    assert run("query", "//persName | //p", "in/root.xml").out == "Иван Вазов\n" + "Идвам от София.\n" * 2
    assert [json.loads(line)["id"] for line in run("export", "jsonl", "in/root.xml").out.splitlines()] == ["a b", "c"]


def test_a_cycle_ends(run, write):
    write("root.xml", corpus("root.xml", "inner.xml"))
    write("inner.xml", corpus("root.xml", "a.xml", "./a.xml"))
    write("a.xml", PART)
    assert "Annotated 3 files; added 3 w" in run("annotate", "root.xml", "--in-place").err


@pytest.mark.parametrize(
    ("href", "message"),
    [
        ("none.xml", "does not exist"),
        ("a%00.xml", "does not exist"),
        ("../outside.xml", "is not under the folder"),
        ("link.xml", "is not under the folder"),
        ("http://[", "is named by an address"),
    ],
)
def test_a_part_out_of_reach_is_reported_and_left_alone(run, write, tmp_path, href, message):
    write("in/root.xml", corpus(href, "a.xml"))
    inside, outside = write("in/a.xml", PART), write("outside.xml", PART)
    (tmp_path / "in/link.xml").symlink_to(outside)
    assert f'in/root.xml:2:1: the part "{href}" {message}' in run("annotate", "in/root.xml", "--in-place").err
    assert outside.read_bytes() == PART.encode() != inside.read_bytes()


def test_a_named_folder_is_the_limit_for_all_its_roots(run, write):
    write("in/roots/root.xml", corpus("../texts/a.xml"))
    part = write("in/texts/a.xml", PART)
    assert "warning" not in run("annotate", "in", "--in-place").err
    assert b"<placeName" in part.read_bytes()


def test_an_address_is_never_fetched(run, write):
    with socket.create_server(("127.0.0.1", 0)) as server:
        write("root.xml", corpus(f"http://127.0.0.1:{server.getsockname()[1]}/a.xml"))
        assert "is not fetched" in run("annotate", "root.xml", "--in-place").err
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be"])
def test_a_root_in_utf_16(run, write, codec):
    write("root.xml", ("\ufeff" + corpus("a.xml")).encode(codec))
    write("a.xml", PART)
    assert run("query", "//p", "root.xml").out == "Идвам от София.\n"
