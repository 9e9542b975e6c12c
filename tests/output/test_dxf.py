import io
import math

import ezdxf
import ezdxf.path
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polyvec_engine import Drawing, Fill, Stroke, TraceError
from polyvec_engine.geometry.shapes import Arc, reverse
from polyvec_engine.output.pens import with_shared_colors, with_shared_widths
from polyvec_engine.output.polylines import flattened, marks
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
    assert (dashed.dxf.layer, outline.dxf.layer) == ("1-cc0000", "2-000000")
    assert (dashed.dxf.lineweight, outline.closed, len(outline)) == (50, True, 3)
    assert dashed.doc.layers.get("1-cc0000").rgb == (204, 0, 0)
    pattern = dashed.doc.linetypes.get(dashed.dxf.linetype).simplified_line_pattern()
    assert pattern == (3, 1, 0.5, 1)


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
