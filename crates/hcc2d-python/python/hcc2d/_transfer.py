"""A file as a run of symbols. Each holds a shard: a piece of the file, or parity for any lost piece."""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from . import _native
from ._errors import InvalidError
from ._files import File, Origin, StrPath, write_whole
from ._options import BackupOptions, SendOptions, as_json
from ._results import Payload
from ._writing import Screen


def _file_of(file: File | StrPath) -> File:
    return file if isinstance(file, File) else File.read(file)


class Sender:
    """The screens that carry a file. Iterating gives one pass, of which `needed_screens` restore it."""

    def __init__(self, file: File | StrPath, **options: Unpack[SendOptions]) -> None:
        file = _file_of(file)
        self._native = _native.Sender(file.name, file.content, as_json(options), int(time.time()))
        self._origin = file._origin
        self.needed_screens = self._native.needed_screens()
        self.warnings = self._native.warnings()

    def __len__(self) -> int:
        return self._native.screen_count()

    def __iter__(self) -> Iterator[Screen]:
        return map(self.screen, range(len(self)))

    def screen(self, number: int) -> Screen:
        """From 0. Go on counting after the first pass."""
        if not 0 <= number < 1 << 32:
            raise InvalidError(f"there is no screen {number}")
        return Screen(self._native.screen(number), self._origin)


class Backup:
    """A file on `sheets` of paper, of which any `needed_sheets` restore it.

    If `needs_color`, a black printer loses them. For a secret, give it `file.encrypt(passphrase)`.
    """

    def __init__(self, file: File | StrPath, **options: Unpack[BackupOptions]) -> None:
        file = _file_of(file)
        self._native = _native.Backup(file.name, file.content, as_json(options), int(time.time()))
        self._origin = file._origin
        self.sheets = self._native.sheets()
        self.needed_sheets = self._native.needed_sheets()
        self.needs_color = self._native.needs_color()
        self.warnings = self._native.warnings()

    def to_pdf(self) -> bytes:
        """Print it at its actual size."""
        return self._native.pdf()

    def save(self, path: StrPath) -> None:
        """Writes the PDF."""
        if Path(path).suffix.lower() in (".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".svg"):
            raise InvalidError(f"a backup is a PDF, so {path} must end in .pdf")
        write_whole(path, self.to_pdf(), self._origin)


@dataclass(frozen=True, slots=True)
class Progress:
    """An unfinished transfer. `received` and `missing` count shards."""

    transfer_id: str
    file_name: str
    file_size: int
    received: int
    missing: int
    bytes_per_second: float | None
    seconds_left: float | None
    sheets_wanted: str | None
    """For a paper backup: which sheets to scan again."""
    sent: str | None = None
    """When the file was sent or printed, if its sender said."""
    warning: str | None = None
    """Set if a file of this name has been received, and this one may be a later version. Show it."""


class Receiver:
    """Puts files together from shards, in any order and from any number of senders."""

    def __init__(self) -> None:
        self._native = _native.Receiver()

    def take(self, symbol: Payload | bytes) -> File | None:
        """Returns the file that `symbol` completes. A symbol that is no shard is ignored."""
        payload = symbol.bytes if isinstance(symbol, Payload) else symbol
        completed = self._native.take(payload, time.monotonic())
        return File(*completed, _origin=Origin(is_private=True)) if completed else None

    def progress(self) -> list[Progress]:
        """The unfinished transfers, starting with the one that last got a shard."""
        return [Progress(**record) for record in json.loads(self._native.progress(time.monotonic()))]

    def forget(self, transfer_id: str) -> None:
        """Drops a transfer, finished or not, so that its next shard starts it afresh."""
        self._native.forget(transfer_id)
