"""The workbench's server: what it answers, whom it answers, and what it writes."""

import http.client
import json
import socket
from contextlib import ExitStack

import pytest

import clarkpy
from clarkpy.workbench import pages
from clarkpy.workbench.server import Server

CASCADE = (
    '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "sentences"\n[[stage]]\nkind = "grammar"\nfile = "names.clark"\n'
)
CASCADE += '[[stage]]\nkind = "grammar"\nfile = "chunks.clark"\n'
NAMES = r"""@rule person
<np type="PersNE">\w</np> -> "Ada", "Byron"?
@rule place
<np type="LocNE">\w</np> -> "Bath"
"""
CHUNKS = '@rule trip\n<np type="common">\\w</np> -> "in", <"LocNE">\n'
BODY = "<p>Ada <hi>By</hi>ron &amp; I met in Bath.</p>\r\n<p>A Bath bun for Ada.</p>"
TEI = f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader/><text><body>{BODY}</body></text></TEI>'
SUBJECT = {"cascade": "my.toml", "document": "letter.xml"}


class Bench:
    def __init__(self, folder, server):
        self.folder, self.server = folder, server

    def send(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.server.port)
        headers = {"Authorization": f"Bearer {self.server.token}", "Content-Type": "application/json"} | headers
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        response.data = response.read()
        connection.close()
        return response

    def __call__(self, route, status=200, **values):
        response = self.send(f"/api/{route}", json.dumps(SUBJECT | values))
        answer = json.loads(response.data)
        assert response.status == status, answer
        return answer.get("error", answer)

    def write(self, name, text):
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    def read(self, name="letter.xml"):
        return (self.folder / name).read_bytes().decode()

    def found(self, **values):
        return [(p["label"], words(p)) for p in phrases(self("preview", **values))]

    def review(self, decision, label, text, status=200, **values):
        shown = self("preview", **values)
        phrase = next(p for p in phrases(shown) if (p["label"], words(p)) == (label, text))
        return self("review", status, decision=decision, id=phrase["id"], version=shown["version"], **values)

    def annotate(self):
        document = clarkpy.load(self.folder / "letter.xml")
        document.strip()
        clarkpy.Cascade.load(self.folder / "my.toml").apply(document)
        document.save(self.folder / "letter.xml")
        return document


def phrases(shown):
    def inside(items):
        return [found for item in items if "items" in item for found in (item, *inside(item["items"]))]

    return inside([item for block in shown["blocks"] for unit in block["units"] for item in unit["items"]])


def words(item):
    return " ".join(map(words, item["items"])) if "items" in item else item["text"]


@pytest.fixture
def bench(tmp_path):
    (folder := tmp_path / "project").mkdir()
    (tmp_path / "private.clark").write_text(NAMES)
    with Server(folder, resp="ab") as server:
        bench = Bench(folder, server)
        for name, text in {"my.toml": CASCADE, "names.clark": NAMES, "chunks.clark": CHUNKS, "letter.xml": TEI}.items():
            bench.write(name, text)
        yield bench


ALL = [("PersNE", "Ada Byron"), ("common", "in Bath"), ("LocNE", "Bath"), ("LocNE", "Bath"), ("PersNE", "Ada")]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Authorization": ""}, 401),
        ({"Authorization": "Bearer é"}, 401),
        ({"Host": "example.test"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "null"}, 403),
        ({"Content-Type": "text/plain"}, 400),
    ],
)
def test_only_its_own_page_is_answered(bench, headers, status):
    assert bench.send("/api/project", "{}", **headers).status == status


def test_the_page_and_its_editor_are_served_under_a_policy(bench):
    for path in ("/", "/ace/ace.js"):
        response = bench.send(path, Authorization="")
        assert response.status == 200 and "script-src 'self';" in response.getheader("Content-Security-Policy")
        assert bench.server.token.encode() not in response.data
    assert bench.send("/static/../app.py").status == 404


def test_a_wrong_launch_is_explained(tmp_path):
    with ExitStack() as stack:
        port = stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
        wrong = {"cannot listen": {"port": port}, "a person": {"resp": "clarkpy"}, "unknown cascade": {"cascade": "xx"}}
        for message, options in wrong.items():
            with pytest.raises(clarkpy.ClarkError, match=message):
                Server(tmp_path, **options)


def test_the_project_and_its_outline(bench):
    project = bench("project")
    assert (project["cascade"], project["documents"], project["resp"]) == ("my.toml", ["letter.xml"], "#ab")
    outline = bench("outline")
    assert [stage["file"] for stage in outline["stages"]] == ["my.toml", "my.toml", "names.clark", "chunks.clark"]
    assert [(rule["name"], rule["stage"]) for rule in outline["rules"]][1:] == [("place", "names"), ("trip", "chunks")]


