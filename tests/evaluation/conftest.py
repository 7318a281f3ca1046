from pathlib import Path

import pytest

from clarkpy.corpus.annotating import Annotate
from clarkpy.corpus.inputs import Input
from clarkpy.evaluation.criteria import Scheme
from clarkpy.evaluation.evaluating import Evaluate
from clarkpy.evaluation.scores import Scores


@pytest.fixture
def score(write):
    """Score gold against a second text, or against a grammar. A text is XML content unless a name says otherwise."""

    def saved(name, text):
        path = write(name, f"<text><p>{text}</p></text>" if name.endswith(".xml") and "<text" not in text else text)
        return Input(path, Path(name))

    def score(gold, found=None, *, grammar=None, settings=None, names=("gold.xml", "found.xml"), keep=(), **flags):
        scheme = Scheme.load(
            settings and str(write("settings.toml", settings)), {k.replace("_", "-"): v for k, v in flags.items()}
        )
        source = saved(names[0], gold)
        if grammar:
            annotate = Annotate(grammars=(str(write(f"{abs(hash(grammar))}/g.clark", grammar)),), name_rules=True)
            task = Evaluate(scheme, annotate, keep=frozenset(keep))
        else:
            task = Evaluate(scheme, outputs={source.path: saved(names[1], found)})
        return Scores([task(source).payload], scheme.classes)

    return score
