"""Files that came in symbols, and saving without leaving half a file."""

import contextlib
import hashlib
import os
import secrets
import stat
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from . import _native
from ._errors import InvalidError, OverLimitError

StrPath = str | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class Origin:
    """Where content came from. What is written from it must not replace that file, or make it public."""

    path: Path | None = None
    is_private: bool = False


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
        return File(*_native.encrypt(self.name, self.content, passphrase), _origin=self._origin)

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
        return cls(Path(path).name, content, _origin=Origin(Path(path).absolute(), is_private(Path(path))))

    def save(self, folder: StrPath = ".") -> Path:
        """Writes it into `folder` under a safe name. A received file is readable only by its owner.

        Raises FileExistsError sooner than replace a file with other content.
        """
        path = Path(folder, _native.safe_name(self.name))
        is_same_size = path.is_file() and not path.is_symlink() and path.stat().st_size == len(self.content)
        if is_same_size and path.read_bytes() == self.content:
            return path
        with _staged(path, self.content, self._origin.is_private) as staged:
            # Claims the name, on file systems without hard links too.
            path.touch(exist_ok=False)
            staged.replace(path)
        return path


def is_private(path: Path) -> bool:
    """Whether `path` is a file that not everyone may read."""
    return path.is_file() and not path.stat().st_mode & stat.S_IROTH


def write_whole(path: StrPath, content: bytes, origin: Origin) -> None:
    """Replaces the file at `path` in one step."""
    path = Path(path)
    if origin.path and origin.path.exists() and path.exists() and path.samefile(origin.path):
        raise InvalidError(f"{path} is the input file, which would be lost")
    with _staged(path, content, origin.is_private or is_private(path)) as staged:
        staged.replace(path)


@contextlib.contextmanager
def _staged(path: Path, content: bytes, private: bool) -> Iterator[Path]:
    staged = path.with_name(f".hcc2d-{secrets.token_hex(8)}")
    try:
        staged.touch(0o600 if private else 0o666, exist_ok=False)
        staged.write_bytes(content)
        yield staged
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            staged.unlink()
