"""Files of several pages, and patterns that the shell has not expanded."""

import re
from importlib.util import find_spec
from pathlib import Path

import pytest
from PIL import Image

from tests.drawings import line, render
from tests.programs import posix, require


def frame(number):
    """One more line on each, by a pen that is never quite the same."""
    lines = [line(10 + y * 1j, 70 + y * 1j) for y in range(10, 11 + 15 * number, 15)]
    return render(lines, (80, 60), 4 + 0.2 * number, ink=(20 + 8 * number, 20, 150))


@pytest.fixture(autouse=True)
def book(command):
    frame(0).save("book.tif", save_all=True, append_images=[frame(1), frame(2)])


def written():
    return {path.stem: path.read_text().count("<path") for path in Path().glob("*.svg")}


@pytest.mark.parametrize(
    ("flags", "paths", "note"),
    [
        ("-o out.svg", {"out": 1}, "first of its 3 pages is traced; --pages all"),
        ("-o out.svg --pages all", {"out-1": 1, "out-2": 2, "out-3": 3}, None),
        ("-o out.svg --pages 2", {"out": 2}, None),
        ("--out-dir . --pages 1,3-", {"book-1": 1, "book-3": 3}, None),
        ("--out-dir . --pages 3-5", {"book-3": 3}, "it has only 3 pages"),
    ],
)
def test_each_page_gets_a_numbered_file(command, flags, paths, note):
    status, said = command("book.tif", "--jobs=1", *flags.split())
    assert (status, written()) == (0, paths)
    assert [note in sentence for sentence in said] == [True] * bool(note)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o out.svg --pages 4", "it has only 3 pages"),
        ("-o out.svg --pages 3-2", "pages must be all, or"),
        ("-o out.svg --pages 0", "pages must be all, or"),
        ("-o - --pages all", "standard output takes one page"),
        ("-o out.svg --pages all --edits out-2.svg", "out-2.svg is an input"),
    ],
)
def test_pages_that_cannot_be_had(command, flags, cause):
    frame(0).save("out-2.svg", "PNG")
    status, (sentence,) = command("book.tif", *flags.split())
    assert status and cause in sentence
    assert [path.name for path in Path().glob("*.svg")] == ["out-2.svg"]


def test_frames_share_their_pens_on_any_number_of_cores(command):
    texts = []
    for jobs in "12":
        assert command("book.tif", "--pages=all", "--out-dir", jobs, "--jobs", jobs) == (0, [])
        texts.append("".join(path.read_text() for path in sorted(Path(jobs).iterdir())))
    pens = re.findall(r'stroke="(.*?)" stroke-width="(.*?)"', texts[0])
    assert (len(pens), len(set(pens))) == (6, 1)
    assert texts[0] == texts[1]


@pytest.mark.parametrize(
    ("pages", "status", "paths"), [("all", 0, {"out-1": 1, "out-3": 2}), ("2", 1, {})]
)
def test_a_blank_page_is_a_note_if_another_has_lines(command, pages, status, paths):
    frame(0).save("gap.tif", save_all=True, append_images=[Image.new("L", (9, 9), 255), frame(1)])
    result, (sentence,) = command("gap.tif", "--pages", pages, "-o", "out.svg", "--jobs=1")
    assert (result, written()) == (status, paths)
    assert "gap.tif, page 2: no lines found" in sentence


def test_a_note_on_a_taken_name_names_the_file_that_was_written(command):
    for name in ("book-1.png", "book.gif"):
        frame(3).save(name)
    words = "book.tif book-1.png book.gif --pages all --out-dir . --jobs 1"
    status, (sentence,) = command(*words.split())
    assert (status, written()) == (
        0,
        {"book-1": 1, "book-2": 2, "book-3": 3, "book-1-1": 4, "book-2-1": 4},
    )
    assert "book.gif, page 1: written to book-2-1.svg" in sentence


def test_a_pattern_is_expanded(command):
    Path("[old]/folder.png").mkdir(parents=True)
    for name in ("[old]/b.png", "[old]/c.png"):
        frame(0).save(name)
    assert command("[old]/*.png", "--out-dir=.", "--jobs=1") == (0, [])
    assert set(written()) == {"b", "c"}
    assert command("*.jpg", "--out-dir=.") == (1, ["polyvec-trace: *.jpg: the file does not exist"])


@posix
def test_a_file_whose_name_looks_like_a_pattern_is_taken_alone(command):
    for name in ("d?.png", "dd.png"):
        frame(0).save(name)
    assert command("d?.png", "--out-dir=.") == (0, [])
    assert set(written()) == {"d?"}


def test_vpype_takes_pages_and_expands_its_expressions():
    require(find_spec("vpype_cli"), "vpype")
    import vpype_cli

    frame(0).save("b7.tif", save_all=True, append_images=[Image.new("L", (9, 9), 255), frame(1)])
    for pages, counts in ("%n-4%", [2]), ("all", [1, 2]):
        plot = vpype_cli.execute(f"eval n=7 polyvec --pages {pages} --dpi %n*96% b%n%.tif")
        assert [len(layer) for layer in plot.layers.values()] == counts
        assert plot.page_size == pytest.approx((80 / 7, 60 / 7))
