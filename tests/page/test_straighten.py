"""A photographed template comes out square, and at its real size."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from polyvec_engine import Options, TraceError, trace
from tests.drawings import circle, polygon, render
from tests.traces import points_of

from .tables import lay, seen_from

PER_MM, PHOTO = 3, (900, 1200)
PLATE = polygon(30 + 30j, 180 + 30j, 180 + 150j, 30 + 150j)
HOLE = circle(105 + 220j, 45)


def photo(seed, table, tilt, fill=0.85, turn=None):
    rng = np.random.default_rng(seed)
    page = render([PER_MM * PLATE, PER_MM * HOLE], (210 * PER_MM, 297 * PER_MM), 3.5, ink=30)
    turn = rng.uniform(-15, 15) if turn is None else turn
    corners = seen_from(page.size, PHOTO, tilt, rng.uniform(0, 360), turn, fill)
    return lay(page, table, corners, PHOTO, rng, shadow=seed % 2, thumb=seed % 3 == 2)


def boxes(drawing, scale):
    lines = sorted((points_of(x) * scale for x in drawing.strokes), key=lambda x: x.imag.min())
    return np.array([(x.real.min(), x.imag.min(), np.ptp(x.real), np.ptp(x.imag)) for x in lines])


@pytest.mark.parametrize(
    ("seed", "table", "tilt"),
    [(0, "wood", 30), (1, "dark", 30), (2, "carpet", 20), (3, "pale", 10), (4, "glossy", 0)],
)
def test_a_template_on_a4_measures_within_half_a_percent(seed, table, tilt):
    drawing = trace(photo(seed, table, tilt)[0], Options(straighten=True, paper_size="A4"))
    found = boxes(drawing, drawing.pixel_size)
    assert found[:, 2:] == pytest.approx(np.array([(150, 120), (90, 90)]), rel=0.005)
    assert found[:, :2] == pytest.approx(np.array([(30, 30), (60, 175)]), abs=0.7)


@pytest.mark.parametrize("seed", range(3))
def test_without_a_paper_size_a_circle_is_round_again(seed):
    drawing = trace(photo(seed, "wood", 30)[0], Options(straighten=True))
    (_, _, width, height) = boxes(drawing, 1)[1]
    assert width / height == pytest.approx(1, abs=0.01)
    assert drawing.pixel_size is None


def test_a_sheet_that_lies_on_its_side_keeps_its_size():
    drawing = trace(photo(0, "dark", 15, turn=80)[0], Options(straighten=True, paper_size="A4"))
    assert drawing.width * drawing.pixel_size == pytest.approx(297)


def test_touch_ups_are_straightened_too():
    image, move = photo(0, "wood", 25)
    edits, middle = (
        Image.new("RGBA", PHOTO),
        move(PER_MM * 1.2 * (HOLE - HOLE.mean()) + PER_MM * HOLE.mean()),
    )
    ImageDraw.Draw(edits).polygon([(p.real, p.imag) for p in middle], "white")
    assert len(trace(image, Options(straighten=True), edits=edits).strokes) == 1


@pytest.mark.parametrize("cut_off", [False, True])
def test_without_a_whole_sheet_it_says_so(cut_off):
    image = photo(0, "wood", 10, fill=1.5)[0] if cut_off else render([PLATE], (210, 180))
    with pytest.raises(TraceError, match="no whole sheet shows"):
        trace(image, Options(straighten=True))
