"""Marks, `strip`, second runs, and what a person changed in between."""

import pytest

import clarkpy

BODY = "<p>Тя е във Видин. <hi>С Анна</hi> Колева.</p>"


def stripped(xml):
    document = clarkpy.Document.parse(xml)
    document.strip()
    return str(document).partition("<body>")[2].partition("</body>")[0]


@pytest.mark.parametrize("resp", ["", ' resp="#me"', " resp='#me  #you '", ' resp=""', ' resp = " "', ' n="1"\n'])
def test_marks_go_after_the_pointers_that_are_there(run, tei, resp):
    pointers = run(tei(f"<p><s{resp}>Видин</s></p>")).root.find(".//{*}s").get("resp").split()
    assert pointers[-2:] == ["#clarkpy.tokens", "#clarkpy-names"]
    assert ("#me" in pointers) == ("#me" in resp)


@pytest.mark.parametrize(
    ("old", "new", "left"),
    [
        ("<w>Тя</w>", '<rs ref="#a"><w>Тя</w></rs>', BODY.replace("Тя", '<rs ref="#a">Тя</rs>')),
        ("<w>Тя</w>", "<w>Тя</w><note>Коя?</note>", BODY.replace("Тя", "Тя<note>Коя?</note>")),
        ("<w>Тя</w>", '<w resp="#me">Тя</w>', BODY.replace("Тя", '<w resp="#me">Тя</w>')),
        ("<w>Тя</w>", "<w><hi>Т</hi>ой</w>", BODY.replace("Тя", "<hi>Т</hi>ой")),
        ("<w>Тя</w>", '<w rend="b">Тя</w>', BODY.replace("Тя", '<w rend="b">Тя</w>')),
        ("<placeName ", '<placeName ref="#v" ', BODY.replace("Видин", '<placeName ref="#v">Видин</placeName>')),
        (
            '<placeName resp="#clarkpy"',
            '<placeName resp="#clarkpy #me"',
            BODY.replace("Видин", '<placeName resp="#me">Видин</placeName>'),
        ),
        ('<placeName resp="#clarkpy"', "<placeName", BODY.replace("Видин", "<placeName>Видин</placeName>")),
    ],
)
def test_what_a_person_added_survives(run, tei, old, new, left):
    xml = run(tei(BODY)).xml
    assert old in xml
    assert stripped(xml.replace(old, new)) == left


def test_a_name_in_pieces_stays_whole_if_one_piece_is_adopted(run, tei):
    left = stripped(run(tei(BODY)).xml.replace("<persName ", '<persName ref="#a" ', 1))
    assert left.count("<persName") == 2
    assert "#clarkpy" not in left


def test_text_that_speaks_of_marks_is_left_alone(run, tei):
    assert run(tei('<p n="#clarkpy">resp="#clarkpy"<!-- <s resp="#clarkpy"> --></p>')).text == 'resp="#clarkpy"'


def test_a_second_run_does_only_new_text_and_keeps_corrections(run, tei, names):
    corrected = run(tei("<p>Видин</p>")).xml.replace('<placeName resp="#clarkpy">', "").replace("</placeName>", "")
    document = clarkpy.Document.parse(corrected.replace("</body>", "<p>Айтос</p></body>"))
    names.apply(document)
    assert document.xpath("//placeName/string()") == ["Айтос"]


def test_a_link_to_an_editors_name_does_not_make_a_second_run_differ(run, tei, bg):
    first = "<s><persName><w>Зюмбюл</w> <w>Аджем</w></persName></s>"
    assert "corresp" in run(tei(f"<p>{first} <s><w>видях</w> <w>Аджем</w></s></p>"), bg).xml


def test_working_markup_is_valid_and_can_be_stripped_or_taken_up(tei, tei_all, bg, run):
    source = tei(
        "<p>Вчера <hi>дойде Иван</hi> Петров от Со<lb break='no'/>фия с <choice><am/><ex>пет</ex></choice>.</p>"
    )
    document = clarkpy.Document.parse(source)
    bg.apply(document, until="gazetteer")
    tei_all.assertValid(clarkpy.Document.parse(str(document)).root)
    assert stripped(str(document)) == stripped(source)
    resumed = clarkpy.Document.parse(str(document))
    bg.apply(resumed, start=bg.stages[bg.stages.index("gazetteer") + 1])
    assert resumed.xpath("//(persName|placeName)/string()") == ["Иван", "Петров", "София"]
    assert "#clarkpy.working" not in str(resumed)


def test_redo_replaces_the_machines_work_with_that_of_a_newer_grammar(run, tei, write, cli):
    write("old.xml", run(tei(BODY)).xml.replace("<placeName ", '<placeName ref="#v" '))
    write("new.clark", r'<np type="PersNE">\w</np> -> "Тя"')
    write("new.toml", '[[stage]]\nkind = "grammar"\nfile = "new.clark"')
    document = clarkpy.Document.parse(cli("annotate", "old.xml", "-c", "new.toml", "--redo").stdout)
    assert document.xpath("//(persName|placeName)/string()") == ["Тя", "Видин"]
