"""Light, paper and what lies around it."""

import io

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy import ndimage

from polyvec_engine import TraceError
from tests.drawings import circle, coverage, heading, line, render
from tests.styles import generate

from .common import FIGURE, SIZE, assert_shows, blend, figure, ink_of, inked, noise, pieces, pixels

Y, X = np.mgrid[: SIZE[1], : SIZE[0]]
PAGE = blend(figure(), (40, 40, 110), (235, 228, 205))
GRAIN = noise(2.5, PAGE.shape)


def jpeg(levels, quality):
    file = io.BytesIO()
    Image.fromarray(pixels(levels)).save(file, "JPEG", quality=quality)
    return file.getvalue()


@pytest.mark.parametrize(
    "shade",
    [
        X / SIZE[0],
        ndimage.gaussian_filter((X + Y / 2 > 170) * 1.0, 1.2),
        ndimage.gaussian_filter((np.hypot(X - 130, Y - 100) < 60) * 1.0, 10),
    ],
    ids=["ramp", "hard edge", "island"],
)
def test_shadows(shade):
    assert_shows(ink_of(jpeg(PAGE * (1 - 0.55 * shade[..., None]) + GRAIN, 70)))


@pytest.mark.parametrize(("sigma", "blur"), [(30, 0), (7, 1.5)])
def test_grain(sigma, blur):
    assert_shows(ink_of(225 - 200 * figure() + noise(sigma, blur=blur)))


def test_dust():
    page = 235 - 170 * figure() + noise(3)
    for x, y in np.random.default_rng(1).integers(0, 198, (40, 2)):
        page[y : y + 2, x : x + 1 + y % 2] = 70
    ink = ink_of(page)
    assert pieces(ink.band) == 1
    assert not ink.solid.any()


@pytest.mark.parametrize("table", [(130, 85, 50), (150, 150, 150), (25, 25, 25)])
def test_the_table_is_left_out(table):
    sheet = Image.new("L", (460, 400))
    ImageDraw.Draw(sheet).polygon([70, 60, 400, 80, 385, 350, 55, 325], fill=255)
    sheet = np.asarray(sheet)[..., None] / 255
    page = blend(np.pad(figure(), 100), (40, 40, 60), (235, 232, 225))
    wood = np.multiply(table, 1 + noise(0.13, (400, 460), blur=(1, 25))[..., None])
    photo = sheet * page + (1 - sheet) * wood + noise(2, page.shape)
    assert_shows(ink_of(photo), [stroke + 100 + 100j for stroke in FIGURE])


def test_a_crowded_part_of_the_page_in_shadow_is_no_table():
    sample = generate("figure", 0, "photo")
    assert inked(ink_of(sample.image), np.concatenate(sample.strokes)).mean() > 0.99


def test_a_small_mark_under_the_last_rule_of_a_page_is_kept():
    """The paper is a little dimmer there, as where it lifts off the scanner."""
    size, mark = (330, 400), line(100 + 396j, 104 + 396j)
    rows, columns = np.mgrid[:400, :330]
    rules = coverage([line(1j * y, 330 + 1j * y) for y in range(29, 390, 20)], size, 1.2)
    writing = coverage([circle(150 + 150j, 80), line(40 + 300j, 280 + 200j), mark], size, 2)
    light = 235 - 7 * (rows > 389) * (columns < 230)
    page = light * (1 - 0.1 * rules) * (1 - 0.8 * writing) + noise(1.5, rows.shape)
    assert inked(ink_of(page), mark).all()


def test_a_thick_wall_across_a_scan_is_no_table():
    rows, columns = np.mgrid[:400, :400]
    rooms = coverage([line(x + 60j, x + 200j) for x in (150, 360)], (400, 400), 3)
    wall = (np.abs(rows - 58) < 9) & (np.abs(columns - 190) < 180)
    ink = ink_of(240 - 235 * np.maximum(rooms, wall) + noise(3, rows.shape))
    assert inked(ink, line(20 + 58j, 360 + 58j), ink.band | ink.solid).all()


def test_a_flat_colour_inside_an_outline_is_paper():
    fill = blend(np.hypot(X - 84.5, Y - 89.5) < 55, (250, 180, 90), (255, 255, 255))
    assert_shows(ink_of(fill * (1 - figure()[..., None])))


