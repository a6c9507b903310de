"""A piece of long work: its thread, its progress and its outcome."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from siteapp.server.child import TICK_S, USERS_ERRORS, T, Task, run_in_child
from siteapp.store.site import Site

CHILDREN_AT_ONCE = 2
_turns = threading.Semaphore(CHILDREN_AT_ONCE)


class CancelledError(Exception):
    pass


@dataclass(frozen=True, kw_only=True)
class Done:
    """A file to hand over, or a message for the page that the work was started from."""

    message: str = ""
    content: bytes | Path | None = None
    name: str = ""
    warnings: Sequence[str] = ()


@dataclass(kw_only=True)
class Job:
    site: Site
    title: str
    owner: str
    back: str
    project_id: int | None
    cancellable: bool
    waiting: bool = False  # for its turn to have a child
    progress: tuple[int, int] = (0, 0)
    done: Done | None = None
    error: Exception | None = None
    cancelled: bool = False
    finished: threading.Event = field(default_factory=threading.Event)
    _scratch: TemporaryDirectory[str] | None = None  # removed, at the latest, when the job is dropped

    def start(self, work: Callable[["Job"], Done]) -> None:
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[["Job"], Done]) -> None:
        try:
            self.done = work(self)
        except Exception as error:
            if not isinstance(error, (*USERS_ERRORS, CancelledError)):
                logging.getLogger("siteapp").exception("%s failed", self.title)
            self.error = error
        finally:
            if self._scratch and not (self.done and isinstance(self.done.content, Path)):
                self._scratch.cleanup()
            self.site.close()
            self.finished.set()

    def advance(self, done: int, total: int) -> None:
        """Progress of work in the server's own process, which must pause for uploads."""
        self._watch(done, total)
        self.site.let_uploads_pass()

    def _watch(self, done: int, total: int) -> None:
        if self.cancelled:
            raise CancelledError
        self.progress = (done, total)

    def in_child(self, task: Task[T]) -> T:
        while not _turns.acquire(timeout=TICK_S):
            self.waiting = True
            self._watch(0, 0)
        self.waiting = False
        try:
            self._scratch = TemporaryDirectory(prefix="siteapp-", ignore_cleanup_errors=True)
            return run_in_child(self.site, task, Path(self._scratch.name), self._watch)
        finally:
            _turns.release()
