"""The laws of unification, on random hierarchies and structures."""

import random

import pytest

from clarkpy.features.bindings import merged
from clarkpy.features.hierarchy import TOP, Hierarchy
from clarkpy.features.structures import Structure, structure
from clarkpy.features.unification import expand, may_unify, subsumes, unify

SEEDS = range(12)


def random_parents(rng):
    parents = {}
    for index in range(9):
        parents[f"t{index}"] = rng.sample([TOP, *parents], min(len(parents) + 1, rng.randint(1, 3)))
    return parents


def random_structures(seed, count=60):
    """A hierarchy in which some types have features of their own, and triples of well-formed structures."""
    rng = random.Random(seed)
    hierarchy = Hierarchy(parents := random_parents(rng))
    for name in rng.sample(sorted(parents), 2):
        hierarchy.definitions[hierarchy.types[name]] = [structure(hierarchy.top, {"D": Structure(rng.choice("xy"))})]

    def node(depth):
        if depth < 2 and rng.random() < 0.15:
            return Structure(rng.choice("xy"))
        features = {name: node(depth - 1) for name in "ABC" if depth and rng.random() < 0.55}
        kind = hierarchy.types[rng.choice([TOP] * 6 + list(parents))]
        return structure(kind, features, rng.choice([0, 0, 0, 1, 2]) if depth < 2 else 0)

    def sound():
        while (found := expand(node(2), hierarchy)) is None:
            pass
        return found

    return hierarchy, [(sound(), sound(), sound()) for _ in range(count)]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_meet_of_two_types_is_their_common_subtypes(seed):
    hierarchy = Hierarchy(parents := random_parents(random.Random(seed)))

    def is_under(name, other):
        return name == other or any(is_under(parent, other) for parent in parents.get(name, ()))

    for one in parents:
        for other in parents:
            common = sum(hierarchy.exact[name] for name in parents if is_under(name, one) and is_under(name, other))
            assert hierarchy.meet(hierarchy.types[one], hierarchy.types[other]) == (common or None)


@pytest.mark.parametrize("seed", SEEDS)
def test_unification_is_idempotent_commutative_and_associative(seed):
    hierarchy, triples = random_structures(seed)

    def both(one, other):
        return one and other and unify(hierarchy, one, other)

    for a, b, c in triples:
        assert both(a, a) == both(a, Structure(hierarchy.top)) == a
        assert both(a, b) == both(b, a)
        assert both(both(a, b), c) == both(a, both(b, c))
    assert {both(a, b) is None for a, b, _ in triples} == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_unification_gives_the_most_general_structure_that_both_subsume(seed):
    hierarchy, triples = random_structures(seed)
    for a, b, c in triples:
        joined = unify(hierarchy, a, b)
        assert subsumes(hierarchy, a, b) == (joined == b)
        if joined is not None:
            assert subsumes(hierarchy, a, joined)
            assert subsumes(hierarchy, b, joined)
        if (lower := unify(hierarchy, c, b, a)) is not None:
            assert subsumes(hierarchy, joined, lower)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_short_cuts_agree_with_unification(seed):
    hierarchy, triples = random_structures(seed)
    for a, b, _ in triples:
        assert may_unify(hierarchy, a, b) or unify(hierarchy, a, b) is None
        whole = unify(hierarchy, a._replace(type=hierarchy.top), b._replace(type=hierarchy.top))
        found = merged(hierarchy, a.features, b.features)
        assert whole == (None if found is None else unify(hierarchy, Structure(hierarchy.top, found)))


def test_only_unification_sees_a_clash_through_a_coreference():
    hierarchy = Hierarchy({})
    top = hierarchy.top
    same = structure(top, {"A": Structure(top, (), 1), "B": Structure(top, (), 1)})
    different = structure(top, {"A": Structure("x"), "B": Structure("y")})
    circular = structure(top, {"A": structure(top, {"C": Structure(top, (), 1)}), "B": Structure(top, (), 1)})
    assert may_unify(hierarchy, same, different)
    assert unify(hierarchy, same, different) is None
    assert unify(hierarchy, same, circular) is None
