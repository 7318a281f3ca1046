import os
import sys
from pathlib import Path

import pytest

from clarkpy.corpus.inputs import Input
from clarkpy.corpus.query.task import Query
from clarkpy.corpus.running import Outcome, run_over, share_out


def outcomes(names, jobs):
    inputs = [Input(Path(name), Path(name), data=b"<p>%s</p>" % name.encode()) for name in names]
    return [outcome for _, outcome in run_over(Query("string(/p)"), inputs, jobs)]


def test_results_keep_the_order_of_the_inputs():
    names = [str(number) for number in range(50)]
    assert [outcome.payload[0] for outcome in outcomes(names, 3)] == names


@pytest.mark.skipif(sys.platform != "linux", reason="the fault reaches only forked workers")
def test_a_worker_that_dies_costs_only_its_file(monkeypatch):
    load = Input.load
    monkeypatch.setattr(Input, "load", lambda self, *rest: os._exit(9) if self.path.name == "b" else load(self, *rest))
    results = outcomes("abcd", 2)
    assert [outcome.payload for outcome in results] == [["a"], None, ["c"], ["d"]]
    assert str(results[1].error) == "b: the process that worked on this file died"


def test_a_fault_of_our_own_costs_only_its_file(monkeypatch):
    load = Input.load
    monkeypatch.setattr(Input, "load", lambda self, *rest: {}["x"] if self.path.name == "a" else load(self, *rest))
    first, second = outcomes("ab", 1)
    assert str(first.error).startswith("a: internal error: KeyError")
    assert second.payload == ["b"]


@pytest.mark.skipif(sys.platform != "linux", reason="the fault reaches only forked workers")
def test_a_worker_that_dies_once_costs_nothing(monkeypatch, tmp_path):
    load, sign = Input.load, tmp_path / "died"

    def die_once(self, *rest):
        if self.path.name == "b" and not sign.exists():
            sign.touch()
            os._exit(9)
        return load(self, *rest)

    monkeypatch.setattr(Input, "load", die_once)
    assert [outcome.payload for outcome in outcomes("abc", 2)] == [["a"], ["b"], ["c"]]
    assert sign.exists()


def test_results_do_not_pile_up_behind_a_slow_file():
    class SlowFirst:
        def __init__(self):
            self.busy, self.started = [], 0

        def has_room(self):
            return len(self.busy) < 2

        def start(self, number, source):
            self.busy.append(number)
            self.started += 1

        def finished(self):
            yield self.busy.pop(), Outcome()

        def close(self):
            pass

    workers = SlowFirst()
    results = share_out(workers, [Input(Path("a"), Path("a"))] * 1000)
    next(results)
    assert 2 < workers.started < 30
    assert len(list(results)) == 999
