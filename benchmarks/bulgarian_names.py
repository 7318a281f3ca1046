"""Train the name model of `bg` on all topics but one, and score it on that one beside `bg-rules`, for each in turn.

python benchmarks/bulgarian_names.py DATA/bg/names-*.jsonl
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

TRAINING = ("-c", "bg-rules", "--language", "bg", "--correct", "--label", "PRO=MISC", "--label", "EVT=MISC")
SCORING = ("--classes", "PER,LOC,ORG", "--ignore", "GROUP", "--ignore-quotes", "--json", "--jobs", "1")


def clarkpy(*words: str | Path) -> str:
    done = subprocess.run([sys.executable, "-m", "clarkpy", *words], capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout


def f1(topic: Path, *cascade: str | Path) -> float:
    return float(json.loads(clarkpy("eval", topic, *cascade, *SCORING))["total"]["f1"])


def scores(topic: Path, others: list[Path]) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        clarkpy("train", "names", *others, *TRAINING, "-o", model := Path(folder, "bg.model"))
        return f1(topic, "-c", "bg-rules"), f1(topic, "-c", "bg", "--model", model)


def main(topics: list[Path]) -> None:
    if len(topics) < 2:
        sys.exit(__doc__)
    with ThreadPoolExecutor(2) as pool:
        rows = list(pool.map(lambda topic: scores(topic, [other for other in topics if other != topic]), topics))
    means = mean(row[0] for row in rows), mean(row[1] for row in rows)
    print(f"{'Held-out topic':20} bg-rules       bg")
    for name, (rules, hybrid) in zip([*(topic.stem for topic in topics), "Mean"], [*rows, means], strict=True):
        print(f"{name:20} {rules:8.2f} {hybrid:8.2f}")


if __name__ == "__main__":
    main([Path(word) for word in sys.argv[1:]])
