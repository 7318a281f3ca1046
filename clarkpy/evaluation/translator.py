"""Put the translations of entities into their sentences, and hand those to the user's translator."""

from __future__ import annotations

import shlex
import shutil
import subprocess
from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

from clarkpy.corpus.glossary import entity_type, translations_in
from clarkpy.document.tree import Element
from clarkpy.errors import ClarkError, GrammarError

_CONTRACT = "It reads lines in UTF-8 on standard input, and writes one line for each."


def prepared(element: Element, entities: str) -> str:
    """The text of an element of the plain view, with its outermost entities translated, or `marked`."""
    text = "".join(element.itertext())
    translations = [one for one in translations_in(element) if one.sure or entities != "sure"] if text else []
    if translations and entities != "marked":
        return " ".join(translations[0].text.split())
    if translations:
        best = translations[0]
        attributes = f"type={quoteattr(entity_type(element))} translation={quoteattr(' '.join(best.text.split()))}"
        return f'<entity {attributes} sure="{"yes" if best.sure else "no"}">{escape(text)}</entity>'
    own = escape(element.text or "") if entities == "marked" else element.text or ""
    return own + "".join(prepared(child, entities) + (child.tail or "") for child in element)


class Translator:
    """Without a command, it copies. A line is translated once, so that only what the rules change can differ."""

    def __init__(self, command: str | None, entities: str) -> None:
        #: What it is given: `all` translations, the `sure` ones, or the entities `marked`.
        self.entities = entities
        self._known = {"": ""}
        try:
            self._words = shlex.split(command or "")
        except ValueError as error:
            raise GrammarError(f"cannot read the translator's command: {str(error).lower()}") from None
        if command is not None and not (self._words and shutil.which(self._words[0])):
            message = f'the translator "{"".join(self._words[:1])}" is not a program that can be run'
            raise GrammarError(message, None, "The command runs without a shell. For a pipeline, write a script.")

    def translate(self, lines: Sequence[str]) -> list[str]:
        if not self._words:
            return list(lines)
        if new := [line for line in dict.fromkeys(lines) if line not in self._known]:
            self._known.update(zip(new, self._run(new), strict=True))
        return [self._known[line] for line in lines]

    def _run(self, lines: list[str]) -> list[str]:
        name, data = self._words[0], "".join(f"{line}\n" for line in lines).encode()
        try:
            done = subprocess.run(self._words, input=data, stdout=subprocess.PIPE, check=False)
            if done.returncode:
                raise ClarkError(f"the translator {name} ended with the status {done.returncode}")
            answers = [line.decode("utf-8-sig") for line in done.stdout.splitlines()]
        except OSError as error:
            raise ClarkError(f"cannot run the translator {name}: {error.strerror}") from None
        except UnicodeDecodeError:
            raise ClarkError(f"the translator {name} did not write UTF-8", None, _CONTRACT) from None
        if len(answers) != len(lines):
            raise ClarkError(f"the translator {name} gave {len(answers)} lines for {len(lines)}", None, _CONTRACT)
        return answers
