#!/usr/bin/env python3
"""What encrypting costs beside the `age` program, and the memory that sending takes.

Needs `cargo build --release`, and `age`.
"""

import argparse
import os
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from process import Command, run

SCRYPT_MEGABYTES = 2**28 / 1e6


def start_of_gif(command: Command) -> tuple[float, float]:
    """Seconds until a sender has its first screens ready, and its peak memory in megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen([*command, "--gif", "-"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout
    with process.stdout as output:
        if not output.read(100_000):
            raise SystemExit(f"failed: {command}")
        seconds = time.perf_counter() - start
    return seconds, os.wait4(process.pid, 0)[2].ru_maxrss * 1024 / 1e6


def write(path: Path, size: int, compresses: bool = False) -> Path:
    """A piece at a time, because a child's peak memory starts from that of this process."""
    dice = random.Random(size)
    with path.open("wb") as file:
        for start in range(0, size, 2**20):
            piece = dice.randbytes(min(2**20, size - start))
            file.write(piece.hex().encode()[: len(piece)] if compresses else piece)
    return path


def encrypting(hcc2d: Path, scratch: Path, encrypt: Command) -> None:
    large, small = write(scratch / "large", 100_000_000), write(scratch / "small", 100_000)
    key = subprocess.run(["age-keygen"], capture_output=True, text=True, check=True).stdout
    # With a key in place of a passphrase, age does all but scrypt.
    age: Command = ["age", "-r", key.split("public key: ")[1].split()[0], "-o", scratch / "sealed", large]

    def added_by_encrypting(path: Path) -> float:
        return start_of_gif([hcc2d, "send", path, *encrypt])[0] - start_of_gif([hcc2d, "send", path])[0]

    turns = [(added_by_encrypting(large) - added_by_encrypting(small), run(age)[0]) for _ in range(7)]
    ours, theirs = (statistics.median(column) for column in zip(*turns, strict=True))
    print(f"encrypting 100 MB, beyond scrypt: {ours:.2f} s, and {theirs:.2f} s for age")


def memory(hcc2d: Path, scratch: Path, encrypt: Command) -> None:
    for mebibytes in (1, 4, 8, 9, 64, 256):
        noise, text = (write(scratch / str(kind), mebibytes * 2**20, kind) for kind in (False, True))
        plain, packed = (start_of_gif([hcc2d, "send", path])[1] for path in (noise, text))
        sealed = start_of_gif([hcc2d, "send", noise, *encrypt])[1] - SCRYPT_MEGABYTES
        print(
            f"{mebibytes} MiB: {plain:.0f} MB, compressed {packed:.0f}, encrypted {sealed:.0f} beside scrypt"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("target/release/hcc2d"))
    hcc2d = parser.parse_args().program
    with tempfile.TemporaryDirectory() as folder:
        (words := Path(folder, "words")).write_text("some words")
        encrypt: Command = ["--encrypt", "--passphrase-file", words]
        encrypting(hcc2d, Path(folder), encrypt)
        memory(hcc2d, Path(folder), encrypt)


if __name__ == "__main__":
    main()
