"""Lines come out whole over tone, and what was drawn by hand is no tone."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from polyvec_engine import Options, trace
from tests import tones
from tests.drawings import (
    area,
    circle,
    coverage,
    heading,
    layered,
    line,
    polygon,
    polyline,
    render,
    resample,
)
from tests.page.common import assert_shows, distances, holes, ink_of, inked, noise, pieces
from tests.styles import photograph
from tests.traces import shown

SIZE = (260, 220)
FRAME = polygon(25 + 25j, 235 + 25j, 235 + 195j, 25 + 195j)
STROKES = [FRAME, circle(85 + 110j, 38), line(150 + 60j, 210 + 165j)]
LINES = coverage(STROKES, SIZE, 3)
INSIDE = (area(FRAME, SIZE) > 0.5) & (area(STROKES[1], SIZE) < 0.5)
KINDS = {"dots": lambda x: tones.screen(x, 5.5), "wash": tones.wash, "pencil": tones.shading}


def assert_lines_alone(image, scale=1):
    ink = ink_of(image)
    assert_shows(ink, [scale * x for x in STROKES], width=5)
    assert (pieces(ink.band), holes(ink.band)) == (3, 2)
    assert ink.darkness.sum() / (scale * ink.scale) ** 2 == pytest.approx(LINES.sum(), rel=0.12)
    assert any("--paint" in note for note in ink.notes)


@pytest.mark.parametrize("seed", range(6))
def test_a_screen_of_any_pitch_and_angle_is_left_out(seed):
    darkness, pitch, degrees = np.random.default_rng(seed).uniform((0.1, 4, 0), (0.4, 7, 90))
    assert_lines_alone(tones.over(LINES, tones.screen(darkness * INSIDE, pitch, degrees)))


@pytest.mark.parametrize("darkness", [0.2, 0.5])
@pytest.mark.parametrize("kind", ["wash", "pencil"])
def test_a_wash_and_shading_are_left_out(kind, darkness):
    assert_lines_alone(tones.over(LINES, KINDS[kind](darkness * INSIDE)))


@pytest.mark.parametrize("kind", KINDS)
def test_tone_may_cover_the_whole_picture(kind):
    assert_lines_alone(tones.over(LINES, KINDS[kind](0.2 + 0.25 * INSIDE)))


def test_shading_in_the_pencil_of_the_lines_is_left_out_and_a_faint_line_stays():
    faint = line(65 + 120j, 105 + 120j)
    pressure = 0.65 + noise(0.08, LINES.shape, blur=6)
    lines = pressure * coverage(STROKES, SIZE, 2.5) + 0.2 * coverage([faint], SIZE, 1.5)
    patches = area(circle(185 + 105j, 19), SIZE) + area(circle(165 + 160j, 19), SIZE)
    page = 240 * (1 - lines) * (1 - 0.35 * patches) + noise(2, LINES.shape, seed=1)
    ink = ink_of(page)
    assert inked(ink, np.concatenate([*STROKES, faint])).mean() > 0.97
    assert not inked(ink, [192 + 100j, 165 + 160j], ink.band | ink.solid).any()
    assert any("--paint" in note for note in ink.notes)


@pytest.mark.parametrize("seed", range(4))
def test_flat_patches_with_no_outlines_are_no_wash(seed):
    rng, size = np.random.default_rng(seed), (100, 100)
    discs = [circle(complex(*rng.uniform(30, 70, 2)), rng.uniform(10, 20)) for _ in range(6)]
    patches = [(area(disc, size), tuple(rng.uniform(60, 230, 3))) for disc in discs]
    ring = coverage([circle(50 + 50j, 44)], size, 3), (0,) * 3
    assert ink_of(layered((255,) * 3, *patches, ring)).light.tone is None


def test_a_dark_screen_leaves_no_teeth_on_the_lines():
    ink = ink_of(tones.over(LINES, tones.screen(0.6 * INSIDE, 6, 20)))
    assert inked(ink, np.concatenate(STROKES)).mean() > 0.98
    assert np.mean(distances(ink, STROKES) > 2.5) < 0.01


@pytest.mark.parametrize("degrees", [20, 45])
def test_a_dark_screen_all_over_is_no_black_paper_with_white_dots(degrees):
    ink = ink_of(tones.over(LINES, tones.screen(np.full(INSIDE.shape, 0.62), 4, degrees)))
    assert inked(ink, np.concatenate(STROKES)).mean() > 0.9
    assert np.mean(distances(ink, STROKES) > 3) < 0.01


def test_a_graded_screen_is_left_out():
    darkness = INSIDE * np.linspace(0, 0.45, SIZE[0])
    assert_lines_alone(tones.over(LINES, tones.screen(darkness, 5)))


@pytest.mark.parametrize("kernel", [Image.Resampling.BILINEAR, Image.Resampling.LANCZOS])
def test_a_screen_shrunk_to_moire_is_left_out(kernel):
    lines = coverage([2 * x for x in STROKES], np.multiply(SIZE, 2), 6)
    page = tones.over(lines, tones.screen(0.3 * np.kron(INSIDE, np.ones((2, 2))), 6))
    assert_lines_alone(tones.shrunk(page, 0.45, kernel=kernel), scale=0.9)


def test_two_screens_on_one_page_are_left_out():
    left = np.arange(SIZE[0]) < 135
    both = tones.screen(0.2 * INSIDE * left, 4.5) * tones.screen(0.25 * INSIDE * ~left, 9, 20)
    assert_lines_alone(tones.over(LINES, both))


def test_fine_lines_on_a_screen_stay_beside_much_solid_black():
    black = area([0, 260, 260 + 50j, 50j], SIZE)
    covered = np.maximum(coverage(STROKES[1:], SIZE, 1.4), black)
    ink = ink_of(tones.over(covered, tones.screen(np.full(INSIDE.shape, 0.25), 4)))
    assert inked(ink, np.concatenate(STROKES[1:])).mean() > 0.97


def test_a_scrap_of_screen_is_left_out():
    scrap = np.zeros(INSIDE.shape)
    scrap[36:54, 130:200] = 0.15
    assert_lines_alone(tones.over(LINES, tones.screen(scrap, 6)))


@pytest.mark.parametrize("kind", KINDS)
def test_paint_makes_one_flat_shape_of_a_tone(kind):
    drawing = trace(tones.over(LINES, KINDS[kind](0.35 * INSIDE)), Options(paint=True))
    assert (len(drawing.paints), drawing.notes) == (1, ())
    assert shown(drawing)[40, 140] == pytest.approx([166] * 3, abs=8)
    assert shown(drawing)[110, 85] == pytest.approx([255] * 3)


def test_solid_black_and_fine_marks_beside_a_screen_stay():
    marks = [line(x + 100j, x + 3 + 120j) for x in range(66, 105, 5)]
    covered = np.max([LINES, coverage(marks, SIZE, 1.5), area(circle(205 + 60j, 16), SIZE)], axis=0)
    ink = ink_of(tones.over(covered, tones.screen(0.3 * INSIDE, 5)))
    assert inked(ink, np.concatenate(marks)).mean() > 0.97
    assert inked(ink, circle(205 + 60j, 13), ink.solid).all()


@pytest.mark.parametrize("seed", range(3))
def test_stipple_stays(seed):
    grid = (np.arange(40, 225, 9) + 1j * np.arange(40, 185, 9)[:, None]).ravel()
    dots = grid + np.random.default_rng(seed).uniform(-2.2, 2.2, (len(grid), 2)) @ [1, 1j]
    ink = ink_of(render([FRAME, *dots[:, None]], SIZE, 3))
    assert pieces(ink.band | ink.solid) == len(dots) + 1


@pytest.mark.parametrize(("pitch", "width"), [(6, 1.5), (8, 1), (8, 3), (11, 2)])
def test_regular_cross_hatching_stays(pitch, width):
    ends = [1j * at + np.array([-70, 70]) for at in range(-60, 61, pitch)]
    strokes = [130 + 110j + heading(way) * each for way in (20, 110) for each in ends]
    assert ink_of(render(strokes, SIZE, width)).light.tone is None


def test_a_threshold_keeps_the_dots():
    ink = ink_of(tones.over(LINES, tones.screen(0.2 * INSIDE, 7)), threshold=0.5)
    assert pieces(ink.band | ink.solid) > 300


def test_a_broad_pale_line_is_no_tone():
    layers = (coverage([FRAME], SIZE, 8), (200,) * 3), (coverage(STROKES[1:], SIZE, 3), (0,) * 3)
    strokes = trace(layered((255,) * 3, *layers)).strokes
    assert sorted(stroke.color for stroke in strokes) == ["#000000", "#000000", "#c8c8c8"]


def test_a_picture_that_is_no_drawing_says_so():
    things = 60 * np.sign(noise(1, (300, 400), blur=9)) + noise(25, (300, 400), seed=1, blur=3)
    (note,) = ink_of(140 + things + noise(4, (300, 400), seed=2)).notes
    assert "photograph" in note
    assert not ink_of(240 - 200 * LINES + noise(4, LINES.shape)).notes


def test_jpeg_blocks_in_a_deep_shadow_are_no_scrap_of_screen():
    size = (1600, 1200)
    page = render([4 * x for x in STROKES], size, 9, ink=(30, 40, 110), paper=(215, 205, 185))
    assert ink_of(photograph(page, np.random.default_rng(0))).light.tone is None


@pytest.mark.parametrize(("darkness", "pitch"), [(0.7, 6), (0.8, 6), (0.7, 4)])
def test_the_outline_of_a_dark_screen_stays_whole_along_its_rows(darkness, pitch):
    diamond = polygon(130 + 15j, 225 + 110j, 130 + 205j, 35 + 110j)
    tone = tones.screen(darkness * (area(diamond, SIZE) > 0.5), pitch)
    ink = ink_of(tones.over(coverage([diamond], SIZE, 3), tone))
    assert inked(ink, diamond).mean() > 0.97
    assert (pieces(ink.band), inked(ink, 130 + 110j).item()) == (1, False)
    assert holes(ink.band) >= 1


@pytest.mark.parametrize(("wavering", "streaks"), [(0, 0.04), (0.08, 0.07)], ids=["ink", "pencil"])
def test_neither_the_streaks_nor_the_edge_of_shading_are_lines(wavering, streaks):
    patch = area(polygon(135 + 40j, 225 + 40j, 225 + 180j, 135 + 180j), SIZE)
    shading = patch * (0.36 + noise(streaks, LINES.shape, blur=1.2))
    pressure = 0.68 + noise(wavering, LINES.shape, seed=2, blur=6)
    page = 240 * (1 - pressure * coverage(STROKES, SIZE, 2.5)) * (1 - shading)
    ink = ink_of(page + noise(2, LINES.shape, seed=1))
    assert inked(ink, np.concatenate(STROKES)).mean() > 0.97
    assert np.mean(distances(ink, STROKES) > 4) < 0.04


def letters(corner, count, size):
    """A row of E, N and O, set as tightly as a balloon's lettering."""
    shapes = [
        [polyline(0.6, 0, 1j, 0.6 + 1j), line(0.5j, 0.5 + 0.5j)],
        [polyline(1j, 0, 0.6 + 1j, 0.6)],
        [polygon(0.3, 0.6 + 0.3j, 0.6 + 0.7j, 0.3 + 1j, 0.7j, 0.3j)],
    ]
    return [resample(corner + size * (0.9 * n + x)) for n in range(count) for x in shapes[n % 3]]


