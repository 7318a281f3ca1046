import re
import shlex
from pathlib import Path

from clarkpy.corpus import annotating

PAGE = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")


def pattern(shown):
    """A line of dots is any lines. The count of examples grows with the bundled grammars."""
    lines = (r"(?:.*\n)*?" if line == "…" else re.escape(line) + "\n" for line in shown.splitlines())
    return re.sub(r"\d+(?=\\ examples)", r"\\d+", "".join(lines))


def edit(path, block):
    old, new = ("".join(line[1:] for line in block.splitlines(True) if line[0] != sign) for sign in "+-")
    text = path.read_text("utf-8")
    assert text.count("\n" + old) == 1
    path.write_text(text.replace("\n" + old, "\n" + new), "utf-8")


def test_the_tutorial_does_what_it_says(run, monkeypatch):
    commands = set()
    for prose, kind, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", PAGE, re.S):
        if kind == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                program, *words = shlex.split(command)
                if program == "cd":
                    monkeypatch.chdir(*words)
                    continue
                fails = "examples failed" in shown
                done = run(*words, status=int(fails))
                output = (done.err if fails else "") + done.out
                assert re.fullmatch(pattern(shown), output), f"{command}\n{output}"
                commands.add(words[0])
            continue
        path = Path(re.findall(r"`([\w/]+\.(?:clark|txt))`", prose)[-1])
        if kind == "diff":
            edit(path, block)
            annotating.load_cascade.cache_clear()  # Each real command is a new process.
        else:
            assert block in path.read_text("utf-8")
    assert commands >= {"init", "annotate", "eval", "explain", "check", "diff"}
