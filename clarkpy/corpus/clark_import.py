"""Rewrite CLaRK's XML grammars, settings and tokenizers as `.clark`, tokenizer and cascade files."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from pathlib import Path

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.errors import GrammarError, Place, warn
from clarkpy.files import read_bytes, write_atomically
from clarkpy.notations.clark_xml.definitions import TOKENIZER, Part, files_among
from clarkpy.notations.clark_xml.library import Library
from clarkpy.notations.clark_xml.loading import compile_translation
from clarkpy.notations.clark_xml.translation import Translation


def import_clark(paths: Sequence[Path], output: Path, encoding: str | None) -> list[Path]:
    """Write into the folder `output`, and return the files. A file that is there with other content stops it all."""
    files = [file for path in paths for file in (files_among(path.rglob("*")) if path.is_dir() else [path])]
    library, bundled = Library(files, encoding), Tokenizer.load()
    texts: dict[str, str] = {}
    tokenizers: dict[Part, str] = {}

    def add(title: str, suffix: str, text: str) -> str:
        stem = re.sub(r"[^\w-]+", "_", title).strip("_")[:80] or "grammar"
        taken = {name.casefold() for name in texts}
        names = (f"{stem}{f'-{n}' * (n > 1)}{suffix}" for n in range(1, len(taken) + 2))
        name = next(name for name in names if name.casefold() not in taken)
        texts[name] = text
        return name

    def tokenizer_file(part: Part) -> str:
        if part not in tokenizers:
            tokenizers[part] = add(part.name, ".tokens.toml", library.categories(part).toml(part.name))
        return tokenizers[part]

    stages = []
    for grammar, settings in (run for file in dict.fromkeys(files) for run in library.runs(file)):
        translation = Translation(grammar, settings, library, bundled.categories)
        translation.warn_of_unknown()
        try:
            compile_translation(translation, bundled)
        except GrammarError as error:
            warn(f"{error.message}; it is written as it stands, for you to mend", error.place)
        head = f"# CLaRK's grammar {grammar.name}, from {grammar.path.name}.\n"
        head += f"@tokenizer {tokenizer_file(translation.tokenizer)}\n" if translation.tokenizer else ""
        name = add(grammar.name, ".clark", head + translation.text)
        stages.append(f'\n[[stage]]\nkind = "grammar"\nfile = {json.dumps(name, ensure_ascii=False)}\n')
    for part in library.given(TOKENIZER):
        tokenizer_file(part)
    if stages:
        add("cascade", ".toml", 'description = "Grammars from CLaRK, in the order of their files"\n' + "".join(stages))
    if not texts:
        raise GrammarError("there is no grammar or tokenizer of CLaRK here", Place(", ".join(map(str, paths))))
    written = {output / name: text.encode() for name, text in texts.items()}
    for path, data in written.items():
        if path.exists() and read_bytes(path, GrammarError) != data:
            raise GrammarError("this file exists, with other content", Place(str(path)), "Choose another folder.")
    for path, data in written.items():
        write_atomically(path, data)
    return list(written)
