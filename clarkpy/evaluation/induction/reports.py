"""Write proposals for a person to accept: as a word list, as rules in the seed's notation, or as JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from clarkpy.evaluation.induction.bootstrapping import Proposal
from clarkpy.evaluation.induction.rewriting import Rewrite
from clarkpy.evaluation.induction.seeds import Seed


def as_json(seed: Seed, proposals: Sequence[Proposal]) -> str:
    entries = [
        asdict(proposal)
        | {"score": round(proposal.score, 6), "examples": [example._asdict() for example in proposal.examples]}
        for proposal in proposals
    ]
    report = {"rule": seed.production.name, "side": "left" if seed.context.left else "right", "proposals": entries}
    return json.dumps(report, ensure_ascii=False, indent=2) + "\n"


def as_list(proposals: Sequence[Proposal]) -> str:
    return "\n".join(f"{''.join(_comments(proposal))}{proposal.word}\n" for proposal in proposals)


def as_rules(seed: Seed, rewrite: Rewrite, proposals: Sequence[Proposal]) -> str:
    rules = []
    for proposal in proposals:
        name = re.sub(r"[^\w.-]+", "-", f"{seed.production.name}-{proposal.word}")
        rules.append(f"{''.join(_comments(proposal))}{rewrite(name, proposal)}\n")
    return "\n".join(rules)


def _comments(proposal: Proposal) -> Iterator[str]:
    facts = [
        f"score {proposal.score:.3f}",
        f"names {proposal.names} known and {proposal.new_names} new",
        f"matches {proposal.matches} of {proposal.occurrences}",
        *([f"round {proposal.round}"] if proposal.round > 1 else []),
        *([f"classes {' '.join(proposal.classes)}"] if proposal.classes else []),
    ]
    yield f"# {', '.join(facts)}\n"
    for file, before, name, after in proposal.examples:
        yield f"#   {' '.join(f'{file}: {before}[{name}]{after}'.split())}\n"
