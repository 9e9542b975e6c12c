from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polyvec_engine import Drawing, Stroke
from polyvec_engine.geometry.shapes import reverse
from polyvec_engine.output.outline import handles, outlines
from polyvec_engine.output.power_stroke import for_inkscape

from .brushes import BRUSHES, circle, painted, scribbles, spine, straight

ZOOM = 2
EDGE = 0.6  # px: half the diagonal of an enlarged pixel, and what discs add where a stroke swells


def assert_covers_what_the_pen_does(stroke):
    cover = painted(Drawing(100, 100, (stroke,)).to_svg(), ZOOM)
    rows, columns = (np.indices(cover.shape) + 0.5) / ZOOM
    depth = np.full(cover.shape, -np.inf)
    for point, radius in zip(*spine(stroke, 150), strict=True):
        depth = np.maximum(depth, radius - np.hypot(columns - point.real, rows - point.imag))
    assert cover[depth > EDGE].min() > 0.85  # the tip of a loop may miss a subsample
    assert cover[depth < -EDGE].max() < 0.01


@pytest.mark.parametrize(
    "stroke",
    [
        *BRUSHES.values(),
        Stroke(straight(50 + 50j, 50 + 50j), 9, widths=((0, 9), (1, 9))),
        Stroke(straight(20 + 50j, 70 + 50j, 40 + 50j), 9, widths=((0, 5), (2, 9))),
        Stroke(np.array([20 + 80j, 80 + 20j, 20 + 20j, 80 + 80j]), 9, widths=((0, 8), (1, 10))),
        Stroke(circle(50 + 50j, 2), 12, True, widths=((0, 12), (2, 12.2))),
        Stroke(straight(9 + 9j, 50 + 9j, 50 + 9j, 50 + 70j), 5, widths=((0, 4), (1, 8), (2, 8))),
    ],
    ids=[*BRUSHES, "dot", "doubling back", "cusp", "ring without a hole", "repeated node"],
)
def test_the_outline_covers_what_the_pen_does(stroke):
    assert_covers_what_the_pen_does(stroke)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 2**32))
def test_no_tangle_leaves_a_hole(seed):
    curve = np.random.default_rng(seed).uniform(25, 75, (7, 2)) @ [1, 1j]
    assert_covers_what_the_pen_does(Stroke(curve, 10, widths=((0, 9.5), (2, 10.5))))


def test_the_edge_keeps_to_the_tolerance_with_few_nodes():
    stroke = BRUSHES["taper"]
    ((ring,),) = outlines([stroke], 0.04)
    points, radii = (each[:2000] for each in spine(stroke, 2000))
    normals = 1j * np.exp(1j * np.angle(np.gradient(points)))
    edge = spine(replace(stroke, curve=ring), 2000)[0]
    for side in (1, -1):
        true = (points + side * radii * normals)[::40]
        assert abs(true[:, None] - edge).min(axis=1).max() < 0.05
    assert len(ring) // 3 <= 28


@pytest.mark.parametrize("name", ["taper", "corners", "ring"])
def test_a_reversed_stroke_looks_the_same(name):
    both = [Drawing(100, 100, (each,)) for each in (BRUSHES[name], reverse(BRUSHES[name]))]
    one, other = (painted(drawing.to_svg(), ZOOM) for drawing in both)
    assert abs(one - other).max() < 0.3


def test_the_handles_that_inkscape_needs_change_no_width():
    for stroke in (each for each in scribbles(6).strokes if not each.closed):
        pinned = for_inkscape(stroke)
        places = handles(pinned)[0]
        nodes = np.arange(places[-1])
        assert np.isin(nodes[nodes < places[len(places) // 2]], places).all()
        assert spine(pinned)[1] == pytest.approx(spine(stroke)[1], abs=0.3)
