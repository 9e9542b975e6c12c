"""A brush stroke has its handles at its swells and its ends."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from polyvec_engine import Stroke
from polyvec_engine.band.ink import Ink
from polyvec_engine.curves.widths import with_widths
from polyvec_engine.geometry.lines import Lines
from tests.curves.lines import SEEDS
from tests.output.brushes import straight

ALONG = np.linspace(0, 1, 301)


def handles_of(widths):
    lines, nothing = replace(Lines.one(300 * ALONG, 5), widths=widths), np.zeros((1, 1), bool)
    ink = Ink(nothing, nothing, nothing, 5, 1, 0j)
    return with_widths([Stroke(straight(0, 300), widths.mean())], lines, ink)[0].widths


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(SEEDS)
def test_grain_earns_no_handle_and_a_swell_earns_one(seed):
    rng = np.random.default_rng(seed)
    grain, belly = rng.normal(0, 0.15, len(ALONG)), rng.uniform(0.25, 0.75)
    assert handles_of(5 + grain) == ()
    found = np.array(handles_of(np.interp(ALONG, [0, belly, 1], [2, 9, 2]) + grain))
    assert len(found) <= 4
    assert np.interp([0, belly, 1], *found.T) == pytest.approx([2, 9, 2], abs=0.4)
