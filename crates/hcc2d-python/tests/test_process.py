"""How the package behaves in its process: signals, forks, imports and the command."""

import os
import signal
import subprocess
import sys

import hcc2d
import psutil
import pytest


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, timeout=120, **options)


def test_numpy_and_pillow_stay_optional(photo):
    program = "import sys, hcc2d; print(len(hcc2d.decode(sys.argv[1])), {'numpy', 'PIL'} & set(sys.modules))"
    assert python("-c", program, photo).stdout == b"1 set()\n"


def test_a_forked_child_can_read(photo):
    program = """
import multiprocessing, sys, hcc2d
first = hcc2d.decode(sys.argv[1])
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(hcc2d.decode, sys.argv[1:] * 2) == [first, first])
"""
    assert python("-c", program, photo).stdout == b"True\n"


@pytest.mark.parametrize(
    "start", [["-c", "import sys, hcc2d; hcc2d.decode(sys.argv[1])"], ["-m", "hcc2d", "decode"]]
)
def test_ctrl_c_ends_a_call_that_would_never_return(tmp_path, start):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    child = subprocess.Popen(
        [sys.executable, *start, pipe],
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    # Opening returns once the child is inside the call.
    with open(pipe, "wb"):
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == -signal.SIGINT


def test_calls_one_after_another_share_one_thread_unless_all_cores_are_asked_for(photo):
    program = """
import psutil, sys, hcc2d
before = psutil.Process().num_threads()
found = [hcc2d.decode(sys.argv[1]) for _ in range(5)]
print(psutil.Process().num_threads() - before, hcc2d.decode(sys.argv[1], all_cores=True) == found[0])
"""
    assert python("-c", program, photo).stdout == b"1 True\n"


def test_other_threads_run_during_a_call(tmp_path, photo):
    program = """
import pathlib, sys, threading, hcc2d
pipe, photo = map(pathlib.Path, sys.argv[1:])
threading.Timer(0.2, pipe.write_bytes, [photo.read_bytes()]).start()
print(len(hcc2d.decode(pipe)))
"""
    os.mkfifo(tmp_path / "pipe")
    assert python("-c", program, tmp_path / "pipe", photo).stdout == b"1\n"


def test_documents_are_drawn_in_a_process_that_imports_nothing_from_the_folder(tmp_path, monkeypatch):
    for name in ("hcc2d", "importlib"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    before = psutil.Process().cpu_times().children_user
    for _ in range(3):
        assert hcc2d.decode(hcc2d.encode("drawn").to_pdf())[0].text == "drawn"
    assert psutil.Process().cpu_times().children_user > before


def test_the_command_pipes_bytes_and_gives_its_status(tmp_path):
    pdf = tmp_path / "out.pdf"
    assert python("-m", "hcc2d", "encode", "-o", pdf, input=b"\0no newline").returncode == 0
    assert python("-m", "hcc2d", "decode", pdf).stdout == b"\0no newline"
    failed = python("-m", "hcc2d", "decode", "--no-such-flag")
    assert failed.returncode == 2 and b"hcc2d decode" in failed.stderr


def test_the_stubs_match_the_module(tmp_path):
    checked = python("-m", "mypy.stubtest", "hcc2d._native", cwd=tmp_path)
    assert checked.returncode == 0, checked.stdout.decode()
