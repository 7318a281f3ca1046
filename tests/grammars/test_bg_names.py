import shutil
from pathlib import Path

import pytest

import clarkpy
from clarkpy.errors import ClarkWarning

GRAMMARS = Path(__file__).parents[2] / "grammars"
# These need no tags: a text, and its names with their types.
UNTAGGED = [
    ("Вчера Иван Петров замина за Велико Търново.", "Pers Иван Петров; Loc Велико Търново"),
    ("Президентът Първанов говори в Народното събрание.", "Pers Първанов; Org Народното събрание"),
    ("Писа до г-н Мутаса. Мутаса не отговори.", "Pers Мутаса; Pers Мутаса"),
    ("Живее на улица „Георги Раковски“.", "Loc Георги Раковски"),
    ("Работи във фирмата „Христо Ботев“.", "Org Христо Ботев"),
    ("Прочете романа „Тихият бряг“.", "Other Тихият бряг"),
    ("Дойде анализ на Northgate Analytica.", "Org Northgate Analytica"),
    ("Работи в Института по криминалистика и криминология.", "Org Института по криминалистика и криминология"),
    ("Говори кметът на София Мария Петрова.", "Loc София; Pers Мария Петрова"),
    ("Говори кметът на Ню Йорк Андрю Мутаса.", "Loc Ню Йорк; Pers Андрю Мутаса"),
    ("Говори треньорът на Ливърпул Иван Петров.", "Org Ливърпул; Pers Иван Петров"),
    ("Говори лидерът на „Нов път“.", "Org Нов път"),
    ("Говори София Петрова.", "Pers София Петрова"),
    ("Влезе в Четиридесет и третото народно събрание.", "Org Четиридесет и третото народно събрание"),
    ("Учи в СОУ „Иван Вазов“.", "Org СОУ „Иван Вазов“"),
]
TAGGED = [
    ("Весела песен се чу отдалеч.", ""),
    ("Весела Петрова пее.", "Pers Весела Петрова"),
    ("Видях Иванова кола.", ""),
    ("ИВАН ПЕТРОВ ЗАМИНА ЗА ПОЛША", "Pers ИВАН ПЕТРОВ; Loc ПОЛША"),
    ("Внесоха Законопроект за Ратифициране на спогодбата.", ""),
    ("Видях Амелия, моята сестра.", "Pers Амелия"),
    ("Пита Агенцията за пчеларство (АП).", "Org Агенцията за пчеларство; Org АП"),
    ("Пита Комисията по културата и правата на човека.", "Org Комисията по културата и правата на човека"),
    ("Пита Комисията по културата на парламента.", "Org Комисията по културата"),
    ("Спази Правилника за дейността на Сметната палата.", "Other Правилника за дейността на Сметната палата"),
    ("Пита „Българска народна банка” АД и фирма „Бял лебед”.", "Org Българска народна банка; Org Бял лебед"),
]


def names(cascade, text):
    document = clarkpy.Document.parse(f"<p>{text}</p>")
    cascade.apply(document)
    return document.xpath("//np[contains(@type, 'NE')]")


def listed(cascade, text):
    return "; ".join(f"{name.get('type')[:-2]} {''.join(name.itertext())}" for name in names(cascade, text))


@pytest.fixture(scope="module")
def without_model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grammars") / "bg"
    shutil.copytree(GRAMMARS / "bg", folder, ignore=shutil.ignore_patterns("tagger"))
    with pytest.warns(ClarkWarning, match="the model is missing"):
        return clarkpy.Cascade.load(folder / "bg-rules.toml")


@pytest.mark.parametrize(("text", "expected"), UNTAGGED + TAGGED)
def test_names(text, expected, bg):
    assert listed(bg, text) == expected


@pytest.mark.parametrize(("text", "expected"), UNTAGGED)
def test_names_without_the_model(text, expected, without_model):
    assert listed(without_model, text) == expected


def test_a_copy_of_bg_runs_its_own_rules(tmp_path):
    folder = shutil.copytree(GRAMMARS / "bg", tmp_path / "my-bg")
    (folder / "bg-rules.toml").write_text('[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "partial"\n')
    assert clarkpy.Cascade.load(folder / "bg.toml").stages == ["tokens", "names", "partial"]


def test_a_guess_is_marked(bg):
    [name] = names(bg, "Живее в Тарвин.")
    assert (name.get("type"), name.get("cert")) == ("LocNE", "low")


def test_a_full_name_overrules_a_guess(bg):
    full, short = names(bg, "Дойде Иван Тарвин. Всички вярват в Тарвин.")
    assert (short.get("type"), short.get("cert")) == ("PersNE", None)
    assert short.get("corresp") == "#" + full.get("{http://www.w3.org/XML/1998/namespace}id")


def test_the_gazetteers_are_larger_than_bulnames():
    lists = GRAMMARS / "bg" / "lists"
    files = [*lists.glob("names/*"), *lists.glob("built/*city.txt"), *lists.glob("built/*name.t*")]
    lines = [line for file in files for line in file.read_text("utf-8").splitlines()]
    assert len({line.split("\t")[0] for line in lines if not line.startswith("#")}) > 11_000
