"""The manual as a whole: its links lead somewhere, and it leaves out no page, option, extra or public name."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import click
import pytest

import clarkpy
from clarkpy.cli import commands

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text("utf-8")
PAGES = sorted(ROOT.glob("docs/*.md"))


def prose(path):
    return re.sub(r"^```.*?^```", "", path.read_text("utf-8"), flags=re.M | re.S)


def anchors(path):
    headings = re.findall(r"^#+ (.*)", prose(path), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def every_command(group):
    yield group
    for command in getattr(group, "commands", {}).values():
        yield from every_command(command)


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page_and_extra():
    assert set(re.findall(r"\(docs/([\w-]+\.md)\)", README.partition("## Manual")[2])) == {page.name for page in PAGES}
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]
    assert set(re.findall(r"^\| `(\w+)` \|", README, re.M)) == set(extras) - {"dev"}


def test_the_rule_of_the_readme(write, cli, tmp_path):
    shutil.copytree(ROOT / "corpora", tmp_path / "corpora")
    write(*re.search(r"^`(\S+)`\n```\n(.*?)^```", README, re.M | re.S).groups())
    steps = re.findall(r"^\$ clarkpy (.*)\n((?:[^$`].*\n)*)", README, re.M)
    assert steps
    for command, output in steps:
        done = cli(*shlex.split(command))
        assert (done.returncode, done.out) == (0, output), done.err


def test_every_option_is_in_the_manual():
    described = set(re.findall(r"--[\w-]+", "".join(page.read_text("utf-8") for page in PAGES)))
    offered = {name for command in every_command(commands) for option in command.params for name in option.opts}
    assert {name for name in offered if name.startswith("--")} <= described


def test_no_summary_in_the_help_is_cut_short():
    for group in (commands, commands.commands["train"]):
        assert not re.search(r"\w\.\.\.$", group.get_help(click.Context(group, terminal_width=78)), re.M)


def test_every_public_attribute_is_in_the_manual():
    manual = (ROOT / "docs" / "python.md").read_text("utf-8")
    for thing in (
        clarkpy.Document.parse("<p/>"),
        clarkpy.Grammar.parse('<a/> -> "a"'),
        clarkpy.Cascade.load("es-capitals"),
        clarkpy.ClarkError("a fault"),
    ):
        for name in set(dir(thing)) - set(dir(Exception)):
            assert name.startswith("_") or re.search(rf"[`.]{name}\b", manual), (thing, name)
