#!/usr/bin/env python3
"""Draws photos of things that look like a symbol and are none, into a folder with a manifest.jsonl.

Needs numpy, Pillow, zxing-cpp and the hcc2d package.
"""

import argparse
import json
import random
from functools import partial
from pathlib import Path

import numpy
import zxingcpp
from clutter import Painter, fabric, keyboard, photo, words
from PIL import Image, ImageDraw, ImageFont

SIZE = (1024, 768)
PHOTOS_OF_EACH = 20


def paint_cells(draw: ImageDraw.ImageDraw, cells: numpy.ndarray, width: int, height: int, fill: float) -> int:
    """Paints the true `cells` black, over `fill` of the picture, and returns the pixels in one."""
    rows, columns = cells.shape
    pitch = max(1, int(fill * min(width / columns, height / rows)))
    left, top = (width - columns * pitch) // 2, (height - rows * pitch) // 2
    mask = Image.fromarray(cells.repeat(pitch, 0).repeat(pitch, 1))
    draw.bitmap((left, top), mask, "black")
    return pitch


def barcode(name: str, draw: ImageDraw.ImageDraw, width: int, height: int, chance: random.Random) -> None:
    text = words(chance, 1 if name == "Code128" else chance.randint(1, 7))
    code = zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, name))
    paint_cells(draw, numpy.asarray(code.to_image()) < 128, width, height, chance.uniform(0.25, 0.8))


def crossword(draw: ImageDraw.ImageDraw, width: int, height: int, chance: random.Random) -> None:
    side, share = chance.randint(11, 29), chance.uniform(0.1, 0.3)
    cells = numpy.array([[chance.random() < share for _ in range(side)] for _ in range(side)])
    pitch = paint_cells(draw, cells | cells[::-1, ::-1], width, height, chance.uniform(0.3, 0.8))
    left, top = (width - side * pitch) // 2, (height - side * pitch) // 2
    font = ImageFont.load_default(pitch // 3 + 1)
    for cell in range(side * side):
        x, y = left + cell % side * pitch, top + cell // side * pitch
        draw.rectangle((x, y, x + pitch, y + pitch), None, "black")
        if chance.random() < 0.3:
            draw.text((x + 2, y + 1), str(cell // 4), "black", font)


def random_cells(draw: ImageDraw.ImageDraw, width: int, height: int, chance: random.Random) -> None:
    side = chance.randint(21, 90)
    cells = numpy.array([[chance.random() < 0.5 for _ in range(side)] for _ in range(side)])
    paint_cells(draw, cells, width, height, chance.uniform(0.4, 0.9))


def nested_squares(draw: ImageDraw.ImageDraw, width: int, height: int, chance: random.Random) -> None:
    """A floor whose every tile is a QR finder."""
    pitch, count = chance.randint(8, 16), chance.randint(2, 7)
    from_middle = numpy.abs(numpy.arange(pitch * count) % pitch - pitch // 2)
    rings = numpy.maximum.outer(from_middle, from_middle)
    paint_cells(draw, numpy.isin(rings, [0, 1, 3]), width, height, chance.uniform(0.4, 0.9))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    patterns: list[Painter] = [fabric, keyboard, crossword, random_cells, nested_squares]
    painters: dict[str, Painter] = {paint.__name__: paint for paint in patterns}
    for name in ("Aztec", "DataMatrix", "PDF417", "MaxiCode", "Code128"):
        painters[name.lower()] = partial(barcode, name)
    lines = []
    for kind, paint in painters.items():
        for name in (f"{kind}-{number}.jpg" for number in range(PHOTOS_OF_EACH)):
            photo(paint, SIZE, None, random.Random(name)).save(folder / name, quality=88)
            lines.append(json.dumps({"path": name, "category": kind, "symbols": []}) + "\n")
    (folder / "manifest.jsonl").write_text("".join(lines))


if __name__ == "__main__":
    main()
