"""Which pens are resampled."""

import pytest

from polyvec_engine.band.working import choose_grid
from polyvec_engine.page.measure import Pen


def scale_for(width):
    pen = Pen(grain=None, level=0.8, width=width, thin=width, length=5000)
    return choose_grid(pen, (slice(0, 600), slice(0, 800))).scale


@pytest.mark.parametrize("width", [3, 5, 6.3])
def test_a_felt_pen_keeps_its_pixels_since_shrinking_closes_small_counters(width):
    assert scale_for(width) == 1


@pytest.mark.parametrize("width", [1.5, 10, 30])
def test_other_pens_come_out_at_the_working_width(width):
    assert width * scale_for(width) == pytest.approx(3.75)
