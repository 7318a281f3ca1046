import numpy as np
import pytest

from clarkpy.learning.boosting import Booster
from clarkpy.learning.forest import NEVER, Forest, score


def learnt(matrix, labels, depth, rounds=40, among=None):
    booster = Booster(*np.nonzero(matrix), *matrix.shape)
    forest = booster.learn(labels, rounds, depth, np.random.default_rng(0), among)
    return score([forest], *np.nonzero(matrix), *matrix.shape)[:, 0]


@pytest.mark.parametrize("depth", [1, 3, 8])
def test_scoring_by_bits_equals_walking_each_tree(depth):
    random = np.random.default_rng(depth)
    matrix = random.random((2101, 9)) < 0.4
    forest = Forest(
        random.integers(NEVER, 9, (4, 2**depth - 1), np.int32), random.normal(size=(4, 2**depth)).astype(np.float32)
    )
    expected = np.zeros(len(matrix))
    for tests, values in zip(forest.tests, forest.values, strict=True):
        nodes = np.zeros(len(matrix), int)
        for _ in range(depth):
            nodes = 2 * nodes + 1 + (matrix[np.arange(len(matrix)), tests[nodes]] & (tests[nodes] != NEVER))
        expected += values[nodes - len(tests)]
    assert score([forest], *np.nonzero(matrix), *matrix.shape)[:, 0] == pytest.approx(expected, abs=1e-5)


def test_a_stump_predicts_a_share_of_half_the_smoothed_log_odds():
    matrix = np.array([[1]] * 8 + [[0]] * 4, bool)
    scores = learnt(matrix, np.array([1] * 7 + [0] * 5, bool), depth=1, rounds=1)
    assert scores[[0, -1]] == pytest.approx([0.15 * np.log(8 / 2), 0.15 * np.log(1 / 5)])


@pytest.mark.parametrize("count", [600, 9000])
def test_deeper_trees_learn_what_stumps_cannot(count):
    matrix = np.random.default_rng(1).random((count, 6)) < 0.35
    labels = matrix[:, 0] ^ matrix[:, 3]
    assert ((learnt(matrix, labels, 2) > 0) == labels).all()
    assert ((learnt(matrix, labels, 1) > 0) == labels).mean() < 0.9


def test_examples_that_do_not_count_teach_nothing():
    matrix = np.array([[1]] * 30 + [[0]] * 5, bool)
    scores = learnt(matrix, np.arange(35) < 5, 2, among=(np.arange(35) < 5) | (np.arange(35) >= 30))
    assert ((scores > 0) == matrix[:, 0]).all()
