"""Which pixels are ink."""

import numpy as np
import pytest
from scipy import ndimage

from polyvec_engine.band.threshold import find_band
from polyvec_engine.page.grain import Grain
from polyvec_engine.page.measure import Pen
from tests.drawings import coverage, line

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


def faded(ends, skipped):
    """A faint crest that may skip a pixel, between two stubs that pale to the darkness `ends`."""
    darkness = np.zeros((30, 140))
    darkness[14:17] = np.interp(np.arange(140), (4, 5, 25, 35, 40, 41), (0, 1, 1, ends, ends, 0.12))
    darkness[14:17, 69:] = 0.12 * (np.arange(69, 140) >= 69 + skipped)
    darkness[:, 100:] = darkness[:, 39::-1]
    return find_band(darkness, Pen(Grain(0, 0.005), level=0.5, width=4, thin=4), 1)[15, 5:135]


def test_a_stroke_that_fades_and_skips_stays_whole():
    assert faded(0.5, skipped=1).all()


def test_a_faint_rule_does_not_join_the_firm_letters_that_it_runs_into():
    assert not faded(1.0, skipped=0)[45:85].any()


def test_a_pale_line_is_not_cut_where_it_dips_just_below_firm():
    """Its fringe and the dip are one faint piece, far longer than the dip."""
    darkness = np.zeros((30, 100))
    darkness[13:16, 5:95] = np.array([[0.17], [0.44], [0.17]])
    darkness[14, 45:52] = 0.36
    band = find_band(darkness, Pen(Grain(0, 0.008), level=0.6, width=4, thin=4), 0.2)
    assert band[14, 6:94].all()


@pytest.mark.parametrize("gap", [2.0, 2.5, 3.0])
@pytest.mark.parametrize("noise", [0, 0.012])
def test_blur_does_not_join_two_eyes_to_each_other_or_to_the_face(gap, noise):
    eyes = [np.array([20 + step * (9 + gap) + 30j]) for step in (0, 1)]
    side = 20 + 2 * gap + 16.5
    covered = coverage([*eyes, line(side + 8j, side + 52j)], (70, 60), [9, 9, 6])
    darkness = ndimage.gaussian_filter(covered, 1.0)
    band = find_band(darkness, Pen(Grain(0, noise), level=1, width=6, thin=6), 1)
    assert ndimage.label(band, np.ones((3, 3)))[1] == 3


def test_a_faint_line_stays_joined_to_the_blot_where_the_pen_rested():
    darkness = np.maximum(
        0.35 * coverage([line(8 + 15j, 112 + 15j)], (120, 30), 4),
        coverage([np.array([60 + 15j])], (120, 30), 6),
    )
    band = find_band(darkness, Pen(Grain(0, 0.012), level=1, width=4, thin=4), 1)
    assert band[15, 10:110].all()


@pytest.mark.parametrize("gap", [1.4, 1.7, 2.0])
def test_a_scan_does_not_fuse_two_short_stems(gap):
    stems = [line(x + 10j, x + 18j) for x in (10, 14 + gap)]
    darkness = ndimage.gaussian_filter(coverage(stems, (26, 28), 4), 1.0)
    band = find_band(darkness, Pen(Grain(0, 0.012), level=1, width=4, thin=4), 1)
    assert ndimage.label(band, np.ones((3, 3)))[1] == 2
