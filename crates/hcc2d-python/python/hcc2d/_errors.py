"""The exceptions."""

from collections.abc import Sequence
from typing import Any


class Error(Exception):
    """What went wrong. `help` says what to try, if there is any advice."""

    help: str | None = None
    symbols: Sequence[Any] = ()
    """If `decode` could read only part of its input, the `Symbol`s of that part."""


class InvalidError(Error, ValueError):
    """An option, a payload or the shape of an array is not valid."""


class UnreadableError(Error, ValueError):
    """The file is broken, or in a format that cannot be opened."""


class UnavailableError(Error, OSError):
    """A file or a program could not be reached."""


class OverLimitError(Error):
    """The input passes a limit on size, time or memory."""


class InternalError(Error):
    """A fault in this library. Please report it."""


_BY_KIND = {
    "invalid": InvalidError,
    "unreadable": UnreadableError,
    "unavailable": UnavailableError,
    "over_limit": OverLimitError,
}


def error_of(kind: str | None, message: str, advice: str | None) -> Error:
    error = _BY_KIND.get(kind or "", InternalError)(message)
    error.help = advice
    if advice:
        error.add_note(f"help: {advice}")
    return error
