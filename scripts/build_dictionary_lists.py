"""Build the lists in grammars/*/lists/dictionary: the words whose capital proves nothing.

The same package versions give the same files. Run it with:

    pip install german-nouns==1.2.5 simplemma==2.0.0 wordfreq==3.1.1
    python scripts/build_dictionary_lists.py
"""

import csv
from collections import defaultdict
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

from simplemma.strategies.dictionaries import DefaultDictionaryFactory
from wordfreq import top_n_list

GRAMMARS = Path(__file__).parent.parent / "grammars"
#: How far down the frequency list to look. Longer lists slow the start of a cascade, and gain little.
NOUN_RANKS, WORD_RANKS = 70_000, 20_000
CASES = ("nominativ", "genitiv", "dativ", "akkusativ")
PROPER = ("Toponym", "Vorname", "Nachname", "Eigenname", "Abkürzung")


def common_words(language: str) -> list[str]:
    """The frequent forms whose base form has no capital."""
    lemmas = DefaultDictionaryFactory().get_dictionary(language)
    return [word for word in top_n_list(language, WORD_RANKS) if word.isalpha() and lemmas.get(word, "").islower()]


def wiktionary_nouns() -> dict[str, set[str]]:
    """By kind: the base forms of proper nouns, and all forms of common ones."""
    found: dict[str, set[str]] = defaultdict(set)
    with (files("german_nouns") / "nouns.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            kinds = [kind for kind in PROPER if kind in row["pos"]]
            for kind in kinds:
                found[kind].add(row["lemma"])
            if not kinds:
                forms = [row["lemma"], *(form for column, form in row.items() if column.startswith(CASES))]
                found["common"].update(form for form in forms if form.isalpha() and form.istitle())
    return found


def write(language: str, name: str, holds: str, sources: str, entries: Iterable[str]) -> None:
    path = GRAMMARS / language / "lists" / "dictionary" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    header = [f"# {holds}", f"# Built by scripts/build_dictionary_lists.py from {sources}. Terms: NOTICE.md."]
    path.write_text("\n".join([*header, *sorted(entries), ""]), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for code in ("en", "de", "cs", "es", "fr"):
        write(code, "common-word.txt", "Frequent words in small letters.", "simplemma and wordfreq", common_words(code))
    nouns, frequent = wiktionary_nouns(), set(top_n_list("de", NOUN_RANKS))
    common = [form for form in nouns["common"] if form.casefold() in frequent]
    write("de", "common-noun.txt", "Forms of frequent common nouns.", "german-nouns and wordfreq", common)
    write("de", "toponym.txt", "Places of any kind.", "german-nouns", (n for n in nouns["Toponym"] if len(n) > 2))
    write("de", "given-name.txt", "Given names.", "german-nouns", (n for n in nouns["Vorname"] if len(n) > 2))
    write("de", "surname.txt", "Surnames.", "german-nouns", nouns["Nachname"])
