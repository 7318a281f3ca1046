"""The words for distant contexts, which `.clark`, XTDL and MICE share."""

from clarkpy.matching.patterns import Reach

#: Whether the context is read leftwards, and how far it may stand.
DISTANT = {"earlier": (True, Reach.SIDE), "later": (False, Reach.SIDE), "anywhere": (False, Reach.UNIT)}
SIDES_HINT = "Write earlier … : body : later …; anywhere may stand on either side."


def misplaced(word: str) -> str:
    return f'"{word}" belongs in the {"left" if DISTANT[word][0] else "right"} context'