def test_tight_soft_lettering_in_a_balloon_is_no_texture_of_the_wash_around_it():
    text = [x for row in range(3) for x in letters(60 + (88 + 14 * row) * 1j, 6, 9)]
    covered = np.maximum(LINES, ndimage.gaussian_filter(coverage(text, SIZE, 1.6), 0.6))
    ink = ink_of(tones.over(covered, tones.wash(0.3 * INSIDE)))
    assert inked(ink, np.concatenate(text)).mean() > 0.97


def test_lettering_over_a_screen_is_not_taken_for_its_dots():
    text = [x for row in range(5) for x in letters(40 + (40 + 28 * row) * 1j, 13, 15)]
    tone = tones.screen(np.full(INSIDE.shape, 0.3), 5)
    ink = ink_of(tones.over(coverage([FRAME, *text], SIZE, 1.8), tone))
    assert inked(ink, np.concatenate(text)).mean() > 0.92


def test_crossings_on_a_dark_screen_grow_no_spikes():
    net = [line(x + 25j, x + 30 + 195j) for x in (50, 110, 170)]
    net += [FRAME, *(line(25 + 1j * y, 235 + 1j * (y + 25)) for y in (50, 100, 150))]
    ink = ink_of(tones.over(coverage(net, SIZE, 4), tones.screen(0.72 * area(FRAME, SIZE), 6)))
    assert inked(ink, np.concatenate(net)).mean() > 0.95
    assert np.mean(distances(ink, net) > 4) < 0.01


