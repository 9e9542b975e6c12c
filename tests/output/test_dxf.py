import io
import math
from dataclasses import replace

import ezdxf
import ezdxf.path
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import cKDTree

from polyvec_engine import Drawing, Fill, Stroke, TraceError
from polyvec_engine.curves.cubic import flattened
from polyvec_engine.geometry.arrays import as_xy
from polyvec_engine.geometry.shapes import Arc, reverse
from polyvec_engine.output.pens import with_shared_colors, with_shared_widths
from polyvec_engine.output.polylines import marks
from tests.drawings import resample

from .brushes import WAVE, circle, straight

RING = circle(50 + 50j, 20)
QUARTER = math.pi / 2


def arc(count, start=0):
    return Arc(start, start + count, 50 + 50j, 20, count * QUARTER)


def entities(*strokes, **content):
    file = ezdxf.read(io.StringIO(Drawing(100, 80, strokes, pixel_size=0.5, **content).to_dxf()))
    auditor = file.audit()
    assert not auditor.has_errors and not auditor.has_fixes
    return list(file.modelspace())


SHAPES = {
    "LINE": Stroke(straight(10 + 10j, 90 + 30j), 1),
    "CIRCLE": Stroke(RING, 1, True, arcs=(arc(4),)),
    "ARC": Stroke(RING[3:], 1, arcs=(arc(3),)),
    "LWPOLYLINE of curves": Stroke(WAVE, 1),
    "LWPOLYLINE with a bulge": Stroke(
        np.r_[straight(50 + 50j, RING[0]), RING[1:9], straight(RING[9], 50 + 50j)],
        1,
        True,
        arcs=(arc(3, start=1),),
    ),
}


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("backwards", [False, True])
def test_each_shape_is_its_true_entity_in_its_place(kind, backwards):
    stroke = SHAPES[kind]
    (entity,) = entities(reverse(stroke) if backwards else stroke)
    assert entity.dxftype() == kind.split()[0]
    path = ezdxf.path.make_path(entity)
    assert path.is_closed == stroke.closed
    drawn = np.array([complex(2 * p.x, 80 - 2 * p.y) for p in path.flattening(0.001, 16)])
    drawn, true = resample(drawn, 0.2), resample(flattened(stroke.curve), 0.2)
    gaps = abs(drawn[:, None] - true)
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 0.2
    if "bulge" in kind:
        assert (len(entity), entity.has_arc) == (4, True)


def test_pens_are_layers_and_dashes_are_a_linetype():
    red = Stroke(straight(0, 50), 1, color="#cc0000", dashes=(6, 2, 1, 2))
    solid = Fill((straight(0, 9, 9j, 0),))
    dashed, outline = entities(red, fills=(solid,))
    assert (dashed.dxf.layer, outline.dxf.layer) == ("1-cc0000-dashed", "2-000000")
    assert (dashed.dxf.lineweight, outline.closed, len(outline)) == (50, True, 3)
    assert dashed.doc.layers.get("1-cc0000").rgb == (204, 0, 0)
    pattern = dashed.doc.linetypes.get(dashed.dxf.linetype).simplified_line_pattern()
    assert pattern == (3, 1, 0.5, 1)


LONG_BEND = np.r_[straight(RING[0] - 40j, RING[0]), RING[1:10]]
DASHED = {
    "line": Stroke(straight(10 + 10j, 90 + 30j), 1),
    "curve": Stroke(WAVE, 1),
    "arc": SHAPES["ARC"],
    "arc backwards": reverse(SHAPES["ARC"]),
    "line and arc": Stroke(LONG_BEND, 1, arcs=(arc(3, start=1),)),
    "ring": SHAPES["LWPOLYLINE with a bulge"],
}
BY_HAND = (5, 2, 6, 3, 4, 2, 7, 3, 5, 3, 6, 2, 4, 3)


def pen_down(entity):
    """Points of an entity's marks in pixels, with its linetype laid on from its start."""
    path = ezdxf.path.make_path(entity)
    line = np.array([complex(2 * p.x, 80 - 2 * p.y) for p in path.flattening(0.001, 16)])
    pattern = ()
    if entity.dxf.hasattr("linetype"):
        pattern = entity.doc.linetypes.get(entity.dxf.linetype).simplified_line_pattern()
    return marks(
        Stroke(straight(*line), 1, dashes=tuple(2 * entity.dxf.ltscale * x for x in pattern))
    )


