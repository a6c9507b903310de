"""Lets tablets' uploads go before long work."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_PAUSE_S = 2.0


class RightOfWay:
    """Threads share one interpreter, and an upload would queue behind a busy one after every query."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._claims = 0

    @contextmanager
    def claim(self) -> Iterator[None]:
        with self._changed:
            self._claims += 1
        try:
            yield
        finally:
            with self._changed:
                self._claims -= 1
                self._changed.notify_all()

    def give(self) -> None:
        """Pause while anything has a claim, but not for ever: a stream of uploads must not stop the work."""
        with self._changed:
            self._changed.wait_for(lambda: not self._claims, _LONGEST_PAUSE_S)
