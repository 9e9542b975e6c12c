"""The fit starts from the blur that the image has."""

import numpy as np
import pytest
from scipy import ndimage

from polyvec_engine.fit.canvas import Canvas
from polyvec_engine.fit.rendering import SHARPEST
from polyvec_engine.fit.softness import FLAT_TOP, first_softness
from polyvec_engine.geometry.lines import Lines
from tests.drawings import coverage
from tests.traces import SIZE, ink_of, through


def measured(width, blur):
    truth = [through(25)]
    darkness = ndimage.gaussian_filter(coverage(truth, SIZE, width), blur).astype(np.float32)
    return first_softness(
        Lines.of(truth, width).resampled(), Canvas.of(ink_of(truth, width, darkness))
    )


@pytest.mark.parametrize("blur", [0.8, 1.1, 1.5])
def test_a_blurred_edge_is_as_steep_as_the_softness_says(blur):
    steepest = 1 / np.sqrt(2 * np.pi * (blur**2 + 1 / 12))  # the pixel's own box blurs too
    assert 0.75 / measured(12, blur) == pytest.approx(steepest, rel=0.1)


def test_a_sharp_edge_is_the_sharpest():
    assert measured(5, 0) == pytest.approx(SHARPEST, abs=0.1)


def test_a_thin_line_keeps_a_flat_top():
    assert measured(3, 1.5) == pytest.approx(FLAT_TOP * 3)
