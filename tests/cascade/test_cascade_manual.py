import re
from importlib import import_module
from pathlib import Path

from clarkpy import Cascade
from clarkpy.cascade.plan import KINDS

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = (DOCS / "cascades.md").read_text(encoding="utf-8")


def test_the_examples_run(run_manual, tmp_path):
    run_manual(MANUAL)
    assert (tmp_path / "whole.xml").read_bytes() == (tmp_path / "out.xml").read_bytes()
    assert Cascade.load(tmp_path / "more.toml").stages == ["tokens", "gazetteer", "countries", "cities"]


def test_every_kind_and_option_is_described():
    for kind, home in KINDS.items():
        module, _, name = home.rpartition(".")
        section = re.search(rf"^### [^\n]*`{kind}`.*?(?=\n##)", MANUAL, re.M | re.S)[0]
        # A section may leave its options to a page of their own.
        section += "".join((DOCS / page).read_text("utf-8") for page in re.findall(r"see \[.*?\]\((\w+\.md)", section))
        for option in getattr(import_module(f"clarkpy.stages.{module}"), name).OPTIONS:
            assert f"`{option}" in section, (kind, option)
