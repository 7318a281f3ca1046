"""The reading file agrees with the content models of tei_all, element by element."""

from functools import cache

import pytest
from lxml import etree

from clarkpy.document.markup import Markup
from clarkpy.document.profile import TOKEN_ROLES, Profile, Role

RNG = "{http://relaxng.org/ns/structure/1.0}"
NEW = {"s", "w", "pc", "persName", "placeName", "orgName", "name", "phr", "date", "time", "num", "measure", "seg"}
PROFILE = Profile.load(True)


@pytest.fixture(scope="module")
def models(real_data):
    """For each element: its children, its attributes after an @, and #text."""
    schema = etree.parse(real_data / "schemas" / "tei_all.rng")
    defines = {define.get("name"): define for define in schema.iter(RNG + "define")}

    @cache
    def allowed(pattern):
        found = set()
        for child in pattern.iterchildren(RNG + "*"):
            kind, name = child.tag.removeprefix(RNG), child.get("name", "*")
            leaves = {"element": name, "attribute": "@" + name, "text": "#text"}
            found |= {leaves[kind]} if kind in leaves else allowed(defines[name] if kind == "ref" else child)
        return found

    return {element.get("name"): allowed(element) for element in schema.iterfind(f".//{RNG}element[@name]")}


@pytest.fixture(scope="module")
def met(models):
    """The elements that the reader can meet, and not only inside what it skips."""
    found, waiting = set(), ["TEI"]
    while waiting:
        if (name := waiting.pop()) in models and name not in found:
            found.add(name)
            waiting += models[name] if PROFILE.roles.get(name) is not Role.SKIP or name == "rdg" else ()
    return found


@pytest.fixture(scope="module")
def hosts(models, met):
    """The elements whose own text gets tokens."""
    closed = (Role.SKIP, Role.SEALED, *TOKEN_ROLES)
    return {name for name in met if "#text" in models[name] and PROFILE.roles.get(name) not in closed} | {"rdg"}


def test_every_element_has_a_role(met):
    assert {name for name in met if name not in PROFILE.roles and not Markup.load().knows(name)} == set()


def test_text_is_annotated_only_where_tei_allows_it(models, hosts):
    assert {name: NEW - models[name] for name in hosts if NEW - models[name]} == {}


@pytest.mark.parametrize("new", sorted(NEW))
def test_a_new_element_holds_only_what_tei_allows(models, hosts, new):
    children = {child for name in hosts for child in models[name] if child in models}
    inline = {child for child in children if PROFILE.roles.get(child) not in (Role.BLOCK, Role.CONTAINER)}
    assert {child for child in inline if PROFILE.holds(new, child)} - models[new] == set()


def test_pieces_are_linked_as_tei_allows(models):
    assert {name for name in NEW if "@part" in models[name]} == NEW & PROFILE.part
