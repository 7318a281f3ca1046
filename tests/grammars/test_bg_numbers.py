import pytest
from lxml import etree

import clarkpy

VALUES = ("when", "from", "to", "value", "unit", "quantity", "atLeast", "atMost")
# A text, and what is found in it: the element, its words and its values.
CASES = [
    ("Има 1 250 000 жители.", "num 1 250 000 = 1250000"),
    ("Има 1\u00a0250,5 тона.", "num 1\u00a0250,5 = 1250.5"),
    ("Дойдоха 2,5 млн. души.", "num 2,5 млн. = 2500000"),
    ("Има две хиляди триста четиридесет и пет къщи.", "num две хиляди триста четиридесет и пет = 2345"),
    ("Има един милион и двеста хиляди жители.", "num един милион и двеста хиляди = 1200000"),
    ("Има сто двадесет и три къщи.", "num сто двадесет и три = 123"),
    ("Избери между две и три.", "num две = 2; num три = 3"),
    ("Видях една къща и хиляди птици.", ""),
    ("Спа на двадесет и втория етаж.", "num двадесет и втория = 22"),
    ("Дойдоха 62-ма души за 3-ти път.", "num 62-ма = 62; num 3-ти = 3"),
    ("Чети раздел XIV сега.", "num XIV = 14"),
    ("Чака 10-15 минути.", "num 10-15 = 10 15"),
    ("Дойде на 27 юли 2016 г. сутринта.", "date 27 юли 2016 г. = 2016-07-27"),
    ("Дойде в петък, 1-ви септ. 2017 година.", "date петък, 1-ви септ. 2017 година = 2017-09-01"),
    ("Дойде на двадесет и първи май.", "date двадесет и първи май = --05-21"),
    ("Дойде на 30 февруари 2016 г.", "date 30 февруари 2016 г. ="),
    ("Дойде на 29.02.2015 г.", "date 29.02.2015 г. ="),
    ("Дойде на 29.02.2016г.", "date 29.02.2016г. = 2016-02-29"),
    ("Дойде на 9.IX.1944 г.", "date 9.IX.1944 г. = 1944-09-09"),
    ("Дойде на 15-17 май 2016 г.", "date 15-17 май 2016 г. = 2016-05-15 2016-05-17"),
    ("Дойде през май, а той май не.", "date май = --05"),
    ("Дойде във вторник.", "date вторник ="),
    ("Работи от 2007 с до 2000 души.", "date 2007 = 2007; num 2000 = 2000"),
    ("Работи 2014 – 2020 г.", "date 2014 – 2020 г. = 2014 2020"),
    ("Стана през 681 г.", "date 681 г. = 0681"),
    ("Стана през 44 г. пр. Хр.", "date 44 г. пр. Хр. = -0044"),
    ("Стана през ХIХ век.", "date ХIХ век = 1801 1900"),
    ("Стана през V в. пр.н.е.", "date V в. пр.н.е. = -0500 -0401"),
    ("Стана през 90-те години на XX век.", "date 90-те години на XX век = 1990 1999"),
    ("Дойде в 16,50 ч.", "time 16,50 ч. = 16:50:00"),
    ("Дойде в 8 часа вечерта.", "time 8 часа вечерта = 20:00:00"),
    ("Дойде за 8 часа.", "num 8 = 8"),
    ("Струва 1 млн. 200 хил. лв.", "measure 1 млн. 200 хил. лв. = BGN 1200000"),
    ("Струва $3,5 млрд. днес.", "measure $3,5 млрд. = USD 3500000000"),
    ("Струва 20 EUR днес.", "measure 20 EUR = EUR 20"),
    ("Струва два лева и пет стотинки.", "measure два лева и пет стотинки = BGN 2.05"),
    ("Струва 50 стотинки.", "measure 50 стотинки = BGN 0.5"),
    ("Струва 5-6 млн. евро.", "measure 5-6 млн. евро = EUR 5000000 6000000"),
    ("Расте с 3,5% или пет на сто.", "measure 3,5% = 3.5; measure пет на сто = 5"),
    ("Живее на ул. „15 ноември“.", ""),
    ("Говори за Г-7, COVID-19 и Северен поток 2.", ""),
    ("Внесе проект № 654-01-84.", ""),
]


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_values(text, expected, bg):
    document = clarkpy.Document.parse(f"<p>{text}</p>")
    bg.apply(document)
    found = [
        " ".join([element.tag, "".join(element.itertext()), "=", *filter(None, map(element.get, VALUES))])
        for element in document.xpath("//num | //date | //time | //measure")
    ]
    assert "; ".join(found) == expected


def test_the_values_are_valid_tei(bg, tei_all):
    header = "<titleStmt><title/></titleStmt><publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc>"
    body = "".join(f"<p>{text}</p>" for text, _ in CASES)
    document = clarkpy.Document.parse(
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc>{header}</fileDesc></teiHeader>'
        f"<text><body>{body}</body></text></TEI>"
    )
    bg.apply(document)
    assert document.xpath("//date[@from]")
    tei_all.assertValid(etree.fromstring(str(document).encode()))
