"""Two scans of one drawing get the same measurements."""

import numpy as np
import pytest
from scipy import ndimage

from tests.drawings import area, circle, coverage, line
from tests.page.common import SIZE, ink_of, noise, pieces


def scans(covered):
    for seed, shift in enumerate([(0, 0), (0.5, 0.4), (0.25, 0.7)]):
        yield ink_of(250 - 245 * ndimage.shift(covered, shift, order=1) + noise(2, seed=seed))


def test_hairlines_are_as_wide_wherever_they_fall_on_the_pixels():
    rules = [line(20 + 1j * y, 240 + 1j * y) for y in np.arange(50.5, 190, 20)]
    covered = coverage([*rules, line(20 + 20j, 240 + 20j)], SIZE, [1] * len(rules) + [6])
    inks = list(scans(covered))
    assert [ink.width / ink.scale for ink in inks] == pytest.approx([1, 1, 1], abs=0.15)
    assert len({ink.scale for ink in inks}) == 1


@pytest.mark.parametrize(("radius", "solids"), [(4.2, 0), (5.3, 1)])
def test_a_blob_near_the_limit_is_solid_in_every_scan_or_in_none(radius, solids):
    lines = coverage([line(20 + 60j, 200 + 70j), line(20 + 140j, 240 + 150j)], SIZE, 4)
    covered = np.maximum(lines, area(circle(200 + 70j, radius), SIZE))
    assert [pieces(ink.solid) for ink in scans(covered)] == [solids] * 3
