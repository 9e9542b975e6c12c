"""Each pen's ink on its own."""

import pickle

import numpy as np
import pytest

from polyvec_engine import Options
from polyvec_engine.band import islands
from polyvec_engine.band.finding import find_ink
from polyvec_engine.band.separation import split_by_pen
from polyvec_engine.band.shades import pen_colors
from polyvec_engine.geometry.sampling import value_at
from polyvec_engine.image.decode import decode
from tests.drawings import area, circle, coverage, heading, layered, line, to_image
from tests.page.common import SIZE, assert_shows, figure, ink_of, inked, noise, pieces

WHITE, BLACK, RED, BLUE = (255, 255, 255), (0, 0, 0), (216, 32, 32), (32, 80, 224)
ACROSS, DOWN = line(20 + 100j, 240 + 104j), line(120 + 20j, 140 + 180j)


def pens_of(image):
    picture = decode(image)
    return {ink.color: ink for ink in split_by_pen(find_ink(picture, Options()), picture)}


def crossing(one=ACROSS, other=DOWN, widths=(3, 3)):
    layers = coverage([one], SIZE, widths[0]), coverage([other], SIZE, widths[1])
    return layered(WHITE, *zip(layers, (BLACK, RED), strict=True))


@pytest.mark.parametrize("seed", range(6))
def test_lines_of_two_pens_run_through_their_crossing(seed):
    rng = np.random.default_rng(seed)
    first, widths = rng.uniform(0, 180), rng.uniform(2.2, 5, 2)
    ways = heading(first), heading(first + rng.uniform(25, 155))
    lines = [line(130 + 100j - 85 * way, 130 + 100j + 85 * way) for way in ways]
    pens = pens_of(crossing(*lines, widths))
    assert set(pens) == {"#000000", "#d82020"}
    for name, stroke, width in zip(("#000000", "#d82020"), lines, widths, strict=True):
        assert_shows(pens[name], [stroke], width)
        assert pieces(pens[name].band) == 1
        assert pens[name].width / pens[name].scale == pytest.approx(width, abs=0.3)


def test_what_the_other_pen_covers_is_hidden():
    black = pens_of(crossing())["#000000"]
    assert value_at(black.hidden, (DOWN - black.origin) * black.scale).min() > 0.8
    assert value_at(black.hidden, (ACROSS[:80] - black.origin) * black.scale).max() == 0


def test_parts_and_other_processes_get_the_pen(monkeypatch):
    monkeypatch.setattr(islands, "USUAL_SIZE", 300)
    rings = coverage([circle(60 + 100j, 40), circle(200 + 100j, 40)], SIZE, 2)
    red = pens_of(layered(WHITE, (rings, RED), (coverage([ACROSS], SIZE, 2), BLACK)))["#d82020"]
    both = [pickle.loads(pickle.dumps(part.ink)) for part in islands.split_ink(red)]
    assert len(both) == 2
    for ink in [*both, *(part.original for part in both)]:
        assert ink.color == "#d82020"
        assert ink.hidden.shape == ink.darkness.shape
        assert ink.hidden.max() > 0.9


def test_lines_over_paint_are_one_pen():
    left, right = (
        area([x + 10j, x + 110 + 10j, x + 110 + 190j, x + 190j], SIZE) for x in (20, 130)
    )
    pens = pens_of(
        layered(WHITE, (left, (250, 200, 60)), (right, (90, 160, 240)), (figure(), BLACK))
    )
    assert list(pens) == ["#000000"]
    assert pens["#000000"].hidden is None


def test_a_real_pen_that_ran_twice_or_dry_is_one_pen():
    passes = np.interp(np.arange(SIZE[0]), (60, 80, 160, 180), (0.5, 1, 1, 2))
    light = (np.array(BLUE) / 255) ** (figure() * passes)[..., None]
    assert len(pens_of(to_image(240 * light + noise(3)[..., None]))) == 1


def test_a_real_pen_keeps_its_colour_where_another_covers_it():
    picture = decode(to_image(0.95 * np.asarray(crossing(widths=(3, 9))) + noise(3)[..., None]))
    black = min(split_by_pen(find_ink(picture, Options()), picture), key=lambda pen: pen.color)
    on_red = ACROSS[np.abs(ACROSS.real - 130) < 3]
    samples = [black.from_image(points) for points in (ACROSS[:80], on_red)]
    assert len(set(pen_colors(picture, black, samples))) == 1


def test_hard_lines_are_known_in_any_colour():
    black, red = (coverage([x], SIZE, 1.2) > 0.5 for x in (circle(130 + 100j, 60), ACROSS))
    assert ink_of(layered(WHITE, (black * 1.0, BLACK), (red * 1.0, RED))).hard
    assert not ink_of(crossing()).hard
    assert inked(ink_of(crossing()), ACROSS).all()
