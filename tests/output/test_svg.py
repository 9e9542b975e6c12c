import io
from dataclasses import replace

import numpy as np
import pytest
import svgelements
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from polyvec_engine import Drawing, Fill, Options, Stroke, trace
from polyvec_engine.geometry.shapes import Arc, Doubt, Stage, reverse
from polyvec_engine.output import svg
from polyvec_engine.routes.ordering import order_strokes
from tests.drawings import line, render

from .brushes import circle, painted, straight


def paths(**content):
    root = etree.fromstring(Drawing(30, 20, **content).to_svg().encode())
    assert [root.get(name) for name in ("width", "height", "viewBox")] == ["30", "20", "0 0 30 20"]
    return [dict(path.attrib) for path in root.iter(f"{{{svg.SVG}}}path")]


@pytest.mark.parametrize(
    ("curve", "closed", "data"),
    [
        (straight(-1e-9, 10 + 2.5j), False, "M 0,0 L 10,2.5"),
        (straight(3 + 3j, 3 + 3j), False, "M 3,3 L 3,3"),
        (straight(0, 10, 10j, 0), True, "M 0,0 L 10,0 L 0,10 Z"),
        (np.array([0, 0, 9, 9, 9j, 1j, 0], complex), True, "M 0,0 L 9,0 C 0,9 0,1 0,0 Z"),
    ],
)
def test_a_stroke_is_an_unfilled_round_path(curve, closed, data):
    assert paths(strokes=(Stroke(curve, 2.0, closed, "#102030"),)) == [
        {
            "d": data,
            "fill": "none",
            "stroke": "#102030",
            "stroke-width": "2",
            "stroke-linecap": "round",
            "stroke-linejoin": "round",
        }
    ]


def test_a_solid_area_is_one_even_odd_path():
    rings = straight(0, 9, 9j, 0), straight(1 + 1j, 3 + 1j, 1 + 3j, 1 + 1j)
    data = "M 0,0 L 9,0 L 0,9 Z M 1,1 L 3,1 L 1,3 Z"
    expected = {"d": data, "fill": "#000000", "fill-rule": "evenodd", "stroke": "none"}
    assert paths(fills=(Fill(rings),)) == [expected]


def test_stages_are_named_sublayers_and_long_ones_are_split():
    stages = Stage("a & <b>", (np.array([0, 1j]),) * 501), Stage("empty", (np.array([1j]),))
    (folder,) = etree.fromstring(Drawing(1, 1, stages=stages).to_svg().encode())
    found = [(each.get(f"{{{svg.INKSCAPE}}}label"), len(each)) for each in folder]
    assert found == [("a & <b>", 2), ("empty", 0)]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.integers(0, 2**32), st.integers(-5, 2))
def test_points_keep_a_thousandth_of_a_pixel_in_any_unit(seed, exponent):
    pixel = 3 * 10.0**exponent
    curve = np.random.default_rng(seed).uniform(-5000, 5000, (4, 2)) @ [pixel, pixel * 1j]
    (path,) = etree.fromstring(svg.layer(Drawing(1, 1, (Stroke(curve, pixel),)), pixel))
    written = [complex(*point) for point in svgelements.Path(path.get("d"))[1]]
    assert np.abs(written - curve).max() < pixel / 1000


def test_vpype_reads_a_layer_for_each_pen():
    vpype = pytest.importorskip("vpype")
    colors = ["#990011", "#990011", "#000000"]
    strokes = tuple(Stroke(straight(y * 1j, 9 + y * 1j), 1, color=c) for y, c in enumerate(colors))
    plot = vpype.read_multilayer_svg(io.StringIO(Drawing(30, 20, strokes).to_svg()), 0.1)
    layers = {n: (len(each), str(each.property("vp_color"))) for n, each in plot.layers.items()}
    assert layers == {1: (2, "#990011"), 2: (1, "#000000")}
    assert plot.page_size == (30, 20)


def root_of(**content):
    return etree.fromstring(Drawing(100, 100, **content).to_svg().encode())


def test_varying_width_is_a_power_stroke_on_the_centerline():
    stroke = Stroke(straight(0, 20, 20 + 9j), 3, color="#102030", widths=((0, 1), (1.5, 5)))
    (effect,), (path,) = root_of(strokes=(stroke,))
    assert effect.get("offset_points") == "0,0.5 | 1,1.833 | 1.5,2.5"
    assert path.get(f"{{{svg.INKSCAPE}}}path-effect") == "#" + effect.get("id")
    assert path.get(f"{{{svg.INKSCAPE}}}original-d") == "M 0,0 L 20,0 L 20,9"
    assert (path.get("fill"), path.get("stroke")) == ("#102030", "none")