def test_the_preview_follows_unsaved_text_the_disk_and_the_stages(bench):
    assert bench.found() == ALL
    assert bench.found(until="sentences") == []
    assert bench.found(buffers={"names.clark": NAMES.replace("Bath", "bun")})[1] == ("LocNE", "bun")
    assert bench.found() == ALL
    bench.write("chunks.clark", "@include more.clark\n")
    bench.write("more.clark", CHUNKS)
    assert bench.found() == ALL
    assert ("common", "in Bath") not in bench.found(buffers={"more.clark": CHUNKS.replace('"in"', '"to"')})
    assert bench.read() == TEI


def test_a_phrase_names_its_rule(bench):
    for cascade in ("my.toml", "names.clark"):
        rule = phrases(bench("preview", cascade=cascade))[0]["rule"]
        assert (rule["name"], rule["file"]) == ("person", "names.clark")
        assert "Ada" in "".join(NAMES.splitlines()[rule["line"] - 1 :][:2])


def test_an_annotated_file_still_shows_edits(bench):
    bench.annotate()
    assert bench.found(buffers={"names.clark": NAMES.replace("Bath", "bun")})[1] == ("LocNE", "bun")


def test_a_fault_has_its_place(bench):
    error = bench("preview", 422, buffers={"names.clark": NAMES.replace('"Ada",', '"Ada"')})
    assert (error["file"], error["line"]) == ("names.clark", 2) and error["column"] > 1
    assert "whole number" in bench("preview", 400, page="1")["message"]


@pytest.mark.parametrize("text", ["Ada <b> Bath", "<p>Ada <b/> Bath</p>", "<Ada> </Bath>"])
def test_pasted_text(bench, text):
    assert bench.found(document=None, text=text) == [("PersNE", "Ada"), ("LocNE", "Bath")]


def test_a_long_document_is_shown_and_reviewed_by_pages(bench, monkeypatch):
    monkeypatch.setattr(pages, "PAGE_LENGTH", 5)
    bench.write("letter.xml", TEI.replace(BODY, "".join(f"<div>\n<p>Ada, {n}.</p></div>" for n in range(20))))
    for page in (0, 11, 19):
        shown = bench("preview", page=page)
        [block] = shown["blocks"]
        assert shown["pages"] == 20 and words(block["units"][0]) == f"Ada , {page} ." and shown["warnings"]
    row = bench("query", xpath="//persName")["rows"][11]
    assert (row["page"], row["start"]) == (11, phrases(bench("preview", page=11))[0]["start"])
    assert bench("explain", start=row["start"], end=row["end"])["line"] == 13
    bench.review("accept", "PersNE", "Ada", page=11)
    assert '<persName resp="#ab">Ada</persName>, 11.' in bench.read()


def test_explaining_a_selection(bench):
    name = phrases(bench("preview"))[0]
    explanation = bench("explain", start=name["start"], end=name["end"])
    matches = [match for stage in explanation["stages"] for search in stage["searches"] for match in search["matches"]]
    assert (matches[0]["text"], matches[0]["rule"]["file"]) == ("Ada Byron", "names.clark")


def test_types(bench):
    bench.write("types.xtdl", 'town := *avm* & [NAME string].\nport :< town.\nr :> token & [SURFACE "Bath"] -> port.\n')
    [hierarchy] = bench("types", cascade="types.xtdl")["hierarchies"]
    port = next(kind for kind in hierarchy["types"] if kind["name"] == "port")
    assert port == {
        "name": "port",
        "parents": ["town"],
        "features": [{"name": "NAME", "value": "string", "own": False}],
    }


def test_concordance_evaluation_and_diff(bench):
    assert [(row["left"], row["match"]) for row in bench("query", xpath="//placeName")["rows"]][1] == ("A ", "Bath")
    bench("query", 422, xpath="//[")
    bench.write("gold.xml", TEI.replace("in Bath", "in <placeName>Bath</placeName>"))
    total = bench("evaluate", gold="gold.xml")["scores"]["total"]
    assert (total["precision"], total["recall"]) == (50, 100)
    edit = {"buffers": {"names.clark": NAMES.replace('"Bath"', '"in" : "Bath" :')}}
    assert bench("diff", **edit)["counts"]["lost"] == 1
    assert bench("diff", document=None, text="A Bath bun", **edit)["counts"]["lost"] == 1
    assert bench("diff", gold="gold.xml", **edit)["scores"]["new"]["total"]["precision"] == 100
    bench.annotate()
    assert bench("diff", **edit)["counts"]["lost"] == 1


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("\ufeff# да\r\n# не\r\n", "utf-8"),
        ("\ufeff# да\r\n# не", "utf-16-le"),
        ("# encoding: cp1251\n# да\n# не\n", "cp1251"),
        ("# да\n# може\r\n# не\r", "utf-8"),
    ],
)
def test_saving_keeps_the_encoding_and_the_line_ends(bench, text, codec):
    bench.write("a.clark", text.encode(codec))
    opened = bench("file", path="a.clark")
    bench("save", path="a.clark", text=opened["text"].replace("да", "ами"), version=opened["version"])
    assert (bench.folder / "a.clark").read_bytes() == text.replace("да", "ами").encode(codec)


