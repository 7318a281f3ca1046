"""Time each language's cascade beside `bg`: its start, and its speed on about 25,000 tokens that it has not met.

python benchmarks/languages.py DATA
"""

from __future__ import annotations

import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from xml.sax.saxutils import escape

import clarkpy

LANGUAGES = ("bg", "en", "de", "fr", "es", "cs")
CHARACTERS = 130_000


def sample(folder: Path) -> str:
    lines = [line for path in sorted(folder.glob("names*.jsonl")) for line in path.read_text("utf-8").split("\n")]
    text = "\n".join(json.loads(line)["text"] for line in lines if line)[:CHARACTERS]
    paragraphs = ("".join(filter(str.isprintable, line)) for line in text.split("\n"))
    return "<text>" + "".join(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs) + "</text>"


def start(language: str) -> float:
    """The CPU time of the whole command on one sentence."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "clarkpy", "annotate", "-", "-c", language]
    subprocess.run(command, input=b"<p>Anna Lee, 3 May.</p>", capture_output=True, check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def speed(language: str, xml: str) -> float:
    cascade = clarkpy.Cascade.load(language)
    before = time.process_time()
    cascade.apply(document := clarkpy.Document.parse(xml))
    document.to_bytes()
    seconds = time.process_time() - before
    return float(document.xpath("count(//w) + count(//pc)")[0]) / seconds


def main(data: Path) -> None:
    speeds = {language: speed(language, sample(data / language)) for language in LANGUAGES}
    for language, own in speeds.items():
        seconds = min(start(language) for _ in range(2))
        print(f"{language}: starts in {seconds:.1f} s; {own:,.0f} tokens/s, {own / speeds['bg']:.2f} times bg")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
