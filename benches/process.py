#!/usr/bin/env python3
"""Times whole `hcc2d` processes, and prints each figure as a ratio within this run.

Needs `cargo build --release --workspace`, and `pip install hcc2d-encoder` for the first figure.
"""

import argparse
import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]


def run(command: Command) -> tuple[float, int]:
    """Seconds, and peak memory in kilobytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {command[:4]}")
    return time.perf_counter() - start, usage.ru_maxrss


def seconds(commands: Sequence[Command], turns: int) -> list[float]:
    """The median time of each command. They take turns, so drift hits them alike."""
    times = [[run(command)[0] for command in commands] for _ in range(turns)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def encoding(hcc2d: Path, scratch: Path) -> None:
    payload, ours, theirs = scratch / "payload", scratch / "ours.png", scratch / "theirs.png"
    payload.write_bytes(random.Random(1).randbytes(8000))
    flags = ["--input-file", str(payload), "--mode", "hcc2d8", "--ec-level", "L", "--scale", "12"]
    mine, reference = seconds([[hcc2d, "encode", *flags, ours], ["hcc2d-encoder", *flags, theirs]], 7)
    size = ours.stat().st_size / theirs.stat().st_size
    print(
        f"encode: {mine * 1000:.1f} ms, {reference / mine:.0f}x the reference's speed, "
        f"file {size:.2f}x its size"
    )


def growth(hcc2d: Path, measure: Path, scratch: Path) -> None:
    """Time and peak memory at ten times the usual size, on one thread."""

    def photo(zoom: float) -> list[Path]:
        run([measure, "photo", path := scratch / f"photo-{zoom}.jpg", "--zoom", str(zoom)])
        return [path]

    def sheet(columns: int, rows: int) -> list[Path]:
        run([measure, "sheet", path := scratch / f"sheet-{rows}.png", str(columns), str(rows)])
        return [path]

    def document(pages: int) -> list[Path]:
        """A backup of about so many sheets."""
        content, path = scratch / "content", scratch / f"pages-{pages}.pdf"
        content.write_bytes(random.Random(2).randbytes(pages * 29_000))
        run([hcc2d, "send", content, "--pdf", path, "--module-size", "0.5", "--spare-sheets", "0"])
        return [path]

    small = photo(1)
    for name, usual, tenfold in [
        ("pixels", photo(5 / 10**0.5) * 10, photo(5) * 10),
        ("symbols", sheet(10, 6) * 10, sheet(30, 20) * 10),
        ("pages", document(3), document(31)),
        ("files", small * 40, small * 400),
    ]:
        commands: list[Command] = [
            [hcc2d, "decode", "--json", "--threads", "1", *paths] for paths in (usual, tenfold)
        ]
        (short, long), (low, high) = seconds(commands, 3), (run(command)[1] / 1024 for command in commands)
        print(f"ten times the {name}: {long / short:.1f}x the time, {low:.0f} to {high:.0f} MB at the peak")


def threads(hcc2d: Path, measure: Path, scratch: Path) -> None:
    run([measure, "photo", photo := scratch / "photo.jpg"])
    one, two = seconds([[hcc2d, "decode", "--json", "--threads", count, *[photo] * 400] for count in "12"], 5)
    print(f"two threads: {one / two:.2f}x the speed of one")


def film(hcc2d: Path, video: Path, scratch: Path) -> None:
    probe: Command = ["ffprobe", "-v", "error", "-show_entries", "format=duration", "-of", "csv=p=0", video]
    duration = float(subprocess.check_output(probe))
    receive: Command = [hcc2d, "receive", "--no-window", "--force", "--output-dir", scratch, "--video", video]
    scan: Command = [hcc2d, "scan", "--no-window", "--json", "--video", video]
    received, scanned = seconds([receive, scan], 5)
    print(
        f"{video.name}: received at {duration / received:.1f}x its playing speed, "
        f"scanned to its end at {duration / scanned:.1f}x"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binaries", type=Path, default=Path("target/release"))
    parser.add_argument("--film", type=Path, help="a video of a transfer, to receive against the clock")
    args = parser.parse_args()
    hcc2d = args.binaries / "hcc2d"
    with tempfile.TemporaryDirectory() as scratch:
        encoding(hcc2d, Path(scratch))
        growth(hcc2d, args.binaries / "measure", Path(scratch))
        threads(hcc2d, args.binaries / "measure", Path(scratch))
        if args.film:
            film(hcc2d, args.film, Path(scratch))


if __name__ == "__main__":
    main()