def assert_same_marks(found, strokes):
    drawn = np.concatenate([resample(mark, 0.1) for each in found for mark in pen_down(each)])
    true = np.concatenate([resample(mark, 0.1) for each in strokes for mark in marks(each)])
    for one, other in (drawn, true), (true, drawn):
        assert cKDTree(as_xy(one)).query(as_xy(other))[0].max() < 0.6


@pytest.mark.parametrize("kind", DASHED)
@pytest.mark.parametrize("dashes", [(9, 4), (9, 3, 3, 5), BY_HAND], ids=len)
@pytest.mark.parametrize("offset", [0, 4, 11])
def test_every_dash_keeps_its_place(kind, dashes, offset):
    stroke = replace(DASHED[kind], dashes=dashes, dash_offset=offset)
    found = entities(stroke)
    assert_same_marks(found, [stroke])
    assert sum(each.dxf.hasattr("linetype") for each in found) == (dashes != BY_HAND)


@pytest.mark.parametrize(
    ("dashes", "name"),
    [((6, 3), "DASHED"), ((0.1, 3), "DOT"), ((9, 2, 3, 2), "CENTER"), ((9, 2, 1, 2), "DASHDOT")],
)
def test_a_linetype_has_a_standard_name(dashes, name):
    for kind in ("LINE", "CIRCLE"):
        (entity,) = entities(replace(SHAPES[kind], dashes=dashes, dash_offset=0.2))
        assert (entity.dxftype(), entity.dxf.linetype) == (kind, name)


def test_like_patterns_share_a_linetype_and_many_unlike_ones_lose_nothing():
    def lines(patterns):
        return [Stroke(straight(5j * y, 99 + 5j * y), 1, dashes=x) for y, x in enumerate(patterns)]

    like = lines((6 + n / 10, 3 + n / 25) for n in range(12))
    unlike = lines((3 + n, 20 - n) for n in range(12))
    assert {each.dxf.linetype for each in entities(*like)} == {"DASHED"}
    for strokes in like, unlike:
        assert_same_marks(entities(*strokes), strokes)


def test_a_laser_can_tell_dashed_lines_from_solid_ones_by_layer_and_colour():
    line = SHAPES["LINE"]
    pens = [replace(line, color=x, dashes=d) for x in ("#000000", "#808080") for d in ((6, 3), ())]
    layers = [each.doc.layers.get(each.dxf.layer) for each in entities(*pens)]
    assert len({each.dxf.name for each in layers}) == len({each.color for each in layers}) == 4


def test_dxf_is_never_written_at_a_guessed_size():
    with pytest.raises(TraceError, match="needs a real size"):
        Drawing(9, 9).to_dxf()


def test_a_pen_draws_each_dash():
    dashes = marks(Stroke(straight(0, 10, 10 + 9j), 1, dashes=(4, 2), dash_offset=3))
    expected = [[0, 1], [3, 7], [9, 10, 10 + 3j], [10 + 5j, 10 + 9j]]
    assert [list(each) for each in dashes] == [pytest.approx(each) for each in expected]


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 2**32))
def test_shared_pens_stop_the_flicker_and_keep_different_pens_apart(seed):
    random = np.random.default_rng(seed)

    def measured(width, blue):
        color = f"#0000{blue + random.integers(20):02x}"
        return Stroke(
            straight(0, random.uniform(9, 99)), width * random.uniform(0.94, 1.06), color=color
        )

    frames = [Drawing(9, 9, (measured(2, 0), measured(3, 0), measured(3, 150))) for _ in range(5)]
    shared = with_shared_widths(with_shared_colors(frames))
    (pens,) = {tuple((each.color, each.width) for each in frame.strokes) for frame in shared}
    assert [width for _, width in pens] == pytest.approx([2, 3, 3], rel=0.06)
    assert pens[0][0] == pens[1][0] != pens[2][0]