@pytest.mark.parametrize("darkness", [0.15, 0.2, 0.3])
def test_shading_that_leaves_the_papers_tooth_white_is_left_out(darkness):
    ink = ink_of(tones.over(LINES, tones.shading(darkness * INSIDE, tooth=0.6)))
    assert inked(ink, np.concatenate(STROKES)).mean() > 0.97
    assert np.mean(distances(ink, STROKES) > 4) < 0.04


@pytest.mark.parametrize("seed", [5, 12])
def test_paint_does_not_leak_where_lines_graze_the_edge_of_a_tone(seed):
    rng, middle = np.random.default_rng(seed), 130 + 110j
    marks = []
    for degrees in rng.uniform(0, 360, 14):
        start = 60 + rng.uniform(-2, 2)
        mark = start + line(0, rng.uniform(15, 40) * heading(rng.uniform(60, 120)))
        marks.append(middle + heading(degrees) * mark)
    tone = tones.screen(rng.uniform(0.3, 0.7) * area(circle(middle, 60), SIZE), 4.5)
    painted = shown(
        trace(tones.over(coverage([FRAME, *marks], SIZE, 2), tone), Options(paint=True))
    )
    assert painted[110, 130, 0] < 200 and painted[35, 35, 0] == 255


@pytest.mark.parametrize(("darkness", "pitch"), [(0.55, 4.5), (0.55, 6), (0.65, 6)])
def test_the_edge_of_a_dark_screen_is_no_line(darkness, pitch):
    tone = tones.screen(darkness * area(circle(130 + 110j, 60), SIZE), pitch)
    ink = ink_of(tones.over(coverage([FRAME], SIZE, 2), tone))
    assert np.mean(distances(ink, [FRAME]) > 4) < 0.05


