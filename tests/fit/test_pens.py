"""A path has its pen's width, and ends where its pen does."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from polyvec_engine import Options, trace
from tests.drawings import (
    arc,
    area,
    bezier,
    blend,
    coverage,
    heading,
    layered,
    line,
    polygon,
    render,
    swelling,
)
from tests.styles import pencil, scanned
from tests.traces import (
    MIDDLE,
    SIZE,
    assert_same_strokes,
    distances,
    likeness,
    points_of,
    ray,
    regions,
    traced,
)

WAVE = bezier(20 + 100j, 70 + 20j, 130 + 180j, 180 + 100j)


def test_a_thin_door_in_a_thick_wall_keeps_its_own_width():
    room = polygon(20 + 20j, 180 + 20j, 180 + 180j, 20 + 180j)
    walls = [line(100 + 20j, 100 + 75j), line(100 + 125j, 100 + 180j)]
    door = [line(100 + 75j, 50 + 75j), arc(100 + 75j, 50, 90, 180)]
    strokes = traced([room, *walls, *door], [14, 8, 8, 1.5, 1.5])
    for spot, width in {20 + 100j: 14, 100 + 45j: 8, 100 + 150j: 8, 70 + 75j: 1.5}.items():
        nearest = min(strokes, key=lambda each: np.abs(points_of(each) - spot).min())
        assert nearest.width == pytest.approx(width, rel=0.1)


def test_a_path_ends_at_a_clear_step_in_width():
    strokes = traced([line(20 + 100j, 100 + 100j), line(100 + 100j, 180 + 100j)], [8, 3])
    assert sorted(stroke.width for stroke in strokes) == pytest.approx([3, 8], rel=0.06)


@pytest.mark.parametrize("degrees", [0, 60, 135])
def test_a_broader_pen_that_carries_a_line_on_is_not_two_of_the_fine_one(degrees):
    strokes = traced([ray(degrees), ray(degrees + 180)], [5, 3])
    assert sorted(stroke.width for stroke in strokes) == pytest.approx([3, 5], rel=0.06)


@pytest.mark.parametrize("seed", range(8))
def test_two_colours_of_one_line_share_their_end_and_do_not_overlap(seed):
    random = np.random.default_rng(seed)
    way, width = 80 * heading(random.uniform(0, 180)), random.uniform(4, 7)
    halves = (coverage([line(MIDDLE, MIDDLE + side * way)], SIZE, width) for side in (-1, 1))
    pens = zip(halves, [(224, 32, 32), (32, 80, 224)], strict=True)
    one, other = (x.curve[[0, -1]] for x in trace(layered((255, 255, 255), *pens)).strokes)
    assert np.abs(one[:, None] - other).min() < 1e-6


def test_a_path_ends_where_its_colour_changes():
    halves = line(20 + 100j, 100 + 100j), line(100 + 100j, 180 + 100j)
    colors = (224, 32, 32), (32, 80, 224)
    pens = zip((coverage([half], SIZE) for half in halves), colors, strict=True)
    strokes = trace(layered((255, 255, 255), *pens)).strokes
    assert {stroke.color for stroke in strokes} == {"#e02020", "#2050e0"}
    assert_same_strokes(strokes, halves, within=3)


def test_a_pencil_line_that_swells_gets_no_double():
    image = pencil([WAVE, line(20 + 30j, 180 + 30j)], SIZE, 5.0, seed=3).image
    assert [each.width for each in trace(image).strokes] == pytest.approx([5, 5], rel=0.1)


@pytest.mark.parametrize("widths", [(1, 12, 1), (2, 5, 14), (3, 9, 3, 9, 3)])
def test_a_brush_stroke_swells_as_drawn_with_few_handles(widths):
    covered = swelling(WAVE, widths, SIZE)
    drawing = trace(blend(covered, 0, 255), Options.from_preset("brush"))
    (stroke,) = drawing.strokes
    assert likeness(drawing, covered) > 0.94
    assert len(widths) - 1 <= len(stroke.widths) <= len(widths) + 5
    assert np.median(distances([points_of(stroke)], [WAVE])) < 0.15


@pytest.mark.parametrize("belly", [20, 26, 34])
def test_a_broad_belly_among_fine_lines_stays_one_brush_stroke(belly):
    fine = swelling(line(20 + 20j, 380 + 20j), (1, 6, 1), (400, 140))
    broad = swelling(line(20 + 80j, 380 + 90j), (1, 0.7 * belly, belly, 0.6 * belly, 1), (400, 140))
    drawing = trace(blend(fine + broad, 0, 255), Options.from_preset("brush"))
    assert (len(drawing.strokes), len(drawing.fills)) == (2, 0)
    assert likeness(drawing, fine + broad) > 0.95


def test_an_even_line_stays_a_plain_stroke_under_the_brush():
    (stroke,) = traced([WAVE], 5, varying_width=True)
    assert (stroke.widths, stroke.width) == ((), pytest.approx(5, abs=0.1))


@pytest.mark.parametrize("length, breadth", [(18, 8), (24, 12), (30, 20)])
def test_a_solid_arrowhead_is_a_fill_on_its_shaft(length, breadth):
    base = 180 - length + 100j
    head = area([180 + 100j, base + 0.5j * breadth, base - 0.5j * breadth], SIZE)
    covered = np.maximum(head, coverage([line(20 + 100j, base)], SIZE, 2.5))
    drawing = trace(blend(covered, 0, 255))
    assert (len(drawing.strokes), len(drawing.fills)) == (1, 1)
    assert likeness(drawing, covered) > 0.93


@pytest.mark.parametrize("width", [8, 14])
def test_the_square_corners_of_thick_walls_do_not_bend_them(width):
    covered = np.zeros((200, 260))
    covered[20:180, 20:240] = 1
    covered[20 + width : 180 - width, 20 + width : 240 - width] = 0
    (room,) = trace(blend(covered, 0, 255)).strokes
    corners = room.curve[3::3] - (130 + 100j)
    assert np.abs(corners.real) == pytest.approx([110 - width / 2] * 4, abs=0.15)
    assert np.abs(corners.imag) == pytest.approx([80 - width / 2] * 4, abs=0.15)


def test_a_red_line_across_a_black_one_stays_one_line_up_to_its_tip():
    black, red = line(20 + 100j, 180 + 104j), line(24 + 93j, 150 + 180j)
    pens = (coverage([black], SIZE, 3), (0, 0, 0)), (coverage([red], SIZE, 3), (220, 30, 30))
    assert_same_strokes(trace(layered((255, 255, 255), *pens)).strokes, [black, red], within=1)


def hard_cel(*lines):
    image = Image.new("RGB", SIZE, "white")
    for ends, color in lines:
        ImageDraw.Draw(image).line(ends, color)
    return image


def test_a_hard_hairline_of_another_pen_ends_on_the_outline():
    outline = [(20, 30), (170, 45), (150, 170), (30, 150), (20, 30)]
    strokes = trace(hard_cel(([(80, 37), (110, 163)], "red"), (outline, "black"))).strokes
    assert (len(strokes), regions(strokes)) == (2, 3)


def test_scraps_that_peep_out_from_under_an_outline_are_no_strokes():
    scraps = [([(x, 101), (x + 3, 101)], "red") for x in (40, 90, 140)]
    image = hard_cel(*scraps, ([(20, 100), (180, 100)], "black"), ([(20, 40), (180, 60)], "red"))
    assert len(trace(image).strokes) == 2


@pytest.mark.parametrize("gap", [2.5, 3.5])
def test_a_loop_whose_sides_run_together_is_no_arrowhead(gap):
    t = np.linspace(-1.6, 1.6, 400)
    loop = 190 - 60 * t**2 + 1j * (100 + 1.3 * gap * t * (1 - t**2) * (1 + 2 * (t**2 - 1).clip(0)))
    assert not trace(render([loop], SIZE, 4)).fills


@pytest.mark.parametrize("walled", [False, True])
@pytest.mark.parametrize("widths", [[1.0] * 10, [0.7] * 7 + [1.0, 1.3, 1.8]])
def test_scanned_hairlines_are_as_heavy_as_they_were_drawn(widths, walled):
    """Alone they may be grey and broader. Beside a solid they may take its black."""
    hairlines = [line(30 + 1j * y, 170 + 1j * (y + 9)) for y in range(20, 130, 12)]
    covered = coverage(hairlines, (200, 200), widths)
    covered[160:185, 30:170] = walled
    strokes = trace(scanned(covered)).strokes
    inks = [stroke.width * (1 - int(stroke.color[1:3], 16) / 255) for stroke in strokes]
    assert len(inks) == 10
    assert sum(inks) == pytest.approx(sum(widths), rel=0.12)
