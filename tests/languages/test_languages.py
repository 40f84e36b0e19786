"""One table of cases gives the same answers in the command line, Python and JavaScript."""

import base64
import json
import os
import shutil
import subprocess
from pathlib import Path

import hcc2d
import pytest

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
CASES = json.loads((HERE / "cases.json").read_text("utf-8"))
PROGRAM = os.environ.get("HCC2D", ROOT / "target/debug/hcc2d")

FOLDERS = ("files", "odd", "text", "faults")
FILES = sorted(
    str(path.relative_to(ROOT / "fixtures"))
    for folder in FOLDERS
    for path in (ROOT / "fixtures" / folder).rglob("*.*")
    if path.suffix != ".jsonl" and path.name != "locked.pdf"
)
# Only another program opens these, so JavaScript under Node does not.
CONVERTED = (".avif", ".mts", ".mxf", ".h264")


@pytest.fixture(scope="module")
def javascript():
    run = subprocess.run(["node", HERE / "answers.js", *FILES], capture_output=True, check=True)
    return json.loads(run.stdout)


def command(*words, **options):
    flags = [
        f"--{name.replace('_', '-')}={','.join(value) if isinstance(value, list) else value}"
        for name, value in options.items()
    ]
    return subprocess.run([PROGRAM, *words, *flags], capture_output=True, check=False)


def assert_says(answer, record, where):
    """`answer` is a dictionary or an object that must have all the fields of `record`."""
    if isinstance(record, dict):
        for name, value in record.items():
            field = answer[name] if isinstance(answer, dict) else getattr(answer, name)
            assert_says(field, value, f"{where}.{name}")
    elif isinstance(record, list):
        assert len(answer) == len(record), where
        for ours, theirs in zip(answer, record, strict=True):
            assert_says(ours, theirs, where)
    elif isinstance(record, float):
        # Vector code rounds differently in WebAssembly.
        assert answer == pytest.approx(record, abs=0.5), where
    else:
        assert answer == record, where


@pytest.mark.parametrize(
    "number", range(len(CASES["read"])), ids=lambda number: CASES["read"][number]["file"]
)
def test_reading(javascript, number):
    path, options = (
        ROOT / "fixtures" / CASES["read"][number]["file"],
        CASES["read"][number].get("options", {}),
    )
    record = json.loads(command("decode", "--json", path, **options).stdout)
    # The command's advice names its flags.
    del record["path"], record["help"]
    assert_says(hcc2d.inspect(path, **options), record, "Python")
    assert_says(javascript["read"][number], record, "JavaScript")


@pytest.mark.parametrize("name", FILES)
def test_every_file_fixture_gives_the_same_payloads(javascript, name):
    if name.endswith(CONVERTED) and not shutil.which("ffmpeg") and not os.environ.get("CI"):
        pytest.skip("ffmpeg is not installed")
    path = ROOT / "fixtures" / name
    symbols = json.loads(command("decode", "--json", path).stdout)["symbols"]
    expected = [{field: symbol[field] for field in ("payload_base64", "text", "page")} for symbol in symbols]
    assert expected or name.endswith("shard-in-glare.png")
    assert_says(hcc2d.decode(path), expected, "Python")
    if not name.endswith(CONVERTED):
        assert_says(javascript["files"][name], expected, "JavaScript")


def test_a_bad_page_is_an_error_that_has_the_good_ones(javascript):
    png = (ROOT / "fixtures/odd/contact.png").read_bytes()
    with pytest.raises(hcc2d.UnreadableError, match="page 2") as raised:
        hcc2d.decode(png + png[:40])
    assert [symbol.text for symbol in raised.value.symbols] == [hcc2d.decode(png)[0].text]
    assert javascript["partial"] == [str(raised.value), raised.value.symbols[0].text]


@pytest.mark.parametrize("number", range(len(CASES["write"])))
def test_writing(javascript, number):
    case = {"options": {}, "style": {}} | CASES["write"][number]
    run = command("encode", text=case["text"], **case["options"], **case["style"])
    if run.returncode == 0:
        assert hcc2d.encode(case["text"], **case["options"]).to_png(**case["style"]) == run.stdout
        assert base64.b64decode(javascript["write"][number]["png"]) == run.stdout
    else:
        with pytest.raises(hcc2d.Error) as raised:
            hcc2d.encode(case["text"], **case["options"])
        message = run.stderr.decode().splitlines()[0].removeprefix("error: ")
        assert str(raised.value) == javascript["write"][number]["error"] == message


@pytest.mark.parametrize(
    ("name", "symbols", "joined"), [("crossed-parts", 4, []), ("zint-parts", 2, ["Order 1207; pay 350 EUR"])]
)
def test_the_sets_among_the_cases_have_their_right_values(name, symbols, joined):
    report = hcc2d.inspect(ROOT / f"fixtures/faults/other/{name}.png")
    assert (len(report.symbols), [whole.text for whole in report.joined]) == (symbols, joined)
