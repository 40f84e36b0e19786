import base64
import dataclasses
import json
import pickle
import subprocess
import sys

import hcc2d
import numpy
import pytest
from PIL import Image


def texts(source, **options):
    return [symbol.text for symbol in hcc2d.decode(source, **options)]


def test_results_have_the_fields_and_values_of_the_command(photo):
    line = subprocess.check_output([sys.executable, "-m", "hcc2d", "decode", "--json", photo])
    expected = json.loads(line)
    report = json.loads(json.dumps(dataclasses.asdict(hcc2d.inspect(photo)), default=list))
    for symbol in report["symbols"]:
        symbol["payload_base64"] = base64.b64encode(bytes(symbol.pop("bytes"))).decode()
    assert len(expected["symbols"]) == 1
    assert report == expected | {"error_kind": None}


def test_every_kind_of_source_reads_the_photo(photo):
    content, image = photo.read_bytes(), Image.open(photo)
    for source in [str(photo), content, bytearray(content), memoryview(content), image, numpy.asarray(image)]:
        assert texts(source)[0].startswith("Hello from HCC2D!")


@pytest.mark.parametrize("mode", Image.MODES)
def test_every_pillow_mode(mode):
    grey = hcc2d.encode("mode", mode="qr").to_image(scale=3).convert("L")
    if mode.startswith("I;16"):
        samples = numpy.asarray(grey).astype(">u2" if mode == "I;16B" else "<u2") * 200 + 5000
        image = Image.frombytes(
            mode, grey.size, samples.astype(">u2" if mode == "I;16B" else "<u2").tobytes()
        )
    else:
        image = grey.convert({"La": "LA", "RGBa": "RGBA", "LAB": "RGB"}.get(mode, mode)).convert(mode)
    assert texts(image) == ["mode"]


@pytest.mark.parametrize("ink", [0, 255])
def test_a_clear_ground(ink):
    grey = hcc2d.encode("clear", mode="qr").to_array(scale=3)[..., 0]
    rgba = numpy.dstack([numpy.full_like(grey, ink)] * 3 + [255 - grey])
    assert texts(rgba) == texts(Image.fromarray(rgba)) == ["clear"]


LAYOUTS = {
    "flipped": lambda array: array[::-1],
    "mirrored": lambda array: array[:, ::-1],
    "transposed": lambda array: array.transpose(1, 0, 2),
    "column_major": numpy.asfortranarray,
    "every_second": lambda array: array[::2, ::-2],
    "cropped": lambda array: array[5:-3, 7:-2],
    "reversed_channels": lambda array: array[..., ::-1],
    "planar": lambda array: numpy.ascontiguousarray(array.transpose(2, 0, 1)).transpose(1, 2, 0),
    "unused_alpha": lambda array: numpy.dstack([array, array[..., 0] * 0]),
    "floats": lambda array: array / 255,
    "sixteen_bits": lambda array: array.astype(">u2") * 16,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("bgr", [False, True])
def test_any_strides_give_what_a_packed_copy_gives(layout, bgr):
    array = LAYOUTS[layout](hcc2d.encode("strides", mode="hcc2d8").to_array(scale=6, bgr=bgr))
    assert texts(array, bgr=bgr) == ["strides"]
    assert hcc2d.decode(array, bgr=bgr) == hcc2d.decode(array.copy(order="C"), bgr=bgr)


def test_grey_arrays():
    rgb = hcc2d.encode("grey", mode="qr").to_array(scale=3)
    for array in [rgb[..., 1], rgb[..., :1], rgb[..., 0] > 0, numpy.broadcast_to(rgb[..., :1], rgb.shape)]:
        assert texts(array) == ["grey"]


def test_results_print_briefly_and_pickle():
    report = hcc2d.inspect(hcc2d.encode("\x1b[2J" + "long " * 100).to_png())
    assert pickle.loads(pickle.dumps(report)) == report
    shown = repr(report.symbols[0])
    assert shown.startswith("Symbol(format='hcc2d4'") and len(shown) < 150 and "\x1b" not in shown


def test_the_report_says_why_a_symbol_did_not_read():
    grey = hcc2d.encode("needs colour" * 9, mode="hcc2d8", ec_level="L").to_image().convert("L")
    grey.paste(128, (150, 150, 300, 300))
    report = hcc2d.inspect(grey)
    assert texts(grey) == []
    assert [unread.cause for unread in report.unread] == ["no_color"] and report.help


@pytest.mark.parametrize(
    ("source", "options", "kind", "cause"),
    [
        ("missing.png", {}, hcc2d.UnavailableError, "missing.png"),
        ("nul\0.png", {}, hcc2d.UnavailableError, "NUL"),
        (b"", {}, hcc2d.UnreadableError, "empty"),
        (b"\x89PNG\r\n\x1a\n cut", {}, hcc2d.UnreadableError, "PNG"),
        (b"%PDF-1.4 cut", {}, hcc2d.UnreadableError, "PDF"),
        (None, {}, TypeError, "NoneType"),
        (numpy.zeros((9, 9, 2), "u1"), {}, hcc2d.InvalidError, "shape"),
        (numpy.zeros(9, "u1"), {}, hcc2d.InvalidError, "shape"),
        (numpy.zeros((0, 9), "u1"), {}, hcc2d.InvalidError, "9×0"),
        (numpy.zeros((9, 9), complex), {}, hcc2d.InvalidError, "complex"),
        (numpy.broadcast_to(numpy.uint8(0), (60000, 60000, 3)), {}, hcc2d.InvalidError, "2 GiB"),
        (Image.new("L", (0, 0)), {}, hcc2d.InvalidError, "no pixels"),
        (b"x", {"effort": "great"}, hcc2d.InvalidError, "effort"),
        (b"x", {"formats": ["ean13"]}, hcc2d.InvalidError, "ean13"),
        (b"x", {"colour": True}, hcc2d.InvalidError, "colour"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(source, options, kind, cause):
    with pytest.raises(kind, match=cause) as caught:
        hcc2d.decode(source, **options)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_scanner_gives_a_symbol_once_while_it_stays_in_view():
    frame, scanner = hcc2d.encode("live").to_array(scale=4, bgr=True), hcc2d.Scanner(bgr=True)
    reports = [scanner.scan(frame, seconds) for seconds in (0, 0.1, 0.2)]
    assert [[symbol.text for symbol in report.symbols] for report in reports] == [["live"], [], []]
    assert [len(report.outlines) for report in reports] == [1, 1, 1]


def test_a_locked_pdf_opens_with_its_passphrase(photo):
    locked = photo.parent / "faults" / "other" / "locked.pdf"
    with pytest.raises(hcc2d.UnreadableError, match="needs a passphrase"):
        hcc2d.decode(locked)
    assert hcc2d.decode(locked, passphrase="sésame")[0].text == "file"