def test_a_broken_xml_grammar_opens_to_be_mended(bench):
    text = '<?xml version="1.0" encoding="windows-1251"?>\n<Grammar name="да">\n<line>'
    bench.write("old.xml", text.encode("cp1251"))
    opened = bench("file", path="old.xml")
    assert (opened["text"], opened["notation"]) == (text, "xml")
    assert "U+017C" in bench("save", 422, path="old.xml", text=text + "ż", version=opened["version"])["message"]


def test_nothing_is_overwritten_unseen(bench):
    version, shown = bench("file", path="names.clark")["version"], bench("preview")
    bench.write("names.clark", NAMES + "# theirs")
    bench.write("letter.xml", TEI + "\n")
    bench("save", 409, path="names.clark", text="", version=version)
    bench("save", 409, path="names.clark", text="", version=None)
    bench("review", 409, decision="accept", id=phrases(shown)[0]["id"], version=shown["version"])
    assert (bench.read("names.clark"), bench.read()) == (NAMES + "# theirs", TEI + "\n")
    bench("save", path="new/one.clark", text=NAMES, version=None)
    assert bench.read("new/one.clark") == NAMES


def test_nothing_outside_the_folder_is_read_or_written(bench):
    outside = bench.folder.parent / "private.clark"
    (bench.folder / "link.clark").symlink_to(outside)
    (bench.folder / "up").symlink_to(outside.parent)
    for name in ("../private.clark", str(outside), "link.clark", "up/private.clark", "clarkpy:../README.md"):
        bench("file", 403, path=name)
        bench("save", 403, path=name, text="", version=None)
        assert bench("preview", 403, buffers={"names.clark": f"@include {name}"})["file"] == "names.clark"
        bench("preview", 403, buffers={"my.toml": CASCADE.replace("names.clark", name)})
    assert "link.clark" not in str(bench("project")) and outside.read_text() == NAMES
    bundled = bench("file", path="clarkpy:bg/chunks.clark")
    assert bundled["readonly"]
    bench("save", 403, path=bundled["path"], text=bundled["text"], version=bundled["version"])


def test_the_page_brings_in_no_code(bench):
    for name in ("stage.py", "sheet.xsl", ".git/config.toml", "letter.xml.html"):
        bench("save", 403, path=name, text="", version=None)
        bench("preview", 403, buffers={name: ""})
    stage = '[[stage]]\nkind = "python"\nclass = "{}"\n'
    for reference in ("json:JSONDecoder", "../stage.py:Stage"):
        bench("preview", 403, buffers={"my.toml": stage.format(reference)})
    bench("preview", 403, buffers={"my.toml": '[[stage]]\nkind = "xslt"\nfile = "names.clark"\n'})
    bench.write("stage.py", "class Stage:\n    def apply(self, document):\n        pass\n")
    assert bench.found(buffers={"my.toml": CASCADE + stage.format("stage.py:Stage")}) == ALL


@pytest.mark.parametrize("is_annotated", [False, True])
def test_decisions_outlast_strip_and_a_new_run(bench, is_annotated):
    if is_annotated:
        bench.annotate()
    bench.review("accept", "common", "in Bath")
    bench.review("retype", "PersNE", "Ada Byron", type="OrgNE")
    bench.review("reject", "PersNE", "Ada")
    assert [p["origin"] for p in phrases(bench("preview"))] == [*["accepted"] * 3, "cascade", "rejected"]
    document = bench.annotate()
    assert not document.xpath("//persName[not(parent::orgName)]")
    document.strip()
    assert str(document) == TEI.replace(
        "Ada <hi>By</hi>ron", '<orgName resp="#ab">Ada <hi>By</hi>ron</orgName>'
    ).replace(
        "in Bath", '<phr type="np" subtype="common" resp="#ab">in <placeName resp="#ab">Bath</placeName></phr>'
    ).replace("for Ada", 'for <anchor type="rejected" subtype="name" n="Ada" resp="#ab"/>Ada')


@pytest.mark.parametrize("cascade", ["my.toml", "names.clark"])
@pytest.mark.parametrize("text", [TEI, f"<doc>{BODY}</doc>"])
def test_a_rejection_holds_at_its_place_alone_and_can_be_withdrawn(bench, cascade, text):
    bench.write("letter.xml", text)
    before = bench.found(cascade=cascade)
    bench.review("reject", "LocNE", "Bath", cascade=cascade)
    assert bench.found(cascade=cascade) == [ALL[0], ("name", "Bath"), *ALL[3:]]
    bench.review("withdraw", "name", "Bath", cascade=cascade)
    assert (bench.read(), bench.found(cascade=cascade)) == (text, before)


def test_an_editors_name_loses_nothing(bench):
    bench.write("letter.xml", TEI.replace("for Ada", 'for <name type="PER" ref="#ada">Ada</name>'))
    assert "lose its ref" in bench.review("reject", "PersNE", "Ada", 400)["message"]
    bench.review("retype", "PersNE", "Ada", type="LocNE")
    assert bench.read() == TEI.replace("for Ada", 'for <placeName ref="#ada" resp="#ab">Ada</placeName>')
