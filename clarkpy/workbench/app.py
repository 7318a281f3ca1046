"""The web application: who may ask, and how questions and answers travel."""

from __future__ import annotations

import hmac
import json
import threading
from importlib.util import find_spec
from pathlib import Path

from flask import Flask, Response, request, send_from_directory
from werkzeug.exceptions import BadRequest, Forbidden, HTTPException, NotFound, Unauthorized

from clarkpy.corpus.running import internal_error
from clarkpy.errors import ClarkError
from clarkpy.workbench.folder import Refusal
from clarkpy.workbench.session import ROUTES, Session

_STATIC = Path(__file__).parent / "static"
_LARGEST_REQUEST = 32 * 2**20
# Some systems' tables call these plain text, and a browser then refuses to run them.
_MEDIA = {".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".svg": "image/svg+xml"}
_HEADERS = {
    # Ace writes its styles into the page.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def _ace_folder() -> Path:
    """The package is only looked for: importing it would import Django."""
    spec = find_spec("django_ace")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "static" / "django_ace" / "ace"


def _json(value: object, status: int = 200) -> Response:
    return Response(json.dumps(value, ensure_ascii=False).encode(errors="replace"), status, mimetype="application/json")


def make_app(session: Session, token: str, port: int) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    hosts = {f"127.0.0.1:{port}", f"localhost:{port}", *(("127.0.0.1", "localhost") if port == 80 else ())}
    folders = {"static": _STATIC, "ace": _ace_folder()}
    turn = threading.Lock()

    @app.before_request
    def check_caller() -> None:
        host = request.headers.get("Host", "")
        if host not in hosts:
            raise Forbidden("the workbench answers only under its own address")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise Forbidden("the workbench answers only its own page")
        given = request.headers.get("Authorization", "").encode(errors="replace")
        if request.path.startswith("/api/") and not hmac.compare_digest(given, f"Bearer {token}".encode()):
            raise Unauthorized("the token is missing or old: open the address that `clarkpy workbench` printed")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.get("/")
    @app.get("/<any(static, ace):folder>/<path:name>")
    def asset(folder: str = "static", name: str = "index.html") -> Response:
        return send_from_directory(folders[folder], name, mimetype=_MEDIA.get(Path(name).suffix))

    @app.post("/api/<route>")
    def api(route: str) -> Response:
        if route not in ROUTES:
            raise NotFound("there is no such route")
        if not isinstance(values := request.get_json(silent=True), dict):
            raise BadRequest("expected a JSON object")
        with turn:
            return _json(session.answer(route, values))

    @app.errorhandler(Exception)
    def report(error: Exception) -> Response:
        if isinstance(error, HTTPException):
            return _json({"error": session.fault(ClarkError(error.description or error.name))}, error.code or 500)
        if isinstance(error, ClarkError):
            return _json({"error": session.fault(error)}, error.status if isinstance(error, Refusal) else 422)
        return _json({"error": session.fault(internal_error(error))}, 500)

    return app
