import re
import shlex
import shutil
from pathlib import Path

import conllu

ROOT = Path(__file__).parents[2]


def test_the_walkthrough_does_what_it_says(run, tmp_path):
    shutil.copytree(ROOT / "corpora", tmp_path / "corpora")
    xml, result = tmp_path / "news.xml", tmp_path / "news.conllu"
    page = (ROOT / "docs" / "walkthrough.md").read_text("utf-8")
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if kind == "console":
            command, _, output = block.partition("\n")
            assert run(*shlex.split(command)[2:]).out == output
        elif kind == "diff":
            old, new = (line[1:] for line in block.splitlines())
            assert xml.read_text("utf-8").count(old) == 1
            xml.write_text(xml.read_text("utf-8").replace(old, new), "utf-8")
        else:
            assert block in result.read_text("utf-8")
    assert len(conllu.parse(result.read_text("utf-8"))) == 6
    assert 'type="OtherNE"' in run("annotate", xml, "--redo").out
