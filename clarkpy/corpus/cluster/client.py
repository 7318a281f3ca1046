"""Send files to a Dask scheduler, and write what comes back."""

from __future__ import annotations

import contextlib
import logging
import pickle
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from dataclasses import replace
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from clarkpy.corpus.cluster.kit import Kit
from clarkpy.corpus.cluster.worker import Parcel, open_kit, work
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.journal import Attempt, Journal
from clarkpy.corpus.needs import Needs
from clarkpy.corpus.running import Outcome, Task, companions, died, run_one
from clarkpy.errors import ClarkError, DocumentError, GrammarError, Place, require_extra
from clarkpy.files import read_bytes

#: The scheduler holds each input until its result is back. Past this, no thread is given a file to follow its own.
_MOST_BYTES = 256 << 20
#: How often the workers are counted, in seconds. They come and go during a run.
_RECOUNT = 2.0


class _Sent(NamedTuple):
    number: int
    source: Input
    attempt: Attempt
    size: int


class Cluster:
    def __init__(
        self, address: str, task: Task, needs: Needs, journal: Journal | None, tell: Callable[[str], None]
    ) -> None:
        self._address, self._task, self._journal, self._tell = address, task, journal or Journal(task), tell
        kit = pickle.dumps(Kit.pack(task, needs))
        self._client = _connect(address)
        self._kit = self._submit(open_kit, kit)
        self._sent: dict[Any, _Sent] = {}
        self._answered = SimpleQueue[Any]()
        self._done_here: list[tuple[int, Outcome]] = []
        self._threads, self._counted = -1, -_RECOUNT

    def has_room(self) -> bool:
        threads = max(self._count_threads(), 1)
        is_light = sum(sent.size for sent in self._sent.values()) < _MOST_BYTES
        return not self._done_here and len(self._sent) < (2 * threads if is_light else threads)

    def start(self, number: int, source: Input) -> None:
        attempt = self._journal.attempt(source)
        if outcome := attempt.recall():
            self._done_here.append((number, outcome))
        elif not source.is_text or (parcel := self._parcel(source)) is None:
            # It is only to be copied, or it is to fail in the words of a plain run.
            self._done_here.append((number, attempt.record(run_one(self._task, source))))
        else:
            future = self._submit(work, self._kit, parcel)
            self._sent[future] = _Sent(number, source, attempt, len(parcel))
            future.add_done_callback(self._answered.put)

    def finished(self) -> Iterator[tuple[int, Outcome]]:
        if self._done_here:
            yield self._done_here.pop()
            return
        try:
            future = self._answered.get(timeout=_RECOUNT)
        except Empty:
            self._count_threads()
            return
        number, source, attempt, _ = self._sent.pop(future)
        outcome = self._outcome(future, source)
        future.release()
        told = outcome.warnings
        outcome = run_one(lambda _: outcome, source)
        outcome.warnings = told
        yield number, attempt.record(outcome)

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._client.close(timeout=5)

    def _parcel(self, source: Input) -> bytes | None:
        read = partial(read_bytes, fault=DocumentError)
        try:
            whole = replace(source, target=None, data=read(source.path) if source.data is None else source.data)
            return pickle.dumps(Parcel(whole, {path: read(path) for path in companions(self._task, source)}))
        except DocumentError:
            return None

    def _submit(self, function: Callable[..., object], *arguments: object) -> Any:
        with self._connected(), warnings.catch_warnings():
            # Dask would have data scattered, but that is lost with the worker that holds it.
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(function, *arguments, key=f"clarkpy-{function.__name__}-{uuid.uuid4().hex}")

    def _outcome(self, future: Any, source: Input) -> Outcome:
        from distributed import KilledWorker

        with self._connected():
            if future.status != "error":
                with contextlib.suppress(KilledWorker):  # The result was lost, and so was each try to make it again.
                    outcome: Outcome = future.result()
                    return outcome
            error = future.exception()
        if isinstance(error, KilledWorker):
            return died(source)
        hint = "Each worker needs the same clarkpy and Python as this machine."
        return Outcome(error=ClarkError(f"the cluster failed: {error!r}", Place(str(source.path)), hint))

    def _count_threads(self) -> int:
        if monotonic() - self._counted >= _RECOUNT:
            with self._connected():
                threads = sum(self._client.nthreads().values())
            if not threads and self._threads:
                self._tell(f"Waiting for workers to join {self._address}.")
            self._threads, self._counted = threads, monotonic()
        return self._threads

    @contextlib.contextmanager
    def _connected(self) -> Iterator[None]:
        hint = "Give the same command again to go on from here."
        lost = ClarkError(f"the scheduler at {self._address} has gone", None, hint)
        if self._client.status != "running":
            raise lost
        try:
            yield
        except (OSError, CancelledError):
            raise lost from None


def _connect(address: str) -> Any:
    """An address that ends in `.json` is the file in which a scheduler has left its own."""
    require_extra("distributed", "cluster", "--scheduler")
    from distributed import Client

    # It would log a traceback for a lost connection, which we report in a line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    client: Any = Client
    if is_file := address.endswith(".json"):
        read_bytes(Path(address), GrammarError)  # Dask would wait for it forever.
    try:
        return client(**{"scheduler_file" if is_file else "address": address}, set_as_default=False)
    except (OSError, ValueError, KeyError, TypeError, RuntimeError) as error:
        hint = "Give the address that `dask scheduler` printed, such as tcp://127.0.0.1:8786, or its scheduler file."
        raise GrammarError(f'cannot reach a scheduler at "{address}": {error}', None, hint) from None
