"""A corner that has all but met a stroke is put on it."""

from dataclasses import replace

import pytest

from polyvec_engine.fit.landing import snap
from polyvec_engine.geometry.lines import Lines
from tests.drawings import join, line


@pytest.mark.parametrize(("gap", "left"), [(1.9, 0), (2.6, 2.6)])
def test_a_cusp_lands_across_a_gap_too_narrow_to_be_seen_as_a_leak(gap, left):
    tip = 50 + 1j * gap
    lines = Lines.of([line(0j, 100 + 0j), join(line(45 + 40j, tip), line(tip, 55 + 40j))], 3.0)
    at = abs(lines.points - tip).argmin()
    corner = lines.corner.copy()
    corner[at] = True
    assert snap(replace(lines, corner=corner)).points[at].imag == pytest.approx(left, abs=0.01)
