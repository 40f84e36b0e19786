"""Making symbols, and drawing them."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from . import _native
from ._errors import InvalidError
from ._files import File, Origin, StrPath, write_whole
from ._options import DrawOptions, EncodeOptions, SizeOptions, as_json

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray
    from PIL.Image import Image


class _Drawing:
    def __init__(self, native: _native.Barcode | _native.Screen, origin: Origin | None = None) -> None:
        self._drawing = native
        self._origin = origin or Origin()

    def to_png(self, **style: Unpack[DrawOptions]) -> bytes:
        """`scale` is pixels along a module (12), and `quiet_zone` is modules of margin (4).

        `palette` is model1 for screens or model2 for print. `module_size` is in millimetres.
        """
        return self._drawing.png(as_json(style))

    def to_array(self, *, bgr: bool = False, **style: Unpack[DrawOptions]) -> "NDArray[numpy.uint8]":
        """Bytes in the shape (height, width, 3). Needs numpy."""
        import numpy

        width, height, rgb = self._drawing.pixels(as_json(style))
        array = numpy.frombuffer(rgb, numpy.uint8).reshape(height, width, 3)
        return (array[..., ::-1] if bgr else array).copy()

    def to_image(self, **style: Unpack[DrawOptions]) -> "Image":
        """An RGB image. Needs Pillow."""
        from PIL import Image

        width, height, rgb = self._drawing.pixels(as_json(style))
        return Image.frombytes("RGB", (width, height), rgb)

    def save(self, path: StrPath, **style: Unpack[DrawOptions]) -> None:
        """Writes the format that the extension names, with the options of `to_png`."""
        write_whole(path, self._in_format(Path(path).suffix.lower(), style), self._origin)

    def _in_format(self, extension: str, style: DrawOptions) -> bytes:
        if extension != ".png":
            raise InvalidError(f"cannot write {extension!r}: use .png, or for a barcode also .svg or .pdf")
        return self.to_png(**style)

    def _repr_png_(self) -> bytes:
        return self.to_png(scale=6)


class Screen(_Drawing):
    """One picture of a transfer."""


class Barcode(_Drawing):
    """A symbol that `encode` made. `width` and `height` are in modules, without the quiet zone."""

    def __init__(self, native: _native.Barcode, origin: Origin | None = None) -> None:
        super().__init__(native, origin)
        self._native = native
        facts = json.loads(native.facts())
        self.mode: str = facts["mode"]
        self.version: int = facts["version"]
        self.ec_level: str = facts["ecLevel"]
        self.mask: int = facts["mask"]
        self.width: int = facts["width"]
        self.height: int = facts["height"]

    def __repr__(self) -> str:
        return f"Barcode(mode={self.mode!r}, version={self.version}, ec_level={self.ec_level!r})"

    def to_svg(self, **style: Unpack[DrawOptions]) -> str:
        """With the options of `to_png`."""
        return self._native.svg(as_json(style))

    def to_pdf(self, **style: Unpack[DrawOptions]) -> bytes:
        """With the options of `to_png`."""
        return self._native.pdf(as_json(style))

    def _in_format(self, extension: str, style: DrawOptions) -> bytes:
        if extension == ".svg":
            return self.to_svg(**style).encode()
        return self.to_pdf(**style) if extension == ".pdf" else super()._in_format(extension, style)


def encode(payload: str | bytes | bytearray | memoryview | File, **options: Unpack[EncodeOptions]) -> Barcode:
    """Makes a symbol. A `File` is stored with its name, compressed if that pays.

    `mode` is hcc2d4 unless given, `ec_level` is Q, and `version` is the smallest that fits.
    """
    if isinstance(payload, str):
        return Barcode(_native.Barcode.of_text(payload, as_json(options)))
    if isinstance(payload, File):
        named = as_json({**options, "name": payload.name})
        return Barcode(_native.Barcode.of_bytes(payload.content, named), payload._origin)
    if isinstance(payload, bytes | bytearray | memoryview):
        return Barcode(_native.Barcode.of_bytes(bytes(payload), as_json(options)))
    raise TypeError(f"a payload is text, bytes or a File, and this is {type(payload).__name__}")


def capacity(**options: Unpack[SizeOptions]) -> int:
    """The bytes that a symbol holds: of the version given, or else the largest."""
    return _native.capacity(as_json(options))
