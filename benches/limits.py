#!/usr/bin/env python3
"""Gives `hcc2d decode` inputs that reach its limits, and prints what each took and how it ended.

Needs Linux, GNU time, numpy, Pillow and `cargo build --release`.
"""

import argparse
import json
import random
import struct
import subprocess
import tempfile
import zlib
from pathlib import Path

import numpy
from PIL import Image

A4 = (2480, 3508)
CAP_KILOBYTES = 2 << 20


def symbol(hcc2d: Path, path: Path, payload: bytes, flags: str) -> Image.Image:
    subprocess.run([hcc2d, "encode", *flags.split(), path], input=payload, check=True)
    return Image.open(path).convert("RGB")


def page_with(picture: Image.Image, size: tuple[int, int], mode: str) -> Image.Image:
    page = Image.new(mode, size, "white")
    page.paste(picture.convert(mode), (300, 300))
    return page


def write_deep_png(path: Path, picture: Image.Image, side: int) -> None:
    """Pillow does not write RGBA with 16 bits, and the rows would not fit its memory at once."""

    def chunk(name: bytes, content: bytes) -> bytes:
        return (
            struct.pack(">I", len(content)) + name + content + struct.pack(">I", zlib.crc32(name + content))
        )

    rows = [row.repeat(2).tobytes() for row in numpy.asarray(picture.convert("RGBA"))]
    packer = zlib.compressobj(1)
    pieces = [
        packer.compress(b"\0" + row.ljust(8 * side, b"\xff")) for row in rows + [b""] * (side - len(rows))
    ]
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 16, 6, 0, 0, 0))
    content = chunk(b"IDAT", b"".join(pieces) + packer.flush())
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + header + content + chunk(b"IEND", b""))


def write_tiff(path: Path, page: Image.Image, count: int) -> None:
    page.save(path, compression="group4", save_all=True, append_images=[page] * (count - 1))


def tiled(tile: Image.Image, columns: int, rows: int) -> Image.Image:
    pixels = numpy.asarray(tile)
    return Image.fromarray(numpy.tile(pixels, (rows, columns, 1)[: pixels.ndim]))


def ruined(picture: Image.Image, scale: int) -> Image.Image:
    """Moves the rows of modules between the finders, so that the symbol is still seen but cannot be read."""
    pixels = numpy.array(picture)
    inner = slice(16 * scale, -16 * scale)
    pixels[inner, inner] = numpy.roll(pixels[inner, inner], 28 * scale, axis=0)
    return Image.fromarray(pixels)


def report(hcc2d: Path, name: str, paths: list[Path], threads: int = 8, is_capped: bool = False) -> None:
    cap = f"ulimit -v {CAP_KILOBYTES};" if is_capped else ""
    script = f'{cap} exec /usr/bin/time -f "%e %M" "$0" decode --json --threads {threads} "$@"'
    run = subprocess.run(["sh", "-c", script, hcc2d, *paths], capture_output=True, text=True)
    seconds, kilobytes = run.stderr.split()[-2:]
    records = [json.loads(line) for line in run.stdout.splitlines()]
    ending = (
        "cut short" if any(record["cut_short"] for record in records) else records[0]["error"] or "no error"
    )
    read = sum(len(record["symbols"]) for record in records)
    print(f"{name}: {read} read, {seconds} s, {int(kilobytes) // 1024} MB; {ending}", flush=True)


def measure(hcc2d: Path, scratch: Path) -> None:
    small = symbol(hcc2d, scratch / "small.png", b"limits", "--mode qr")

    write_deep_png(deep := scratch / "deep.png", small, 16_000)
    report(hcc2d, "a deep PNG", [deep])
    report(hcc2d, "the same under the cap", [deep], is_capped=True)

    page_with(small, (12_000, 9_000), "RGB").save(photo := scratch / "photo.jpg")
    report(hcc2d, "eight large JPEGs under the cap", [photo] * 8, is_capped=True)

    finder = small.crop((36, 36, 144, 144)).resize((27, 27), Image.Resampling.NEAREST).convert("1")
    write_tiff(finders := scratch / "finders.tif", tiled(finder, A4[0] // 27, A4[1] // 27), 300)
    report(hcc2d, "300 pages of finders", [finders])

    flags = "--mode hcc2d8 --version 40 --scale 3"
    large = symbol(hcc2d, scratch / "large.png", random.Random(1).randbytes(4000), flags)
    tiled(ruined(large, 3), 8, 12).save(sheet := scratch / "sheet.png")
    report(hcc2d, "96 ruined symbols on one thread", [sheet], threads=1)

    write_tiff(pages := scratch / "pages.tif", page_with(small, A4, "1"), 300)
    report(hcc2d, "300 pages with a symbol each", [pages])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("target/release/hcc2d"))
    with tempfile.TemporaryDirectory() as scratch:
        measure(parser.parse_args().program, Path(scratch))


if __name__ == "__main__":
    main()
