"""Corners of outlines."""

import numpy as np
import pytest

from polyvec_engine.geometry.lines import Lines
from polyvec_engine.geometry.turns import with_outline_corners


def square(side, start):
    sides = [(np.arange(side) - side / 2 * (1 + 1j)) * 1j**turn for turn in range(4)]
    points = np.roll(np.concatenate(sides), -start)
    return Lines.one(np.append(points, points[0]), 4, closed=True)


@pytest.mark.parametrize("start", range(-4, 5))
def test_a_square_has_its_four_corners_wherever_its_seam_lies(start):
    lines = with_outline_corners(square(20, start))
    assert set(lines.points[lines.corner]) == {10 + 10j, 10 - 10j, -10 + 10j, -10 - 10j}


def test_a_tiny_outline_and_a_circle_have_none():
    circle = Lines.one(7 * np.exp(2j * np.pi * np.arange(45) / 44), 4, closed=True)
    assert not with_outline_corners(square(5, 2) + circle).corner.any()
