"""Time the workbench's preview after an edit to each grammar of `bg`, without the browser.

python benchmarks/workbench.py DOCUMENT.xml
"""

from __future__ import annotations

import sys
import time
from pathlib import Path
from statistics import median

from clarkpy.workbench.folder import Folder
from clarkpy.workbench.session import Session


def main(document: Path) -> None:
    session = Session(Folder(document.parent), None, None, "#editor")
    subject = {"cascade": "bg", "document": document.name}

    def preview(buffers: dict[str, str]) -> float:
        began = time.process_time()
        session.answer("preview", subject | {"buffers": buffers})
        return time.process_time() - began

    print(f"first preview\t{preview({}):.2f} s")
    for file in session.answer("outline", subject)["files"]:
        if file.endswith(".clark"):
            text = session.answer("file", {"path": file})["text"]
            print(f"{file}\t{median(preview({file: text + '#' * edit}) for edit in (1, 2, 3)):.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
