"""Bytes that may be too many for memory: a dossier with its photos runs to hundreds of megabytes."""

import weakref
from collections.abc import Iterator
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import IO, Self

from siteapp.rules.inputs import InputError

_IN_MEMORY = 2_000_000
_CHUNK = 1_000_000


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # a full disk refuses the last write again
        file.close()


class Spool:
    """It only grows. Its file has no name, so not even a crash leaves it behind. Iterating gives chunks."""

    def __init__(self) -> None:
        self._file, self._size = SpooledTemporaryFile(_IN_MEMORY), 0  # noqa: SIM115
        self.discard = weakref.finalize(self, _discard, self._file)

    def add(self, content: bytes) -> slice:
        """Returns where it lies."""
        try:
            self._file.seek(self._size)
            self._file.write(content)
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"The PDF was not made: the system's temporary folder refused it ({error.strerror}). "
                "Free some space there, or print fewer connections at once."
            ) from error
        self._size += len(content)
        return slice(self._size - len(content), self._size)

    def __iadd__(self, content: bytes) -> Self:
        self.add(content)
        return self

    def __bytes__(self) -> bytes:
        return self[0 : self._size]

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, part: slice) -> bytes:
        self._file.seek(part.start)
        return self._file.read(part.stop - part.start)

    def __iter__(self) -> Iterator[bytes]:
        return (self[start : start + _CHUNK] for start in range(0, self._size, _CHUNK))
