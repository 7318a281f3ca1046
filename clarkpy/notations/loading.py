"""Read a grammar file in whichever notation it is written."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from pathlib import Path

import regex

from clarkpy.cache import cached, forgo
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.files import read_text
from clarkpy.notations.clark_xml.definitions import is_xml
from clarkpy.notations.ruleset import RuleSet

_Reader = Callable[[Path, Tokenizer, Collection[str], Sequence[Path]], list[RuleSet]]


def load_rules(
    path: Path, tokenizer: Tokenizer, classes: Collection[str] = (), given: Sequence[Path] = ()
) -> list[RuleSet]:
    """The grammars of a file, in the order in which they run. `given` are the files that are named with it."""
    read = next((read for fits, read in _NOTATIONS if fits(path)), _read_clark)

    def compile_rules() -> list[RuleSet]:
        grammars = read(path, tokenizer, classes, given)
        if any(rules.tokenizer is not tokenizer for rules in grammars):
            forgo()
        return grammars

    if read is _read_xml:  # Such files name each other, and are sought among whatever lies in their folder.
        return read(path, tokenizer, classes, given)
    key = read.__name__, str(path), str(path.absolute()), tokenizer.description, sorted(classes), regex.__version__
    return cached(key, compile_rules, [tokenizer])


def _read_clark(path: Path, tokenizer: Tokenizer, classes: Collection[str], given: Sequence[Path]) -> list[RuleSet]:
    from clarkpy.notations.clark.parser import parse

    if tokenizer.segmenter is not None:  # It cuts the entries of lists, by a dictionary of its own.
        forgo()
    return [parse(read_text(path), str(path), path.parent, tokenizer, classes)]


def _read_xml(path: Path, tokenizer: Tokenizer, classes: Collection[str], given: Sequence[Path]) -> list[RuleSet]:
    from clarkpy.notations.clark_xml.loading import read_grammars

    return read_grammars(path, tokenizer, classes, given)


def _read_xtdl(path: Path, tokenizer: Tokenizer, classes: Collection[str], given: Sequence[Path]) -> list[RuleSet]:
    from clarkpy.notations.xtdl.loading import read_grammar

    return [read_grammar(path, tokenizer, classes)]


def _read_mice(path: Path, tokenizer: Tokenizer, classes: Collection[str], given: Sequence[Path]) -> list[RuleSet]:
    from clarkpy.notations.mice.loading import read_grammar

    return [read_grammar(path, tokenizer, classes)]


def _read_nert(path: Path, tokenizer: Tokenizer, classes: Collection[str], given: Sequence[Path]) -> list[RuleSet]:
    from clarkpy.notations.nert.loading import read_grammar

    return [read_grammar(path, tokenizer)]


def _is_xtdl(path: Path) -> bool:
    return path.suffix.lower() in (".xtdl", ".tdl")


#: For each notation but `.clark`: a test on the file, and its reader.
_NOTATIONS: tuple[tuple[Callable[[Path], bool], _Reader], ...] = (
    (_is_xtdl, _read_xtdl),
    (lambda path: path.suffix.lower() == ".mice", _read_mice),
    (lambda path: path.suffix.lower() == ".nert", _read_nert),
    (is_xml, _read_xml),
)
