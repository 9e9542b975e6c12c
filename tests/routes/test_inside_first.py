"""What a closed path holds is cut before it, in the drawing and in both kinds of file."""

import io
import xml.etree.ElementTree as ET

import ezdxf
import numpy as np
import pytest

from polyvec_engine import Drawing, Fill, Options, trace
from polyvec_engine.routes.ordering import order_strokes, reordered
from tests.drawings import circle, line, render
from tests.routes.common import box, path

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


def nested(rng, centre, half):
    """A box, and all that lies in it; and each pair of an inner and an outer one."""
    own, inner, pairs = box(centre, half), [], []
    for corner in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j):
        if half > 20 and rng.random() < 0.7:
            more, held = nested(rng, centre + corner * half / 2, half * rng.uniform(0.2, 0.45))
            inner, pairs = inner + more, pairs + held
    return [own, *inner], pairs + [(each, own) for each in inner]


@pytest.mark.parametrize("seed", range(8))
def test_nested_parts_are_cut_from_the_inside(seed):
    rng = np.random.default_rng(seed)
    strokes, pairs = nested(rng, 500 + 500j, 400)
    rng.shuffle(strokes)
    ordered = order_strokes(strokes, "inside-first")
    assert sorted(map(id, ordered)) == sorted(map(id, strokes))
    assert all(ordered.index(inner) < ordered.index(outer) for inner, outer in pairs)


def test_a_line_through_two_holes_precedes_both():
    strokes = [box(0, 10), box(50, 12), path(-20, 70), box(25, 80)]
    assert [x.closed for x in order_strokes(strokes, "inside-first")] == [False, True, True, True]


def test_a_light_pen_waits_for_the_dark_one_that_it_encloses():
    strokes = [box(0, 50, color="#ff0000"), box(0, 10)]
    assert order_strokes(strokes) == tuple(strokes)
    assert reordered(strokes, "inside-first") == tuple(strokes[::-1])


def test_a_fill_is_written_before_the_outline_round_it():
    fill, outline = Fill((box(50 + 50j, 9).curve,)), box(50 + 50j, 40)
    svg = Drawing(100, 100, (outline,), (fill,), order="inside-first").to_svg()
    assert svg.index("evenodd") < svg.index("stroke-width")


@pytest.fixture(scope="module")
def plate():
    """Two holes of different widths in an outline, and the word "Vol" beside them."""
    corners = [20 + 20j, 300 + 20j, 300 + 200j, 20 + 200j, 20 + 20j]
    word = [np.array([120 + 100j, 128 + 124j, 136 + 100j]), circle(150 + 116j, 8)]
    word += [line(166 + 100j, 166 + 124j)]
    lines = [np.array(corners), circle(60 + 60j, 8), circle(250 + 150j, 25), *word]
    image = render(lines, (320, 220), [3, 3, 5, 3, 3, 3])
    return trace(image, Options.from_preset("technical", dpi=100))


def test_the_svg_has_lettering_then_holes_then_the_outline(plate):
    layers = {each.get(LABEL): each for each in ET.fromstring(plate.to_svg())}
    assert list(layers) == ["4 Lettering", "1 #000000"]
    writing, cuts = (
        [x.tag.split("}")[1] for x in y.iter() if x.get("fill")] for y in layers.values()
    )
    assert len(writing) == 3 and cuts == ["circle", "circle", "path"]


def test_so_has_the_dxf(plate):
    space = ezdxf.read(io.StringIO(plate.to_dxf())).modelspace()
    assert [x.dxf.layer for x in space] == ["1-000000-lettering"] * 3 + ["1-000000"] * 3
    assert [x.dxftype() for x in space][3:] == ["CIRCLE", "CIRCLE", "LWPOLYLINE"]


@pytest.mark.parametrize("order", ["hand", "inside-first"])
def test_groups_by_weight_do_not_undo_an_order(order):
    rings = [circle(100 + 100j, radius) for radius in (15, 40, 65, 90)]
    drawing = trace(render(rings, (200, 200), [3, 6, 3, 6]), Options(order=order))
    paths = [x.get("d") for x in ET.fromstring(drawing.to_svg()).iter() if x.get("d")]
    starts = [complex(*map(float, data.split()[1].split(","))) for data in paths]
    assert np.allclose(starts, [stroke.curve[0] for stroke in drawing.strokes], atol=0.01)
    if order == "inside-first":
        assert np.allclose(np.abs(np.array(starts) - (100 + 100j)), [15, 40, 65, 90], atol=1)
