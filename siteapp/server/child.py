"""Long work in a process of its own, where it takes neither the server's interpreter nor its memory.

A child only reads the database. So it may be killed at any moment, and the server's caches stay true.
"""

import ctypes
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import closing, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeVar, cast

from siteapp.rules.inputs import InputError
from siteapp.store.files import remove_partials
from siteapp.store.site import NotFoundError, Site, SiteError, system_time

T = TypeVar("T")
# Called as task(site, progress=…). It is pickled, so it is a module's function or a partial of one.
Task = Callable[..., T]
USERS_ERRORS = (InputError, SiteError, NotFoundError)
TICK_S = 0.1
_SPAWN = multiprocessing.get_context("spawn")  # all that Windows has, and the only safe way beside threads


class ChildDiedError(Exception):
    def __init__(self) -> None:
        super().__init__(
            "The work stopped before it was done: its process was ended, or ran out of memory. No record was "
            "changed. Close other programs on the server, or choose fewer connections, and try again."
        )


def run_in_child(
    site: Site,
    task: Task[T],
    scratch: Path | None = None,
    watch: Callable[[int, int], None] = lambda _done, _total: None,
) -> T:
    """Return what the task returns, or raise what it raises. Its temporary files go in `scratch`.

    `watch` gets the latest progress several times a second, and ends the child by raising.
    """
    pipe, childs_end = _SPAWN.Pipe()
    clock_offset = site.now() - system_time()
    child = _SPAWN.Process(target=_main, args=(childs_end, site.folder, scratch, clock_offset), daemon=True)
    with pipe:
        with childs_end:  # once the child alone holds it, its death closes the pipe
            child.start()
        try:
            pipe.send(task)
            value: Any = (0, 0)
            kind = "progress"
            while kind == "progress":
                watch(*value)
                if pipe.poll(TICK_S):
                    kind, value = pipe.recv()
        except (EOFError, OSError):
            raise ChildDiedError from None
        finally:
            _end(child, site)
    if kind == "error":
        raise value
    return cast(T, value)


def end_children(site: Site) -> None:
    for child in multiprocessing.active_children():
        _end(child, site)


def _end(child: BaseProcess, site: Site) -> None:
    child.kill()
    child.join()
    remove_partials(site.folder, child.pid or 0)


def _main(pipe: Connection, folder: Path, scratch: Path | None, clock_offset: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C comes here too, but is the server's to act on
    threading.Thread(target=_end_with_the_server, args=(folder, scratch)).start()
    tempfile.tempdir = str(scratch) if scratch else None
    due = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + TICK_S
            pipe.send(("progress", (done, total)))

    try:
        task = pipe.recv()
        _lower_priority()
        with closing(Site(folder, read_only=True)) as site:
            site.now = lambda: system_time() + clock_offset
            outcome = ("result", task(site, progress=progress))
        pipe.send(outcome)
    except MemoryError:
        pipe.close()
    except Exception as error:
        told = error if isinstance(error, USERS_ERRORS) else RuntimeError(traceback.format_exc())
        with suppress(OSError):  # the server has gone
            pipe.send(("error", told))


def _end_with_the_server(folder: Path, scratch: Path | None) -> None:
    """A server that is killed can neither end its child nor clear up after it."""
    if server := multiprocessing.parent_process():
        server.join()
    remove_partials(folder, os.getpid())
    if scratch:
        shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def _lower_priority() -> None:
    if sys.platform == "win32":
        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, subprocess.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        with suppress(OSError):
            os.nice(10)
