"""Annotate XML and TEI corpora with cascaded regular grammars. `__all__` is the whole public API."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from clarkpy.cascade.cascade import Cascade
    from clarkpy.cascade.grammar import Grammar
    from clarkpy.document.document import Document, load
    from clarkpy.errors import ClarkError, ClarkWarning, DocumentError, GrammarError

__version__ = "0.1.0"
__all__ = ["Cascade", "ClarkError", "ClarkWarning", "Document", "DocumentError", "Grammar", "GrammarError", "load"]

_HOMES = {
    "Cascade": "cascade.cascade",
    "Grammar": "cascade.grammar",
    "Document": "document.document",
    "load": "document.document",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Importing on first use keeps `clarkpy --help` instant.
        if name not in __all__:
            raise AttributeError(f"module 'clarkpy' has no attribute '{name}'")
        return getattr(import_module(f"clarkpy.{_HOMES.get(name, 'errors')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
