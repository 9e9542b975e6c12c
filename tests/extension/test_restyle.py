"""The second menu entry gives a trace the look that tracing it again would."""

from dataclasses import replace

import numpy as np
import pytest

from polyvec_engine import Drawing, Fill, Options, Stroke, trace
from polyvec_engine.geometry.shapes import heavier
from polyvec_engine.inkscape.layer import Document
from polyvec_engine.output.svg import layer
from tests.drawings import blend, coverage, line, swelling
from tests.extension.documents import INKSCAPE, SVG, document, parse
from tests.extension.test_compatibility import BRUSHED, EFFECT, LAYER
from tests.output.brushes import BRUSHES, circle, painted, straight
from tests.traces import shown

PLAIN = tuple(Stroke(straight(5 + y * 1j, 95 + y * 1j), w) for y, w in [(5, 2), (12, 2), (93, 3)])
DRAWING = Drawing(
    100,
    100,
    (*PLAIN, BRUSHES["taper"]),
    fills=(Fill((circle(85 + 80j, 5),)),),
    regions=(Fill((circle(15 + 80j, 5),), "#ffccaa"),),
    grouped=True,
)


def traced(drawing):
    file = Document(document("", 'width="100" height="100"').encode(), forgiving=False)
    file.add_layer(layer(drawing, 1))
    return file.to_xml()


def test_weight_widens_plain_and_brush_strokes_of_a_trace():
    ink = swelling(line(20 + 20j, 140 + 20j), (2, 8, 2), (160, 80))
    image = blend(ink + coverage([line(20 + 60j, 140 + 60j)], (160, 80)), 0, 255)
    usual, heavy = (trace(image, Options(varying_width=True, weight=x)) for x in (1, 1.5))
    assert sorted(bool(each.widths) for each in heavy.strokes) == [False, True]
    inks = [(255 - shown(x)).reshape(2, -1).sum(axis=1) for x in (usual, heavy)]
    assert inks[1] / inks[0] == pytest.approx([1.5, 1.5], abs=0.05)


def assert_restyled(svg):
    strokes = tuple(replace(heavier(x, 1.5), color="#102030") for x in DRAWING.strokes)
    fills = (replace(DRAWING.fills[0], color="#102030"),)
    wanted = painted(replace(DRAWING, strokes=strokes, fills=fills).to_svg(), 2)
    assert np.abs(painted(svg, 2) - wanted).sum() < 0.02 * wanted.sum()
    colors = parse(svg).xpath("//@fill | //@stroke")
    assert set(colors) == {"none", "#102030", "#ffccaa"}


def test_in_real_inkscape_all_ink_changes_and_the_regions_stay(inkscape, tmp_path):
    (tmp_path / "drawing.svg").write_text(traced(DRAWING))
    inkscape.set_preferences("restyle", weight=1.5, recolor="true", color=0x102030FF)
    steps = "select-by-id:polyvec-trace", "org.polyvec.restyle.noprefs"
    assert_restyled(inkscape.act(tmp_path / "drawing.svg", *steps).decode())


def test_a_script_run_draws_the_outlines_itself(script):
    flags = "--restyle=true --weight=1.5 --recolor=true --color=#102030 --id=polyvec-trace"
    assert_restyled(script(traced(DRAWING), *flags.split()).stdout)


def test_a_stored_trace_is_restyled_and_an_unselected_copy_is_not(script):
    twin = BRUSHED.replace("polyvec-trace-2", "twin")
    flags = "--restyle=true", "--weight=2", "--recolor=true", "--color=#FF0000"
    ids = "--id=polyvec-trace", "--id=polyvec-trace-2"
    root = parse(script(document(EFFECT + LAYER + BRUSHED + twin), *flags, *ids).stdout)
    plain, brushed, other = root.iter(SVG + "path")
    points = {"#" + each.get("id"): each.get("offset_points") for each in root[0]}
    assert (plain.get("stroke"), plain.get("stroke-width")) == ("#ff0000", "4")
    assert [(x.get("fill"), points[x.get(INKSCAPE + "path-effect")]) for x in (brushed, other)] == [
        ("#ff0000", "0,2 | 1,6"),
        ("#000000", "0,1 | 1,3"),
    ]


def test_a_style_sheet_does_not_reach_the_strokes_of_a_group():
    page = document("<style>path { fill: red; stroke: none }</style>", 'width="100" height="100"')
    file = Document(page.encode(), forgiving=False)
    file.add_layer(layer(DRAWING, 1))
    assert np.array_equal(painted(file.to_xml(), 1), painted(DRAWING.to_svg(), 1))


def test_one_stroke_of_a_group_changes_alone(script):
    group = (
        '<g stroke="red" style="stroke-width:.5mm"><path id="a" d="M0,0H9"/><path d="M0,0V9"/></g>'
    )
    (group,) = parse(script(document(group), "--restyle=true", "--weight=3", "--id=a").stdout)
    styles = [each.get("style") for each in group.iter()]
    assert styles == ["stroke-width:.5mm", "stroke-width:1.5mm", None]


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("", "Select the strokes"),
        ("--id=typo", 'Nothing has the id "typo"'),
        ("--id=polyvec-trace --weight=0", "Weight must be a number from 0.1 to 10"),
        ("--id=polyvec-trace --recolor=true --color=#12", "must be #rrggbb"),
    ],
)
def test_bad_input_gets_one_sentence(script, flags, advice):
    done = script(document(LAYER), "--restyle=true", *flags.split())
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert advice in done.stderr
