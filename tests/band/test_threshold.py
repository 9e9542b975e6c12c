"""Which pixels are ink."""

import numpy as np

from polyvec_engine.band.threshold import find_band
from polyvec_engine.page.grain import Grain
from polyvec_engine.page.measure import Pen

DIGITAL = Pen(Grain(0, 0, 0), level=1, width=4, thin=4)


def test_a_counter_that_blur_has_greyed_stays_open():
    darkness = np.zeros((30, 30))
    darkness[10:20, 10:20] = 1
    darkness[14:16, 14:16] = 0.65
    assert (find_band(darkness, DIGITAL, 1) == (darkness == 1)).all()


def test_a_line_that_pales_between_two_dark_ones_is_not_cut():
    darkness = np.zeros((30, 30))
    darkness[5:25, 10:14] = darkness[5:25, 16:20] = 1
    darkness[14:17, 14:16] = 0.65
    assert find_band(darkness, DIGITAL, 1)[15, 10:20].all()
