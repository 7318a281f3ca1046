import pytest

import clarkpy
from clarkpy.cascade.bundle import bundled_cascades
from clarkpy.cascade.examples import check_examples, grammars_of
from clarkpy.cascade.plan import read_plan
from clarkpy.cascade.starter import make_project


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("name", bundled_cascades())
def test_the_own_stages_run_before_the_bundled_rules(name, tmp_path):
    make_project(tmp_path, name)
    stages = read_plan(tmp_path / "project.toml").stages
    assert next(stage for stage, table in stages.items() if table.require("kind") == "grammar") == "own-rules"


@pytest.mark.parametrize(
    ("name", "ships"), [("en", {"Clara", "Morning Star"}), ("bg-chunks", {"Клара", "Утринна звезда"})]
)
def test_a_new_project_works(name, ships, tmp_path):
    make_project(tmp_path, name)
    cascade = clarkpy.Cascade.load(tmp_path / "project.toml")
    assert not any(check_examples(cascade))
    assert all(rule.examples for rule in grammars_of(cascade)[0].productions)
    document = clarkpy.load(tmp_path / "texts" / "letter.xml")
    assert document.xpath("string(/)") == clarkpy.load(tmp_path / "gold" / "letter.xml").xpath("string(/)")
    cascade.apply(document)
    assert ships <= {"".join(ship.itertext()) for ship in document.xpath("//np[@type='OtherNE']")}


@pytest.mark.parametrize("taken", ["project.toml", "texts/letter.xml", "lists"])
def test_nothing_is_written_if_a_file_is_in_the_way(taken, cli, write, tmp_path):
    write(taken, "mine")
    before = contents(tmp_path)
    done = cli("init")
    assert (done.returncode, contents(tmp_path)) == (1, before)
    assert done.err.startswith(f"{taken}: this file is there already")


def test_a_dangling_link_is_in_the_way_too(tmp_path):
    (tmp_path / "rules.clark").symlink_to("elsewhere")
    with pytest.raises(clarkpy.ClarkError, match="there already"):
        make_project(tmp_path, "en")
    assert len(contents(tmp_path)) == 1


def test_an_unknown_cascade(cli, tmp_path):
    done = cli("init", "ships", "-c", "enn")
    assert (done.returncode, contents(tmp_path)) == (2, {})
    assert "Did you mean en?" in done.err
