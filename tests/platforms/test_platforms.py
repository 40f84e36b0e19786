"""The builds for Windows and ARM64, held to the one for this machine. `make test-platforms` runs these.

With CORPORA set to a folder of corpora, a sample of each is compared as well.
"""

import json
import os
import pty
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROGRAMS = {
    "here": [os.environ["HCC2D"]],
    "windows": ["wine", os.environ["HCC2D_WINDOWS"]],
    "arm": [str(ROOT / "scripts/run-on-arm.sh"), os.environ["HCC2D_ARM"]],
}
SAMPLE_SIZE = 5
# The platforms' sines and exponentials differ in their last bits, which can tip a doubtful module.
MAY_DIFFER = {"corners": None, "corrected": None}
# Wine cannot start this machine's ffmpeg and converters.
NEED_A_PROGRAM = {".avif", ".jp2", ".jxl", ".mkv", ".mov", ".mp4", ".mts", ".mxf", ".tga", ".webm"}


def run(platform, *arguments, folder=None, stdin=b""):
    return subprocess.run(
        [*PROGRAMS[platform], *arguments], cwd=folder, input=stdin, capture_output=True, timeout=1200
    )


def pictures_of(manifest):
    paths = [json.loads(line)["path"] for line in manifest.read_text().splitlines()]
    return [path for path in paths if Path(path).suffix not in NEED_A_PROGRAM]


def collections():
    fixtures = ROOT / "fixtures"
    files = [path.name for path in (fixtures / "files").iterdir() if path.suffix not in NEED_A_PROGRAM]
    yield pytest.param(fixtures, ["photo.jpg"], id="photo")
    yield pytest.param(fixtures / "files", sorted(files), id="files")
    for manifest in sorted(fixtures.glob("*/manifest.jsonl")):
        yield pytest.param(manifest.parent, pictures_of(manifest), id=manifest.parent.name)
    if corpora := os.environ.get("CORPORA"):
        for manifest in sorted(Path(corpora).glob("*/manifest.jsonl")):
            pictures = pictures_of(manifest)
            sample = random.Random(1).sample(pictures, min(SAMPLE_SIZE, len(pictures)))
            yield pytest.param(manifest.parent, sample, id=f"corpus-{manifest.parent.name}")


def symbols_in(platform, folder, pictures):
    """For each file, all that the records say of its symbols."""
    found = {}
    for line in run(platform, "decode", "--json", *pictures, folder=folder).stdout.splitlines():
        record = json.loads(line)
        # Under qemu, drawing a heavy page passes the time limit.
        if platform != "arm" or "longer than the limit" not in (record["error"] or ""):
            found.setdefault(record["path"], []).extend(own | MAY_DIFFER for own in record["symbols"])
    return found


@pytest.mark.parametrize(("folder", "pictures"), list(collections()))
def test_every_build_reads_the_same(folder, pictures):
    expected = symbols_in("here", folder, pictures)
    assert list(expected) == pictures and any(expected.values())
    assert symbols_in("windows", folder, pictures) == expected
    on_arm = symbols_in("arm", folder, pictures)
    assert len(on_arm) >= len(pictures) * 0.8
    assert on_arm == {path: expected[path] for path in on_arm}


@pytest.mark.parametrize("platform", ["windows", "arm"])
def test_every_byte_passes_through_pipes(platform):
    payload = b"\r\n\x1a\n" + bytes(range(256))
    picture = run(platform, "encode", stdin=payload).stdout
    assert picture == run("here", "encode", stdin=payload).stdout
    assert run(platform, "decode", "-", stdin=picture).stdout == payload


@pytest.mark.parametrize(("maker", "restorer"), [("windows", "arm"), ("arm", "here"), ("here", "windows")])
def test_a_paper_backup_restores_on_another_platform(maker, restorer, tmp_path):
    name, content = "Grüße 鍵.bin", random.Random(1).randbytes(8_000)
    (tmp_path / name).write_bytes(content)
    assert run(maker, "send", name, "--pdf", "backup.pdf", folder=tmp_path).returncode == 0
    scanning = ["gs", "-q", "-sDEVICE=jpeg", "-r300", "-o", "scan.jpg", "-dLastPage=1", "backup.pdf"]
    subprocess.run(scanning, cwd=tmp_path, check=True)
    for source, folder in (("backup.pdf", "from-pdf"), ("scan.jpg", "from-scan")):
        restoring = run(restorer, "receive", source, "--output-dir", folder, folder=tmp_path)
        assert restoring.returncode == 0, restoring.stderr
        assert (tmp_path / folder / name).read_bytes() == content


def test_the_senders_window_on_windows_is_received(tmp_path):
    content = random.Random(2).randbytes(20_000)
    (tmp_path / "a.bin").write_bytes(content)
    script = """
        wine "$HCC2D_WINDOWS" send a.bin --fullscreen & sender=$!
        xdotool search --sync --onlyvisible --name 'hcc2d send' > /dev/null
        ffmpeg -v error -f x11grab -draw_mouse 0 -framerate 20 -i $DISPLAY -frames:v 100 \\
            -preset ultrafast -pix_fmt yuv420p film.mp4
        xdotool search --onlyvisible --name 'hcc2d send' windowfocus --sync keydown Escape
        wait $sender"""
    # Wine's server keeps the display that it started with.
    subprocess.run(["wineserver", "--wait"], timeout=60, check=True)
    display = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1920x1080x24"]
    subprocess.run([*display, "sh", "-c", script], cwd=tmp_path, timeout=120, check=True)
    assert run("here", "receive", "film.mp4", "--output-dir", "out", folder=tmp_path).returncode == 0
    assert (tmp_path / "out/a.bin").read_bytes() == content


def test_ctrl_c_on_windows_leaves_nothing_half_written(tmp_path):
    (tmp_path / "a.bin").write_bytes(random.Random(3).randbytes(5_000_000))
    child, terminal = pty.fork()
    if child == 0:
        os.chdir(tmp_path)
        os.execvp("wine", [*PROGRAMS["windows"], "send", "a.bin", "--gif", "a.gif"])
    deadline = time.monotonic() + 60
    while len(list(tmp_path.iterdir())) == 1 and time.monotonic() < deadline:
        time.sleep(0.05)
    os.write(terminal, b"\x03")
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status == 128 + signal.SIGINT
    assert [path.name for path in tmp_path.iterdir()] == ["a.bin"]
