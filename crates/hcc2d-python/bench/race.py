#!/usr/bin/env python3
"""Reads a folder's photos as grey arrays: beside the Rust call, on two threads, and beside other readers.

Needs `pip install . zxing-cpp pyzbar opencv-python-headless pillow`, and `measure` built for release.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import cv2
import hcc2d
import numpy
import zxingcpp
from PIL import Image
from pyzbar import pyzbar

TURNS = 7
Array = Any


def ours(array: Array) -> int:
    return len(hcc2d.decode(array))


ONLY_QR = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)

PEERS: dict[str, Callable[[Array], int]] = {
    "hcc2d": ours,
    "zxing-cpp": lambda array: len(zxingcpp.read_barcodes(array, formats=ONLY_QR)),
    "pyzbar": lambda array: len(pyzbar.decode(array, symbols=[pyzbar.ZBarSymbol.QRCODE])),
    "OpenCV": lambda array: sum(map(bool, cv2.QRCodeDetector().detectAndDecodeMulti(array)[1])),
}


def timed(read: Callable[[Array], int], arrays: list[Array], threads: int = 1) -> tuple[float, int]:
    """Seconds, and symbols read."""
    with ThreadPoolExecutor(threads) as pool:
        start = time.perf_counter()
        count = sum(pool.map(read, arrays) if threads > 1 else map(read, arrays))
        return time.perf_counter() - start, count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--measure", default="target/release/measure")
    args = parser.parse_args()
    paths = sorted(path for path in args.folder.rglob("*") if path.suffix.lower() in (".jpg", ".png"))
    arrays = [numpy.asarray(Image.open(path).convert("L")) for path in paths]

    with tempfile.TemporaryDirectory() as scratch:
        copies = [Path(scratch, f"{number}.pgm") for number in range(len(arrays))]
        for array, copy in zip(arrays, copies, strict=True):
            Image.fromarray(array).save(copy)
        in_rust = partial(subprocess.check_output, [args.measure, "arrays", *copies])
        turns = [(float(in_rust()), timed(ours, arrays)[0], timed(ours, arrays, 2)[0]) for _ in range(TURNS)]
    print(f"Python over Rust: {statistics.median(one / rust for rust, one, _ in turns):.2f}x the time")
    print(f"Two threads over one: {statistics.median(one / two for _, one, two in turns):.2f}x the speed")

    # Every thread of this process is held to one core from here on.
    for thread in os.listdir("/proc/self/task"):
        os.sched_setaffinity(int(thread), {min(os.sched_getaffinity(0))})
    print("| reader | symbols | ms a photo, one core |\n| --- | --- | --- |")
    for name, read in PEERS.items():
        seconds, count = timed(read, arrays)
        print(f"| {name} | {count} | {1000 * seconds / len(arrays):.1f} |")


if __name__ == "__main__":
    main()
