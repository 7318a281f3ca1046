import random

import pytest

from clarkpy.learning.training import train_tagger

NOUNS = "dog cat bird horse farmer teacher window garden river letter".split()  # noqa: SIM905
VERBS = "kick lift paint push watch clean visit".split()  # noqa: SIM905
BOTH = ["walk", "look", "cook"]
NAMES = ["Anna", "Boris", "Clara", "Dora"]


def toy_sentence(chance):
    """Only the context tells whether "walks" is a noun or a verb."""

    def stem(common):
        """As in a real corpus, some words occur only once."""
        return chance.choice(common) if chance.random() < 0.8 else "".join(chance.choices("abgiklmnoprtu", k=5))

    def phrase():
        if chance.random() < 0.2:
            return [(name := chance.choice(NAMES), "NP", name.lower())]
        noun = stem(NOUNS + BOTH)
        return [("the", "DT", "the"), chance.choice([(noun, "NN", noun), (noun + "s", "NS", noun)])]

    verb = stem(VERBS + BOTH)
    words = [*phrase(), chance.choice([(verb + "s", "VZ", verb), (verb + "ed", "VD", verb + "-(up)")]), *phrase()]
    return [(words[0][0].capitalize(), *words[0][1:]), *words[1:], (".", "", ".")]


@pytest.fixture(scope="session")
def toy_corpus():
    chance = random.Random(1)
    return [toy_sentence(chance) for _ in range(120)]


@pytest.fixture(scope="session")
def toy_model(toy_corpus, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "toy.model"
    path.write_bytes(train_tagger(toy_corpus, "en").to_bytes())
    return path