def test_a_second_screen_goes_even_where_the_first_took_its_edge_along():
    left = np.arange(SIZE[0]) < 135
    both = tones.screen(0.2 * INSIDE * left, 5) * tones.screen(0.25 * INSIDE * ~left, 6.2)
    ink = ink_of(tones.over(LINES, both))
    assert pieces(ink.band | ink.solid) < 8


def test_a_scan_of_dark_shading_on_grey_paper_has_no_worms():
    page = np.asarray(tones.over(LINES, tones.shading(0.2 + 0.5 * INSIDE)), float)
    ink = ink_of(18 + 0.86 * ndimage.gaussian_filter(page, 0.5) + noise(3, LINES.shape))
    assert (pieces(ink.band), holes(ink.band)) == (3, 2)


def test_the_straight_side_of_a_washed_shape_is_no_edge_of_the_sheet():
    car = polygon(12 + 190j, 12 + 130j, 90 + 120j, 100 + 12j, 195 + 10j, 250 + 160j, 248 + 205j)
    wash = tones.wash(0.45 * area(car, SIZE) * (np.arange(SIZE[0]) > 100))
    page = np.asarray(tones.over(coverage([car, circle(150 + 100j, 30)], SIZE, 3), wash), float)
    assert inked(ink_of(18 + 0.86 * page + noise(3, LINES.shape)), car).mean() > 0.98


def soft_scan(covered):
    return 25 + 205 * (1 - ndimage.gaussian_filter(covered, 0.7)) + noise(4, covered.shape)


def test_a_frame_on_the_border_of_a_scan_is_no_edge_of_a_wash():
    covered = coverage([circle(200 + 100j, 60), *letters(20 + 20j, 8, 10)], (400, 200), 2.5)
    covered[:2] = covered[-2:] = covered[:, :2] = covered[:, -2:] = 1
    covered[150:165, 300:315] = 0.3  # a scrap of grey, so that a wash is looked for
    assert ink_of(soft_scan(covered)).light.tone is None


def test_the_grey_that_blur_leaves_between_close_lines_is_no_shading():
    pairs = [line(20 + 1j * y, 100 + 1j * y) for top in (20, 40, 60) for y in (top, top + 5.4)]
    assert ink_of(soft_scan(coverage(pairs, (120, 90), 3.2))).light.tone is None
