import numpy as np
import pytest
from hypothesis import given

from polyvec_engine import Stroke
from polyvec_engine.curves.gauges import in_few_widths

from .lines import SEEDED, SEEDS


def widths_of(widths, length=60):
    strokes = [Stroke(np.array([0, 0, length, length], complex), width) for width in widths]
    return np.array([stroke.width for stroke in in_few_widths(strokes, 4.0)])


@SEEDED
@given(SEEDS)
def test_three_pens_give_three_widths(seed):
    true = np.repeat([2.0, 4.0, 7.0], 20)
    found = widths_of(true + np.random.default_rng(seed).normal(0, 0.06, len(true)))
    assert len(set(found)) == 3
    assert found == pytest.approx(true, abs=0.06)


def test_a_lone_large_dot_keeps_its_size():
    assert widths_of([4.0] * 50 + [9.0], length=0.1)[-1] == pytest.approx(9)
