import pytest

import clarkpy

# A bar stands at each boundary.
BULGARIAN = [
    "Вали.| Студено е!| Нали?!| Да…| Не.",
    "Дойде проф. Иванов от гр. София.| Седна.",
    "Говори П. К. Яворов.| Взе витамин С.| Това помогна.",
    "Купи хляб, сол и др.| После се прибра.",
    "През 2010 г. Народното събрание избра народното си знаме.",
    "Новият мост над реката ще бъде готов през 2030 г.| Видин го чака.",
    "Вчера валя, а през 2020 г. Видин остана без вода.",
    'За новия мост над реката писа и местният в. "Дунав".',
    'За новия мост над реката писа и в. "Сега" миналия месец.',
    "Мостът над реката стана готов през 2019 г.| „Сега е лесно.“| Така каза тя.",
    "Това стана през 2019 г.|Той не знаеше.",
    "Той каза: „Ела.“| Тя дойде.| „Защо?“ – попита тя.",
    'Той спря.| " Дунав " е кораб.| Той каза " стига. "| Тя млъкна.',
    "Той дойде.| (Беше късно.)| Тя спеше.",
    "Дойде самият (!) Иванов и каза […] Петров да чака.",
    "Чаках... и чаках...| Нищо.| ...И тогава дойде.",
    "Спря.| – Кой е там?| – Аз.",
    "1. Първа точка.| 2. Втора точка.| § 3. Трета.",
    "Ето ги: 1. Мостът.| Мачът свърши 2: 1.| Иванов вкара.",
    "Роден е на 27. 07. 2000 г. в Русе.| Струва 3.50 лв. на ден.",
    "Бяха 25.| Дойдоха още.| 30 души чакат.",
    "Дойде фелдш. Иванов, а после и фелдш. от селото.| Валя.",
    "Пише го в тб. 4 от доклада.| Видях го.",
    "Пише в example.org и в т.нар. Бяла книга.",
]


def sentences(cascade, case):
    document = clarkpy.Document.parse(f"<p>{case.replace('|', '')}</p>")
    cascade.apply(document, until="sentences")
    return ["".join(s.itertext()) for s in document.xpath("//s")], [part.strip() for part in case.split("|")]


@pytest.mark.parametrize("case", BULGARIAN)
def test_bulgarian(case, bg):
    found, expected = sentences(bg, case)
    assert found == expected


@pytest.mark.parametrize(
    ("options", "case"),
    [
        ("ordinals = true\nstarters = 's.txt'", "Am 3. Mai kam er.| Er wurde 3.| Dann ging er."),
        ("", "¿Qué pasa?| ¡Nada!| Bien."),
        ("", "雨です。|「寒い。」|はい。"),
    ],
)
def test_other_languages(options, case, write):
    write("s.txt", "Dann")
    found, expected = sentences(
        clarkpy.Cascade.load(write("c.toml", f"[[stage]]\nkind = 'sentences'\n{options}")), case
    )
    assert found == expected


def test_existing_sentences_and_names_are_not_cut(run, unmarked):
    xml = '<text><p><s>One. Two.</s></p><p>See <np type="OrgNE">Go! Inc</np> now. Yes.</p></text>'
    assert unmarked(run('[[stage]]\nkind = "sentences"', xml)) == (
        '<text><p><s>One. Two.</s></p><p><s>See <np type="OrgNE">Go! Inc</np> now.</s> <s>Yes.</s></p></text>'
    )
