"""What the page can ask for. Each public method of `Session` answers the route of its name."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from clarkpy.cascade.bundle import bundled_cascades, cascade_for
from clarkpy.corpus.formats import SUFFIXES, TEXT_SUFFIXES, load_any, with_format
from clarkpy.corpus.inputs import Input
from clarkpy.document.document import Document, draft_of
from clarkpy.document.language import language_of
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.source import check_size
from clarkpy.errors import ClarkError, ClarkWarning, DocumentError, GrammarError, Place
from clarkpy.evaluation.explanation.explaining import explain
from clarkpy.files import plain_lines, read_bytes, reading_through
from clarkpy.settings import Settings
from clarkpy.workbench import reports
from clarkpy.workbench.blocks import Blocks
from clarkpy.workbench.editing import Buffers, decoded, encoded, notation_of, require_editable
from clarkpy.workbench.folder import Folder, Refusal, version_of
from clarkpy.workbench.loading import Loaded, Loader
from clarkpy.workbench.outline import Json, Outline
from clarkpy.workbench.pages import Opened
from clarkpy.workbench.preview import Preview
from clarkpy.workbench.review import Review

T = TypeVar("T")
ROUTES = ("project", "file", "save", "outline", "preview", "explain", "types", "query", "evaluate", "diff", "review")
_PASTED = Path("pasted text")
_KINDS = {str: "a text", int: "a whole number", bool: "true or false", dict: "an object"}


class Request:
    def __init__(self, values: Json, folder: Folder) -> None:
        self._values = values
        texts = self.get("buffers", dict) or {}
        if not all(isinstance(text, str) for text in texts.values()):
            raise Refusal('each of the "buffers" must be a text')
        self.buffers = Buffers(folder, texts)

    def get(self, key: str, kind: type[T]) -> T | None:
        value = self._values.get(key)
        if value is not None and type(value) is not kind:
            raise Refusal(f'"{key}" must be {_KINDS[kind]}')
        return value

    def require(self, key: str, kind: type[T]) -> T:
        if (value := self.get(key, kind)) is None:
            raise Refusal(f'"{key}" is missing')
        return value


class Session:
    """It serves one request at a time."""

    def __init__(self, folder: Folder, cascade: str | None, document: str | None, resp: str) -> None:
        self._folder, self._cascade, self._document, self._resp = folder, cascade, document, resp
        self._loader = Loader()
        self._opened: tuple[Input, Opened] | None = None

    def answer(self, route: str, values: Json) -> Any:
        request = Request(values, self._folder)
        method: Callable[[Request], Json] = getattr(self, route)
        with reading_through(request.buffers), warnings.catch_warnings(record=True, action="always") as warned:
            answer = method(request)
        messages = dict.fromkeys(str(w.message) for w in warned or () if issubclass(w.category, ClarkWarning))
        if "warnings" in answer:
            answer["warnings"] += [self.fault(ClarkError(message)) for message in messages]
        return self._named(answer) if route in ("explain", "query", "evaluate", "diff") else answer

    def fault(self, error: ClarkError) -> Json:
        file = error.file and self._folder.name(error.file)
        message = error.message.replace(f"{self._folder.root}/", "")
        return {"message": message, "hint": error.hint, "file": file, "line": error.line, "column": error.column}

    def _named(self, value: Any) -> Any:
        """A result of the library, with its files named as the page knows them."""
        if isinstance(value, dict):
            return {
                key: self._folder.name(inner) if key == "file" and isinstance(inner, str) else self._named(inner)
                for key, inner in value.items()
            }
        return list(map(self._named, value)) if isinstance(value, list | tuple) else value

    def _load(self, request: Request) -> Loaded:
        return self._loader.load(request.require("cascade", str), request.buffers)

    def _input(self, request: Request) -> Input:
        if (name := request.get("document", str)) is None:
            text = request.require("text", str)
            is_xml = text.lstrip().startswith("<") and text.rstrip().endswith(">") and "</" in text
            if is_xml:
                with suppress(DocumentError):
                    return Input(_PASTED, _PASTED, data=Document.parse(text).to_bytes())
            if not text.strip():
                return Input(_PASTED, _PASTED, data=b"<doc/>")
            return Input(_PASTED, _PASTED, data=text.encode(errors="replace"), format="text")
        path = self._folder.file(name)
        check_size(path.stat().st_size, str(path))
        if path.suffix.lower() not in (*SUFFIXES, *TEXT_SUFFIXES):
            raise Refusal("this is not a document", Place(name), f"Documents end in {', '.join(SUFFIXES)} or .txt.")
        return with_format(Input(path, Path(path.name), data=read_bytes(path, DocumentError)))

    def _open(self, request: Request) -> Opened:
        source = self._input(request)
        if self._opened is None or self._opened[0] != source:
            is_file = source.path is not _PASTED
            version = version_of(source.data or b"") if is_file else None
            text = draft_of(load_any(source, source.format)).source
            self._opened = source, Opened(text, version, is_file and source.format == "xml")
        return self._opened[1]

    def project(self, request: Request) -> Json:
        files, documents = [], []
        for path in self._folder.files():
            name, notation = self._folder.name(path), notation_of(path)
            if notation:
                kind = "list" if notation == "text" else "cascade" if notation == "toml" else "grammar"
                files.append({"path": name, "kind": kind, "notation": notation})
            if path.suffix.lower() in TEXT_SUFFIXES or (path.suffix.lower() in SUFFIXES and not notation):
                documents.append(name)
        # The first is opened. Gold has its names already, and would show little of the rules' work.
        documents.sort(key=lambda name: (SUFFIXES.get(Path(name).suffix.lower()) != "xml", "gold" in Path(name).parts))
        cascades = [f["path"] for f in files if f["kind"] == "cascade" and _is_cascade(self._folder.path(f["path"]))]
        grammars = [f["path"] for f in files if f["kind"] == "grammar" and not f["path"].endswith(".tdl")]
        document = self._document or next(iter(documents), None)
        return {
            "folder": str(self._folder.root),
            "resp": self._resp,
            "cascade": self._cascade or next(iter(cascades + grammars), None) or self._bundled_for(document),
            "document": document,
            "cascades": cascades,
            "bundled": list(bundled_cascades()),
            "files": files,
            "documents": documents,
            "types": list(NAME_TYPES),
        }

    def _bundled_for(self, document: str | None) -> str | None:
        with suppress(ClarkError):
            opened = self._open(Request({"document": document}, self._folder))
            return cascade_for(language_of(opened.source.root))
        return None

    def file(self, request: Request) -> Json:
        path = self._folder.file(request.require("path", str))
        notation = require_editable(self._folder, path)
        data = read_bytes(path, GrammarError)
        text, name, is_own = plain_lines(decoded(path, data)[0]), self._folder.name(path), self._folder.is_own(path)
        return {"path": name, "text": text, "version": version_of(data), "readonly": not is_own, "notation": notation}

    def save(self, request: Request) -> Json:
        path, version = self._folder.path(request.require("path", str)), request.get("version", str)
        old = self._folder.unchanged(path, version)
        require_editable(self._folder, path)
        return {"version": self._folder.replace(path, encoded(path, request.require("text", str), old), version)}

    def outline(self, request: Request) -> Json:
        outline = Outline(self._load(request), self._folder)
        doubts = list(map(self.fault, outline.doubts()))
        return {"stages": outline.stages(), "rules": outline.rules(), "files": outline.files(), "warnings": doubts}

    def types(self, request: Request) -> Json:
        return {"hierarchies": Outline(self._load(request), self._folder).hierarchies()}

    def preview(self, request: Request) -> Json:
        began = time.perf_counter()
        loaded, opened, page = self._load(request), self._open(request), max(request.get("page", int) or 0, 0)
        preview = Preview(loaded.subject, opened, request.get("until", str), page)
        page = min(page, preview.whole.pages - 1)
        outline = Outline(loaded, self._folder)
        blocks = Blocks(preview, outline, self._resp)
        return {
            "blocks": [blocks.block(text) for text in preview.texts(page)],
            "stages": outline.stage_names,
            "page": page,
            "pages": preview.whole.pages,
            "version": opened.version,
            "warnings": [],
            "seconds": round(time.perf_counter() - began, 3),
        }

    def explain(self, request: Request) -> Json:
        subject = self._load(request).subject
        opened = self._open(request).input_of(subject)
        start, end = request.require("start", int), request.require("end", int)
        if not 0 <= start <= end <= opened.positions.at(len(opened.source.text)):
            raise Refusal("the selection is not in the document")
        part = opened.around(opened.page_at(start))
        offsets = part.positions.offsets(start, min(end, part.positions.at(len(part.source.text))))
        return explain(subject, Document(part.source), *offsets, rule=request.get("rule", str)).to_json()

    def query(self, request: Request) -> Json:
        preview = Preview(self._load(request).subject, self._open(request), request.get("until", str), None)
        width = min(max(request.get("width", int) or 40, 1), 500)
        return reports.concordance(preview, request.require("xpath", str), width)

    def evaluate(self, request: Request) -> Json:
        gold = reports.gold_files(self._folder, request.require("gold", str))
        return reports.evaluation(self._load(request).subject, gold, bool(request.get("chunks", bool)))

    def diff(self, request: Request) -> Json:
        with reading_through(saved := Buffers(self._folder, {})):
            old = self._loader.load(request.get("against", str) or request.require("cascade", str), saved)
        gold = request.get("gold", str)
        if gold:
            sources = reports.gold_files(self._folder, gold)
        elif request.get("document", str):
            sources = [self._input(request)]
        else:
            sources = [Input(_PASTED, _PASTED, data=self._open(request).source.to_bytes())]
        chunks = bool(request.get("chunks", bool))
        return reports.difference(old.subject, self._load(request).subject, sources, bool(gold), chunks)

    def review(self, request: Request) -> Json:
        opened = self._open(request)
        if not opened.is_writable:
            hint = "Make an XML file of it with `clarkpy import`, and open that."
            raise Refusal("a review can be saved only in an XML file", None, hint)
        path, version = self._folder.file(request.require("document", str)), request.require("version", str)
        self._folder.unchanged(path, version)
        page = max(request.get("page", int) or 0, 0)
        review = Review(
            opened, Preview(self._load(request).subject, opened, request.get("until", str), page), self._resp
        )
        review.decide(request.require("decision", str), request.require("id", str), request.get("type", str) or "")
        return {"version": self._folder.replace(path, review.document.to_bytes(), version)}


def _is_cascade(path: Path) -> bool:
    """A broken file counts, so that its fault can be shown and mended."""
    try:
        settings = Settings.load(path)
    except ClarkError:
        return True
    return "stage" in settings or str(settings.values.get("extends")) in bundled_cascades()
