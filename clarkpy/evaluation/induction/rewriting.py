"""Copy the text of the seed rule, with a proposed word in the place of its context."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import dropwhile, takewhile
from pathlib import Path

from clarkpy.errors import GrammarError
from clarkpy.evaluation.induction.bootstrapping import Proposal
from clarkpy.evaluation.induction.seeds import Seed
from clarkpy.files import read_text
from clarkpy.matching.patterns import Capture, subpatterns
from clarkpy.notations.clark.statements import statements
from clarkpy.notations.clark_xml.definitions import is_xml
from clarkpy.notations.nert import statements as nert

#: Gives the new rule, from its name and the proposal.
Rewrite = Callable[[str, Proposal], str]

_USE_LIST = "Use --format list."
_TAG_OR_ARROW = re.compile(r"""<(?:[^<>"']|"[^"]*"|'[^']*')*>|(->)""")
#: The pieces of a `.clark` expression in which a colon, a hash or "and" means something else, and then any other.
_PIECE = re.compile(r'"(?:[^"^]|\^.)*"|/(?:[^/\\]|\\.)+/|<\s*[\w#@%.:-]+\s*>|#.*|\$?[\w-]+|\S')


def rewriter(seed: Seed, by_lemma: bool) -> Rewrite:
    place = seed.production.place
    path = Path(place.file or "")
    if path.suffix.lower() in (".xtdl", ".tdl", ".mice") or is_xml(path):
        raise GrammarError("only .clark and .nert rules can be written", place, _USE_LIST)
    return _nert(seed, path, by_lemma) if path.suffix.lower() == ".nert" else _clark(seed, path)


def _clark(seed: Seed, path: Path) -> Rewrite:
    rule, place = seed.production.rule, seed.production.place
    captures = {part.name for part in subpatterns(seed.context.pattern) if isinstance(part, Capture)}
    if seed.context.binds or captures & seed.production.output.references:
        raise GrammarError("the rule needs a variable or a capture of its context", place, _USE_LIST)
    found = statements(read_text(path), str(path), path.parent, {path.resolve()})
    text = next(statement.whole.text for statement in found if statement.whole.place() == place)
    arrow = next(piece.end() for piece in _TAG_OR_ARROW.finditer(text) if piece[1])
    conditions: list[list[re.Match[str]]] = [[]]
    colons = 0
    for piece in _PIECE.finditer(text, arrow):
        if piece[0] in (":", "and"):
            colons += piece[0] == ":"
            conditions.append([])
        elif colons != 1 and not piece[0].startswith("#"):
            conditions[-1].append(piece)
    pieces = list(filter(None, conditions))[rule.contexts.index(seed.context)]
    before, after = text[: pieces[0].start()], text[pieces[-1].end() :]
    priority = f"@priority {rule.priority}\n" if rule.priority else ""

    def rewrite(name: str, proposal: Proposal) -> str:
        words = " | ".join(f'"{form}"i' for form in dict.fromkeys(map(str.lower, proposal.forms)))
        return f"@rule {name}\n{priority}{before}{words}{after}"

    return rewrite


def _nert(seed: Seed, path: Path, by_lemma: bool) -> Rewrite:
    """The seed's examples are left out, since the new rule would not match them."""
    place, later = seed.production.place, {production.place for production in seed.stage.rules.productions}
    later.remove(place)
    found = nert.statements(read_text(path), str(path), path.parent, {path.resolve()})
    statements = takewhile(
        lambda part: (
            part.directive not in (nert.DEFINITION, nert.END)
            and part.directive[0] != "@"
            and part.whole.place() not in later
        ),
        dropwhile(lambda part: part.whole.place() != place, found),
    )
    parts = [part for part in statements if part.directive not in (nert.RULE, "Example", "Counter-example")]
    side = "Left" if seed.context.left else "Right"
    at = [part.directive for part in parts].index(side)
    lines = ["\n".join(line.rstrip() for line in part.whole.text.split("\n") if line.strip()) for part in parts]
    transfer = seed.stage.rules.transfer
    # A grammar that asks for no readings may have no analyser to give it base forms.
    has_bases = by_lemma and transfer is not None and transfer.needs_readings is not None

    def rewrite(name: str, proposal: Proposal) -> str:
        words = [proposal.word] if has_bases else dict.fromkeys(map(str.lower, proposal.forms))
        choice = "|".join(word.replace(".", "\\.").replace(" ", "\\s") for word in words)
        context = f"{side}: <{'base' if has_bases else 'orth'}~(?i){choice}>"
        return "\n".join([f"Rule({name})", *lines[:at], context, *lines[at + 1 :]])

    return rewrite
