"""The command's images as one shot."""

import gzip
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from PIL import Image

from tests.drawings import circle, render

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
FRAMES = ["f10.png", "f2.png", "f1.png"]


def frame(number, size=(90, 70)):
    return render([circle(30 + number + 35j, 20)], size, 3)


@pytest.fixture(autouse=True)
def frames(command):
    for number in (1, 2, 10):
        frame(number).save(f"f{number}.png")


def names(element):
    return [each.get("data-stroke") for each in element.iter() if each.get("data-stroke")]


def test_one_file_shows_each_frame_in_turn(command):
    assert command(*FRAMES, "--sequence", "--regions", "--fps=6", "-o", "shot.svg") == (0, [])
    root = ET.parse("shot.svg").getroot()
    assert [x.get(LABEL) for x in root] == ["f1.png", "f2.png", "f10.png"]
    assert [x.get("style") for x in root] == ["display:inline", "display:none", "display:none"]
    assert [names(x) for x in root] == [["s1"]] * 3
    for number, timing in enumerate(x[0] for x in root):
        times = [3 * float(time) for time in timing.get("keyTimes").split(";")]
        assert times == pytest.approx([0, number, number + 1])
        assert (timing.get("values"), timing.get("dur")) == ("none;inline;none", "0.500000s")
    ids = [each.get("id") for each in root.iter() if each.get("id")]
    assert len(ids) == len(set(ids)) == 6


def test_the_frames_of_one_file_get_a_file_each(command):
    frame(1).save("walk.gif", save_all=True, append_images=[frame(2), frame(3)])
    assert command("walk.gif", "--sequence", "--out-dir", "out") == (0, [])
    written = {x.name: names(ET.parse(x).getroot()) for x in Path("out").iterdir()}
    assert written == {f"walk-{number}.svg": ["s1"] for number in (1, 2, 3)}


def test_a_blank_frame_is_empty_and_an_unreadable_one_is_named(command):
    Image.new("L", (90, 70), 255).save("f3.png")
    Path("f0 &.png").write_bytes(b"no image")
    status, said = command(*FRAMES, "f3.png", "f0 &.png", "--sequence", "-o", "shot.svgz")
    assert status == 1 and ["f0 &.png" in said[0], "f3.png" in said[1]] == [True] * len(said)
    root = ET.fromstring(gzip.decompress(Path("shot.svgz").read_bytes()))
    assert [len(names(layer)) for layer in root] == [0, 1, 1, 0, 1]
    assert root[0].get(LABEL) == "f0 &.png"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("f5.png f6.png --sequence -o shot.svg", "f5.png: the frames of a shot must have one size"),
        ("--colors-from f5.png -o shot.svg", "the coloured copy is 99 by 70 pixels"),
        ("--colors-from none.png -o shot.svg", "none.png: no such file"),
        ("--sequence -o shot.dxf", "a DXF file has no frames"),
        ("--sequence --fps 0 -o shot.svg", "fps must be a number from"),
        ("--sequence --fps nan -o shot.svg", "fps must be a number from"),
        ("--fps 8 --out-dir .", "--fps is the speed of a shot in one file"),
    ],
)
def test_what_cannot_be_a_shot_gets_one_sentence(command, flags, cause):
    for number in (5, 6):
        frame(number, (99, 70)).save(f"f{number}.png")
    status, (sentence,) = command(*FRAMES, *flags.split())
    assert status and cause in sentence
    assert not list(Path().glob("shot.*"))
