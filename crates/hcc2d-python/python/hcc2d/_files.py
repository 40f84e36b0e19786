"""Files that came in symbols, and saving without leaving half a file."""

import hashlib
import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import _native
from ._errors import OverLimitError

StrPath = str | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class Origin:
    """Where content came from. What is written from it must not replace that file, or make it public."""

    path: Path | None = None
    is_private: bool = False
    has_new_key: bool = False

    @classmethod
    def of(cls, path: StrPath) -> "Origin":
        return cls(Path(path).absolute(), _native.is_private(path))


@dataclass(frozen=True, slots=True, repr=False)
class File:
    """A named file. The name of one that was read is a stranger's text: `save` makes it safe."""

    name: str
    content: bytes
    _origin: Origin = field(default=Origin(), compare=False, kw_only=True)

    def __repr__(self) -> str:
        return f"File(name={self.name!r}, content=<{len(self.content):,} bytes>)"

    @property
    def sha256(self) -> str:
        """The checksum that a backup's sheets show."""
        return hashlib.sha256(self.content).hexdigest()

    @property
    def is_encrypted(self) -> bool:
        """Whether it is NAME.age, which `decrypt` opens with a passphrase."""
        return _native.is_encrypted(self.name, self.content)

    def encrypt(self, passphrase: str) -> "File":
        """The file as NAME.age, which the `age` program opens too. Its name and size stay visible."""
        origin = replace(self._origin, has_new_key=True)
        return File(*_native.encrypt(self.name, self.content, passphrase), _origin=origin)

    def decrypt(self, passphrase: str) -> "File":
        """NAME, from NAME.age, to be saved for its owner alone. A wrong passphrase raises InvalidError."""
        return File(
            *_native.decrypt(self.name, self.content, passphrase), _origin=Origin(self._origin.path, True)
        )

    @classmethod
    def read(cls, path: StrPath) -> "File":
        """The file at `path`, if it is small enough to send."""
        with open(path, "rb") as source:
            content = source.read(_native.MAX_FILE_BYTES + 1)
        if len(content) > _native.MAX_FILE_BYTES:
            raise OverLimitError(f"{path} is larger than the limit of {_native.MAX_FILE_BYTES >> 20} MiB")
        return cls(Path(path).name, content, _origin=Origin.of(path))

    def save(self, folder: StrPath = ".") -> Path:
        """Writes it into `folder` under a safe name. A received file is readable only by its owner.

        Raises FileExistsError sooner than replace a file with other content.
        """
        return _native.save_in(folder, self.name, self.content, self._origin.is_private)


def write_whole(path: StrPath, content: bytes, origin: Origin) -> None:
    """Replaces the file at `path` in one step."""
    _native.save(path, content, origin.is_private, origin.path)