def test_a_frame_on_the_very_border_is_a_line():
    page = 255 - 255 * figure()
    page[:3] = page[-3:] = page[:, :3] = page[:, -3:] = 0
    ink = ink_of(page)
    assert inked(ink, [130 + 1.5j, 1.5 + 100j, 258.5 + 100j, 130 + 198.5j]).all()
    assert not inked(ink, [130 + 6j, 6 + 100j]).any()


@pytest.mark.parametrize("sigma", [0, 3])
def test_a_faint_stretch_stays_connected(sigma):
    stroke = line(20 + 90j, 240 + 110j)
    pressure = 1 - 0.8 * np.exp(-(((X - 130) / 35) ** 4))
    ink = ink_of(240 - 210 * pressure * coverage([stroke], SIZE) + noise(sigma))
    assert_shows(ink, [stroke])
    assert pieces(ink.band) == 1


def test_the_threshold_overrides():
    dark, pale = line(20 + 50j, 240 + 60j), line(20 + 150j, 240 + 140j)
    page = 255 - 230 * coverage([dark], SIZE) - 100 * coverage([pale], SIZE)
    assert_shows(ink_of(page), [dark, pale])
    assert_shows(ink_of(page, threshold=0.6), [dark])
    with pytest.raises(TraceError, match="no lines found"):
        ink_of(page, threshold=0.98)


BLANK = {
    "white": np.full(X.shape, 255),
    "black": np.zeros(X.shape),
    "one pixel": np.zeros((1, 1)),
    "gaussian": 230 + noise(8),
    "clipped": 255 + noise(10),
    "blotchy": 225 + noise(6, blur=1.5) - X / 4,
    "uniform": np.random.default_rng(0).random(PAGE.shape) * 255,
    "binary": (noise(1) > 0) * 255,
    "specks": (noise(1) > -2.9) * 255,
    "jpeg": jpeg(200 + 2 * GRAIN - X[..., None] / 5, 40),
    "shadow": 230 - 120 * ndimage.gaussian_filter((X > 150) * 1.0, 3) + noise(3),
    "transparent": np.zeros((50, 50, 4)),
}


@pytest.mark.parametrize("name", BLANK)
def test_blank_paper_has_no_lines(name):
    with pytest.raises(TraceError, match="^no lines found"):
        ink_of(BLANK[name])


def ruled(squared, tilt, bend=0.0):
    along = np.linspace(-20, 280, 100)
    rules = [along + 1j * (y + bend * ((along - 130) / 130) ** 2) for y in range(-30, 240, 22)]
    rules += [line(x - 20j, x + 220j) for x in range(-30, 300, 22) if squared]
    rules = [(rule - 130 - 100j) * np.exp(1j * tilt) + 130 + 100j for rule in rules]
    return blend(coverage(rules, SIZE, 1.4), (130, 165, 220), (250, 250, 245))


@pytest.mark.parametrize("paper", [(False, 0), (True, 0), (True, 0.09), (False, -0.03, 3)])
def test_ruling_is_left_out_on_request(paper):
    along_a_rule = line(110 + 168j, 200 + 168j)
    strokes = [*FIGURE, along_a_rule]
    page = ruled(*paper) * (1 - 0.85 * coverage(strokes, SIZE)[..., None]) + GRAIN / 2
    assert_shows(ink_of(page, remove_ruling=True), strokes)


def test_ruling_alone_is_blank_and_plain_paper_is_unharmed():
    with pytest.raises(TraceError, match="no lines found"):
        ink_of(ruled(True, 0.02) + GRAIN / 2, remove_ruling=True)
    assert_shows(ink_of(PAGE, remove_ruling=True))


@pytest.mark.parametrize(("pitch", "width", "reach"), [(10, 3, 60), (9, 3, 200), (7, 2, 200)])
def test_dense_cross_hatching_is_lines(pitch, width, reach):
    """Also where it covers over half of the page, from edge to edge."""
    offsets = np.arange(-reach, reach + 1, pitch)
    ways = heading(45), heading(135)
    strokes = [
        100 + 100j + way * (1j * at + np.array([-reach, reach])) for way in ways for at in offsets
    ]
    ink = ink_of(render(strokes, (200, 200), width))
    assert not ink.solid.any()
    assert ink.width / ink.scale == pytest.approx(width, rel=0.35)
