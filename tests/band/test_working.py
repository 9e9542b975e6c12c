"""Which pens are resampled."""

import pytest

from polyvec_engine.band.working import choose_grid
from polyvec_engine.page.measure import Pen


def scale_for(width, thin=None, length=5000):
    pen = Pen(grain=None, level=0.8, width=width, thin=thin or width, length=length)
    return choose_grid(pen, (slice(0, 600), slice(0, 800))).scale


@pytest.mark.parametrize("width", [3, 5, 6.3])
def test_a_felt_pen_keeps_its_pixels_since_shrinking_closes_small_counters(width):
    assert scale_for(width) == 1


@pytest.mark.parametrize("width", [1.5, 10, 30])
def test_other_pens_come_out_at_the_working_width(width):
    assert width * scale_for(width) == pytest.approx(3.75)


def test_hairlines_among_broad_lines_are_enlarged_to_two_pixels():
    assert scale_for(3.2, thin=1.0) == pytest.approx(2)


@pytest.mark.parametrize("thin", [1.4, 1.6])
def test_a_large_drawing_in_fine_lines_is_enlarged_until_they_are_two_pixels_wide(thin):
    assert 1.6 * scale_for(1.6, thin, length=50_000) == pytest.approx(2)
