"""Time clarkpy beside spaCy, NLTK and lxml as rules, word lists and files grow, and print the tables as Markdown.

python benchmarks/compare.py DATA [PART...] [--plot FILE]
"""

from __future__ import annotations

import argparse
import json
import os
import random
import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import samples
from plot import Series, draw
from processes import CLARKPY, Command, Cost, least, once

_HERE = Path(__file__).parent
_RIVAL = (sys.executable, _HERE / "rivals.py")
_TOKENS, _SIZES = 400_000, (10_000, 100_000, 1_000_000)
#: A program that needs more CPU seconds is stopped, and is not tried on anything larger.
_LIMIT = 40
#: A run that is shorter than this is made three times.
_SHORT = 6
_LOOK_UP = '[[stage]]\nkind = "gazetteer"\nfiles = "name.txt"\n\n[[stage]]\nkind = "grammar"\nfile = "name.clark"\n'


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for row in (heads, ["---"] * len(heads), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def _measure(series: Series, size: int, commands: Mapping[str, Command]) -> None:
    """The first run of clarkpy fills its cache, and does not count."""
    done = len(series.costs.get("clarkpy", ()))
    wanted = {name: own for name, own in commands.items() if len(series.costs.setdefault(name, {})) == done}
    once(commands["clarkpy"])
    runs = {name: [cost] for name, command in wanted.items() if (cost := once(command, _LIMIT))}
    for name in [name for name, own in runs.items() if own[0].seconds < _SHORT] * 2:
        runs[name] += least(commands[name], turns=1)
    for name, own in runs.items():
        series.costs[name][size] = min(own)


def _show(series: Series) -> Series:
    def cell(cost: Cost | None, own: Cost) -> str:
        if cost is None:
            return f"over {_LIMIT} s"
        return f"{cost.seconds:.2f} s" if cost is own else f"{cost.seconds / own.seconds:.2f}"

    print(f"{series.title}\n")
    _table(
        [series.measure, *series.costs, "Peak MB"],
        (
            [
                f"{size:,}",
                *(cell(costs.get(size), own) for costs in series.costs.values()),
                ", ".join(f"{costs[size].megabytes:,.0f}" if size in costs else "–" for costs in series.costs.values()),
            ]
            for size, own in series.costs["clarkpy"].items()
        ),
    )
    return series


class Parts:
    def __init__(self, data: Path, folder: Path) -> None:
        self._data, self._folder = data, folder
        self._ours, self._theirs, self._other = (folder / f"{name}.xml" for name in ("ours", "theirs", "other"))

    def _write(self, name: str, text: str) -> Path:
        (self._folder / name).write_text(text, "utf-8")
        return self._folder / name

    def _annotate(self, source: Path, *options: str | Path) -> Command:
        return *CLARKPY, "annotate", source, *options, "--jobs", "1", "-o", self._ours

    @cached_property
    def _sentences(self) -> list[samples.Sentence]:
        return samples.read_tagged(self._data / "bg" / "tagged-train.conllu")

    @cached_property
    def _rules(self) -> list[samples.Rule]:
        return samples.tag_rules(self._sentences)

    def _tagged(self, tokens: int) -> Path:
        return self._write("tagged.xml", samples.tagged_text(self._sentences, tokens))

    def _chunk(self, series: Series, size: int, source: Path, count: int) -> None:
        assert count <= len(self._rules)
        rules = self._write("rules.json", json.dumps(self._rules[:count]))
        commands = {
            "clarkpy": self._annotate(source, "-g", self._write("np.clark", samples.in_clark(self._rules[:count]))),
            "spaCy": (*_RIVAL, "matcher", source, self._theirs, rules),
            "NLTK": (*_RIVAL, "chunker", source, self._other, rules),
            "lxml": (*_RIVAL, "copy", source, self._other),
        }
        self._race(series, size, commands)

    def _race(self, series: Series, size: int, commands: Mapping[str, Command]) -> None:
        _measure(series, size, commands)
        if size in series.costs["spaCy"] and _phrases(self._ours) != _phrases(self._theirs):
            sys.exit(f"{series.title}, {size:,}: spaCy found other phrases")

    def rules(self) -> Series:
        series, source = Series(f"Rules, on {_TOKENS:,} tokens", "Rules"), self._tagged(_TOKENS)
        for count in (3, 30, 300, 3000, 10_000):
            self._chunk(series, count, source, count)
        return _show(series)

    def size(self) -> Series:
        series = Series("File size, with 30 rules", "Tokens")
        for tokens in _SIZES:
            self._chunk(series, tokens, self._tagged(tokens), 30)
        return _show(series)

    def gazetteer(self) -> Series:
        series, chance = Series(f"Gazetteer, on {_TOKENS // 2:,} tokens", "Entries"), random.Random(1)
        names = list(samples.names(1_000_000, chance))
        source = self._write("names.xml", samples.text_with(names[:1000], _TOKENS // 2, chance))
        self._write("name.clark", "<np>\\w</np> -> $name\n")
        for count in (1000, 10_000, 100_000, 1_000_000):
            entries = self._write("name.txt", "\n".join(names[:count]))
            ours = self._annotate(source, "-c", self._write("look-up.toml", _LOOK_UP))
            self._race(series, count, {"clarkpy": ours, "spaCy": (*_RIVAL, "phrases", source, self._theirs, entries)})
        return _show(series)

    def query(self) -> Series:
        series, test = Series("An XPath query", "Tokens"), "w[starts-with(@msd, 'Np')]"
        for tokens in _SIZES:
            source = self._tagged(tokens)
            ours, theirs = (*CLARKPY, "query", f"//{test}", source), (*_RIVAL, "query", source, f"//t:{test}")
            _measure(series, tokens, {"clarkpy": ours, "lxml": theirs})
        return _show(series)

    def cascade(self) -> Series:
        """lxml parses and writes the annotated file."""
        series, paragraphs = Series("The cascade bg, from raw TEI", "Tokens"), samples.raw_paragraphs(self._data / "bg")
        for share in (100, 10, 1):
            source = self._write("raw.xml", samples.tei(paragraphs[: len(paragraphs) // share]))
            once(ours := self._annotate(source, "-c", "bg"))
            tokens = sum(map(self._ours.read_text("utf-8").count, ("</w>", "</pc>")))
            _measure(series, tokens, {"clarkpy": ours, "lxml": (*_RIVAL, "copy", self._ours, self._other)})
        _show(series)
        print(f"{tokens / series.costs['clarkpy'][tokens].seconds:,.0f} tokens/s, with the start\n")
        [cost] = least((sys.executable, _HERE / "stages.py", "bg", source), turns=2)
        steps = json.loads(cost.output)
        _table(["Step", "Share"], ([name, f"{own / sum(steps.values()):.0%}"] for name, own in steps.items()))
        return series

    def start(self) -> None:
        sentence = self._write("one.xml", samples.tei(["<p>Иван Петров замина за Варна на 3 май.</p>"]))
        commands = {"--help": (*CLARKPY, "--help"), "annotate -c bg": self._annotate(sentence, "-c", "bg")}
        costs = zip(commands, least(*commands.values(), turns=5), strict=True)
        _table(["Command", "Wall time"], ([f"`{name}`", f"{cost.wall:.2f} s"] for name, cost in costs))


def _phrases(path: Path) -> list[str]:
    from lxml import etree

    return ["".join(phrase.itertext()) for phrase in etree.parse(path).iter("{*}np", "{*}phr")]


def main() -> None:
    parts = ("rules", "size", "gazetteer", "query", "cascade", "start")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}")
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"unknown part {min(unknown)}")
    with TemporaryDirectory() as folder:
        os.environ["CLARKPY_CACHE"] = str(Path(folder, "cache"))
        bench = Parts(options.data, Path(folder))
        results = [getattr(bench, part)() for part in options.parts or parts]
    if options.plot:
        draw(list(filter(None, results)), options.plot)


if __name__ == "__main__":
    main()