@pytest.mark.parametrize("quarters", [1, 2, 3, 4])
@pytest.mark.parametrize("backwards", [False, True])
def test_arcs_are_svg_arcs_of_the_true_circle(quarters, backwards):
    center, radius = 500.1234 + 400.5678j, 333.33333
    curve = np.r_[straight(0, center + radius), circle(center, radius)[1 : 3 * quarters + 1]]
    arc = Arc(1, 1 + quarters, center, radius, quarters * np.pi / 2)
    stroke = Stroke(curve, 1, arcs=(arc,), dashes=(2, 1) if quarters == 4 else ())
    (path,) = paths(strokes=(reverse(stroke) if backwards else stroke,))
    arcs = [each for each in svgelements.Path(path["d"]) if isinstance(each, svgelements.Arc)]
    assert [complex(*each.center) for each in arcs] == pytest.approx([center] * len(arcs), abs=0.01)
    assert abs(sum(each.sweep for each in arcs)) == pytest.approx(arc.sweep, abs=1e-4)
    assert path["d"].count("L") == 1 and "C" not in path["d"]


def test_a_whole_circle_is_one_circle():
    ring = Stroke(circle(9 + 8j, 5), 1, True, arcs=(Arc(0, 4, 9 + 8j, 5, -2 * np.pi),))
    ((shape,),) = root_of(strokes=(ring,))
    assert [shape.tag, *map(shape.get, ("cx", "cy", "r"))] == [f"{{{svg.SVG}}}circle", *"985"]


def test_dashes_caps_and_joins():
    dashed = Stroke(straight(0, 9), 1, dashes=(3, 1.5), dash_offset=2, cap="butt", join="miter")
    (path,) = paths(strokes=(dashed,))
    names = ("dasharray", "dashoffset", "linecap", "linejoin")
    assert [path[f"stroke-{name}"] for name in names] == ["3 1.5", "2", "butt", "miter"]


@pytest.mark.parametrize("marked", [False, True])
def test_paint_lies_under_the_pens_and_doubts_over_them(marked):
    root = root_of(
        strokes=(Stroke(straight(0, 9), 1),),
        paints=(Fill((straight(0, 9, 9j, 0),), "#ffcc00"),),
        doubts=(Doubt(4 + 5j, 6),),
        doubts_marked=marked,
    )
    labels = [layer.get(f"{{{svg.INKSCAPE}}}label") for layer in root]
    assert labels == ["2 Paint", "1 #000000", "Doubts"][: 2 + marked]
    assert root[0][0].get("fill") == "#ffcc00"
    assert [ring.get("r") for ring in root.iter(f"{{{svg.SVG}}}circle")] == ["6"] * marked


def test_the_strokes_of_one_weight_form_a_group_that_carries_their_style():
    plain = [Stroke(straight(9j * y, 90 + 9j * y), 2 + y % 2) for y in range(1, 6)]
    plain[0] = replace(plain[0], cap="butt", dashes=(4, 4))
    brushed = Stroke(straight(70j, 90 + 70j), 3, widths=((0, 1), (1, 5)))
    flat = Drawing(100, 100, order_strokes([*plain, brushed], grouped=True))
    grouped = replace(flat, grouped=True).to_svg()
    _, layer = etree.fromstring(grouped.encode())
    found = [(x.get(f"{{{svg.INKSCAPE}}}label"), x.get("stroke-width"), len(x)) for x in layer]
    assert found == [("Brush", None, 1), ("Width 2", "2", 2), ("Width 3", "3", 3)]
    assert not layer.xpath("*/*[@stroke or @stroke-width or @fill != 'none']")
    assert np.array_equal(painted(grouped, 1), painted(flat.to_svg(), 1))


@pytest.mark.parametrize(("preset", "count"), [("line-art", 2), ("plotter", 4)])
def test_a_plotters_route_is_not_broken_into_groups(preset, count):
    image = render(
        [line(10 + y * 1j, 90 + y * 1j) for y in (20, 40, 60, 80)], (100, 100), [3, 6] * 2
    )
    (layer,) = etree.fromstring(trace(image, Options.from_preset(preset)).to_svg().encode())
    assert len(layer) == count
