"""Check that time is linear in the length of a unit, on rules that make a naive matcher quadratic or worse.

Run `python benchmarks/linear.py`. It times reading, annotating and saving, as CPU time. Each large unit
is timed between small ones, so that a busy machine slows both alike, and the means are shown.
It exits with 1 if ten times the tokens take more than twelve times as long.
"""

from __future__ import annotations

import gc
import sys
import time
from statistics import fmean

import clarkpy

SMALL, LARGE = 20_000, 200_000
HIGHEST_RATIO = 12
RUNS = 6
_RULE = "<x>\\w</x> -> "
_OPTIONALS = '<"#">?, ' * 12
GRAMMARS = {
    "star": _RULE + '<"#">*, <"z">',
    "twelve optional wildcards": _RULE + _OPTIONALS + '<"z">',
    "star, right to left": "@direction right-to-left\n" + _RULE + '<"z">, <"#">*',
    "star, @match longest": "@match longest\n" + _RULE + '<"#">*, <"z">',
    "star in the left context": _RULE + '<"z">, <"#">* : <"#"> :',
    "star in body and right context": _RULE + ': <"#">+ : <"#">*, <"z">',
    "contexts, right to left": "@direction right-to-left\n" + _RULE + '<"z">, <"#">* : <"#">+ : not <"z">',
    "distant contexts": _RULE + 'earlier <"b"> : <"a"> : not later <"z"> and anywhere <"a">, <"b">',
    "short matches under a star": _RULE + '<"#">*, <"z"> | <"a">',
}


def seconds(grammar: clarkpy.Grammar, tokens: int, times: int) -> float:
    """The mean over several units."""
    xml = ("<s>" + '<w msd="a">a</w> <w msd="b">b</w> ' * (tokens // 2) + "</s>").encode()
    spent = 0.0
    for _ in range(times):
        gc.collect()
        started = time.process_time()
        document = clarkpy.Document.parse(xml)
        grammar.apply(document)
        document.to_bytes()
        spent += time.process_time() - started
        del document
    return spent / times


def main() -> int:
    print(f"{'grammar':32}{SMALL:>10,}{LARGE:>10,}{'ratio':>8}")
    ratios = []
    for name, text in GRAMMARS.items():
        grammar = clarkpy.Grammar.parse("@value tag\n" + text)
        runs = [
            (seconds(grammar, SMALL, 5), seconds(grammar, LARGE, 1), seconds(grammar, SMALL, 5)) for _ in range(RUNS)
        ]
        before, large, after = map(fmean, zip(*runs, strict=True))
        small = (before + after) / 2
        ratios.append(large / small)
        print(f"{name:32}{small:>9.3f}s{large:>9.3f}s{ratios[-1]:>8.1f}", flush=True)
    return int(max(ratios) > HIGHEST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
