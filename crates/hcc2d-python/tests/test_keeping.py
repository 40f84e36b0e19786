"""Encryption, and restoring a backup without this package."""

import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import hcc2d
import pytest

EXAMPLE = Path(__file__).parents[3] / "examples/restore_qr_sheets.py"


def test_an_encrypted_backup_opens_only_with_its_passphrase():
    key = hcc2d.File("key.txt", b"a secret")
    backup = hcc2d.Backup(key.encrypt("grüne Tür"))
    assert not backup.needs_color
    receiver = hcc2d.Receiver()
    sealed = next(filter(None, map(receiver.take, hcc2d.decode(backup.to_pdf()))))
    assert (sealed.name, sealed.is_encrypted, key.is_encrypted) == ("key.txt.age", True, False)
    with pytest.raises(hcc2d.InvalidError, match="passphrase is wrong"):
        sealed.decrypt("grüne Tor")
    with pytest.raises(hcc2d.UnreadableError, match="damaged"):
        hcc2d.File(sealed.name, sealed.content[:-1]).decrypt("grüne Tür")
    with pytest.raises(hcc2d.InvalidError, match="empty"):
        key.encrypt("")
    assert sealed.decrypt("grüne Tür") == key


@pytest.mark.skipif(
    not shutil.which("gs") and not os.environ.get("CI"), reason="Ghostscript is not installed"
)
@pytest.mark.parametrize(
    ("content", "options"),
    [
        (random.Random(1).randbytes(15_000), {}),
        (random.Random(2).randbytes(15_000).hex().encode(), {}),
        # So many symbols make several groups.
        (random.Random(3).randbytes(180_000), {"module_size": 0.508, "spare_sheets": 5}),
    ],
    ids=["plain", "compressed", "groups"],
)
def test_the_example_restores_qr_sheets_without_the_first(tmp_path, content, options):
    hcc2d.Backup(hcc2d.File("a.bin", content), mode="qr", **options).save(tmp_path / "a.pdf")
    subprocess.run(
        ["gs", "-q", "-sDEVICE=pgmraw", "-r300", "-o", "%d.pgm", "a.pdf"], cwd=tmp_path, check=True
    )
    (tmp_path / "1.pgm").unlink()
    scans = sorted(tmp_path.glob("*.pgm"))
    short = subprocess.run(
        [sys.executable, EXAMPLE, tmp_path / "out", scans[0]], capture_output=True, text=True
    )
    assert (short.returncode, short.stderr) == (1, "too few symbols were read: scan more sheets\n")
    subprocess.run([sys.executable, EXAMPLE, tmp_path / "out", *scans], check=True)
    assert (tmp_path / "out").read_bytes() == content
