"""What is no geometry stays as it was traced, and a true shape stays on its ink."""

from dataclasses import replace

import numpy as np
import pytest

from polyvec_engine.technical.carriers import fit_straight
from polyvec_engine.technical.joints import Joints, find_nodes
from polyvec_engine.technical.parts import CROWDED, Part
from polyvec_engine.technical.precision import Precision
from polyvec_engine.technical.segments import segment
from tests.drawings import coverage, line, polyline, resample
from tests.technical.common import SIZE, dashed, exact

ALL_INK = Precision(noise=0.075, reach=0.3, darkness=np.ones((240, 320)))


def part(points, weight=1.0, **fields):
    return Part(points, np.full(len(points), weight), 3.0, "#000000", 0, **fields)


def test_lines_that_pass_each_other_are_not_bent_to_one_node():
    parts = [part(np.arange(20, 150) + 100j), part(np.arange(150, 300) + 102j)]
    parts = [replace(each, carrier=fit_straight(each.points, each.weights)) for each in parts]
    nodes = find_nodes(parts, Joints({1: 2, 2: 1}, {}, []), ALL_INK)
    assert nodes.imag == pytest.approx([100, 100, 102, 102])


def test_a_letter_that_runs_into_a_line_is_not_straightened():
    zigzag = polyline(20 + 100j, 200 + 100j, 205 + 86j, 212 + 100j, 219 + 86j, 226 + 100j)
    points = resample(zigzag, 1.0)
    corners = tuple(int(np.abs(points - at).argmin()) for at in (200 + 100j, 212 + 100j))
    points[corners[0] :] += 0.7 * np.sin(np.arange(len(points) - corners[0]) * 0.9)
    rule, letter = segment(part(points, CROWDED, corners=corners), replace(ALL_INK, noise=0.3))
    assert rule.carrier and not letter.carrier
    assert letter.points[-1] == points[-1]


def test_a_broad_mark_on_a_fine_dashed_line_stays():
    fine, broad = (dashed(line(20 + y, 300 + y), (14, 8)) for y in (60j, 160j))
    marks = [*fine, *broad, line(152 + 60j, 166 + 60j)]
    strokes = exact(coverage(marks, SIZE, [2] * len(fine) + [4] * len(broad) + [6]))
    (mark,) = [stroke for stroke in strokes if not stroke.dashes]
    assert mark.width > 5 and abs(mark.curve.mean() - (159 + 60j)) < 2
