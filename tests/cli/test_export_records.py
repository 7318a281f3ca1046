import json

PERSON = """<fs type="ne-person"><f name="title" n="Dr"/>
<f name="given"><fs type="list"><f name="1" n="Ann"/><f name="2" n="Zoë"/></fs></f>
<f name="post"><fs type="post"><f name="at" n="A"/><f name="at" n="B"/></fs></f></fs><fs type="ne-location"/>"""
TEI = f"""<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p><phr type="np" subtype="weak">Dr
<persName xml:id="a">Ann <hi>Lee</hi>{PERSON.replace(chr(10), "")}</persName></phr> came on
<date when="2001-10-20">Saturday</date>,
said <persName corresp="#a">Lee</persName>.</p></body></text></TEI>"""


def test_entities_are_records(write, cli):
    write("a.xml", TEI)
    person, date, short = records = json.loads(cli("export", "json", "a.xml").out)
    text = json.loads(cli("export", "jsonl", "a.xml").out)["text"]
    assert (
        [text[r["start"] : r["end"]] for r in records] == [r["text"] for r in records] == ["Ann Lee", "Saturday", "Lee"]
    )
    post = {"@type": "post", "at": ["A", "B"]}
    assert person["features"] == {"@type": "ne-person", "title": "Dr", "given": ["Ann", "Zoë"], "post": post}
    assert person["alternatives"] == [{"@type": "ne-location"}]
    assert (date["type"], date["attributes"], date["features"]) == ("DATE", {"when": "2001-10-20"}, {})
    assert (short["type"], short["corresp"], person["id"]) == ("PER", "a", "a")


def test_several_files_give_one_array_or_one_each(write, cli, tmp_path):
    for name, content in (("a", TEI), ("b", "<p>Nothing</p>"), ("c", TEI)):
        write(f"in/{name}.xml", content)
    assert [r["document"] for r in json.loads(cli("export", "json", "in").out)] == [*"aaaccc"]
    cli("export", "json", "in", "-o", "out")
    assert [len(json.loads((tmp_path / "out" / f"{name}.json").read_bytes())) for name in "abc"] == [3, 0, 3]
