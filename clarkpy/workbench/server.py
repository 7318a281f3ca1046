"""Serve the workbench on the loopback address, with a token that is new at each launch."""

from __future__ import annotations

import logging
import os
import re
import secrets
import socket
import threading
from pathlib import Path
from typing import Any, Self

from waitress import wasyncore
from waitress.server import create_server

from clarkpy.cascade.bundle import bundled_cascades, find_cascade
from clarkpy.document import marks
from clarkpy.errors import GrammarError, Place
from clarkpy.workbench.app import make_app
from clarkpy.workbench.folder import Folder, real
from clarkpy.workbench.session import Session

_LOOPBACK = "127.0.0.1"


class Server:
    """It answers from a thread of its own while it is used as a context.

    `cascade` and `document` are opened first. `resp` is the pointer that marks the person's decisions.
    """

    def __init__(
        self, folder: Path, cascade: str | None = None, document: str | None = None, port: int = 0, resp: str = "editor"
    ) -> None:
        if not os.path.isdir(folder):
            raise GrammarError("there is no such folder", Place(str(folder)), "`clarkpy init` makes a project.")
        home = Folder(Path(folder))
        if cascade is not None and cascade not in bundled_cascades():
            cascade = home.name(find_cascade(_name_in(home, cascade), home.root))
        if document is not None:
            document = home.name(home.file(_name_in(home, document)))
        session = Session(home, cascade, document, _pointer(resp))
        try:
            listener = socket.create_server((_LOOPBACK, port))
        except OSError as error:
            hint = "Leave out --port, and a free one is chosen."
            raise GrammarError(f"cannot listen on port {port}: {os.strerror(error.errno or 0)}", None, hint) from None
        self.port: int = listener.getsockname()[1]
        self.token = secrets.token_urlsafe(32)
        # A browser sends no fragment, so the token reaches no log and no other site.
        self.url = f"http://{_LOOPBACK}:{self.port}/#token={self.token}"
        self.app = make_app(session, self.token, self.port)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # Requests are meant to wait their turn.
        self._channels: dict[int, Any] = {}
        self._server: Any = create_server(self.app, map=self._channels, sockets=[listener], ident="clarkpy")
        self._thread = threading.Thread(target=self._server.run, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def wait(self) -> None:
        while self._thread.is_alive():
            self._thread.join(0.5)  # On Windows, only a wait with a limit lets Ctrl-C through.

    def __exit__(self, *_: object) -> None:
        self._server.task_dispatcher.shutdown()
        self._server.trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))
        self._thread.join(5)


def _name_in(folder: Folder, given: str) -> str:
    """A path from the command line may start at the folder, or at the current one."""
    if os.path.isfile(given) and not os.path.isfile(folder.root / given):
        given = str(real(Path(given)))
    return folder.name(folder.path(given))


def _pointer(name: str) -> str:
    pointer = name if re.search("[#:]", name) else "#" + name
    if not re.fullmatch(r"[^\s<>\"']{2,}", pointer) or not pointer.isprintable() or marks.POINTER.fullmatch(pointer):
        raise GrammarError(f'"{name}" cannot stand for a person in resp', None, "Give one word, such as your initials.")
    return pointer
