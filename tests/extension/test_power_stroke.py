"""Inkscape computes a PowerStroke's outline anew on every edit, and must arrive at ours."""

from dataclasses import replace

import numpy as np
import pytest
from lxml import etree
from scipy import ndimage

from polyvec_engine import Drawing, Stroke
from polyvec_engine.inkscape.geometry import Affine
from polyvec_engine.inkscape.layer import Document
from polyvec_engine.inkscape.moving import moved
from polyvec_engine.output.svg import layer
from tests.drawings import to_image
from tests.extension.documents import (
    INKSCAPE,
    SVG,
    data_uri,
    document,
    encoded,
    image,
    new_layer,
    parse,
)
from tests.output.brushes import BRUSHES, painted, scribbles, straight

ZOOM = 4
PLACINGS = {
    "plain": Affine(),
    "stretched and turned": Affine(0.8, 0.35, -0.2, 0.55, 22, 4),
    "mirrored": Affine(-1, 0, 0, 1, 100, 0),
}
UNDONE = {
    "move": ("translate:8.3,1", "translate:-8.3,-1"),
    # Inkscape 1.2 scales the widths of no PowerStroke in its first edit after loading.
    "scale": ("translate:8,0", "scale:0.5", "scale:2", "translate:-8,0"),
    "turn": ("rotate:90", "rotate:-90"),
}
CASES = [(name, placing) for name in BRUSHES for placing in PLACINGS]


def placed(name, placing):
    return moved(Drawing(100, 100, (BRUSHES[name],)), PLACINGS[placing])


def cover(data):
    return painted(document(f'<path d="{data}"/>', 'width="100" height="100"'), ZOOM) > 0.5


def furthest(one, other):
    """How far, in pixels, either shape reaches beyond the other."""
    pairs = ((one, other), (other, one))
    return max(ndimage.distance_transform_edt(~a)[b].max() for a, b in pairs) / ZOOM


@pytest.fixture(scope="module")
def outlines(inkscape, tmp_path_factory):
    """Ours and Inkscape's, for each case."""
    file = Document(document("").encode(), forgiving=False)
    for case in CASES:
        file.add_layer(layer(placed(*case), 1))
    root, ours = parse(file.to_xml()), []
    for number, path in enumerate(root.iter(SVG + "path")):
        ours.append(path.get("d"))
        path.attrib.update({"id": f"p{number}", "d": "M0,0H1V1Z"})  # so only a new outline passes
    drawing = tmp_path_factory.mktemp("power") / "drawing.svg"
    drawing.write_bytes(etree.tostring(root))
    ids = ",".join(f"p{number}" for number in range(len(CASES)))
    there_and_back = ["transform-translate:8,0", "transform-translate:-8,0"]
    paths = list(
        parse(inkscape.act(drawing, f"select-by-id:{ids}", *there_and_back)).iter(SVG + "path")
    )
    assert all(path.get(INKSCAPE + "path-effect") for path in paths)
    return dict(zip(CASES, zip(ours, (path.get("d") for path in paths), strict=True), strict=True))


@pytest.mark.parametrize("case", CASES, ids="-".join)
def test_inkscapes_own_outline_is_ours(outlines, case):
    ours, theirs = map(cover, outlines[case])
    is_sharp = case[0] in ("corners", "triangle")  # Inkscape's join is not quite our round one
    assert furthest(ours, theirs) <= (1.1 if is_sharp else 0.5)
    assert (ours & theirs).sum() / (ours | theirs).sum() > (0.98 if is_sharp else 0.99)


@pytest.mark.parametrize("edit", [*UNDONE, "drag a node", "trace again"])
def test_no_stroke_becomes_a_blot(inkscape, tmp_path, edit):
    """Each edit is undone, so the page must look the same. `act` fails on a blot in between."""
    expected = scribbles(12, slip=2 + 1j if edit == "drag a node" else 0).to_svg()
    root, drawing = parse(scribbles(12).to_svg()), tmp_path / "drawing.svg"
    for path, wanted in zip(root.iter(SVG + "path"), parse(expected).iter(SVG + "path")):  # noqa: B905
        path.set(INKSCAPE + "original-d", wanted.get(INKSCAPE + "original-d"))
    root.append(parse(document(image('id="scan" x="-200" width="120" height="80"')))[0])
    drawing.write_bytes(etree.tostring(root))
    if edit == "trace again":
        result = inkscape.trace(drawing, ["scan"])[0]
    else:
        steps = [f"transform-{step}" for step in UNDONE.get(edit, UNDONE["move"])]
        result = inkscape.act(drawing, "select-by-element:path", *steps)
    ours, theirs = (
        painted(svg, 1).reshape(12, 100, 12, 100) for svg in (expected, result.decode())
    )
    wrong = abs(ours - theirs).sum(axis=(1, 3)) / ours.sum(axis=(1, 3))
    assert wrong.max() < 0.05


def test_slight_kinks_far_from_the_origin_make_no_blot(inkscape, tmp_path):
    turns = np.random.default_rng(0).normal(0, 0.02, (100, 10))
    lines = 3000 + 3000j + np.cumsum(9 * np.exp(1j * turns.cumsum(axis=1)), axis=1)
    strokes = tuple(Stroke(straight(*line), 3, widths=((0, 2), (9, 4))) for line in lines)
    (tmp_path / "kinks.svg").write_text(Drawing(4000, 4000, strokes).to_svg())
    svg = inkscape.act(tmp_path / "kinks.svg", "select-by-element:path", "transform-rotate:13")
    paths = list(parse(svg).iter(SVG + "path"))
    assert [len(x.get("d")) > len(x.get(INKSCAPE + "original-d")) for x in paths] == [True] * 100


@pytest.mark.parametrize("name", ["taper", "ring"])
def test_a_stretched_stroke_covers_the_stretched_ink(name):
    matrix = PLACINGS["stretched and turned"]
    own = Drawing(100, 100, (BRUSHES[name],)).to_svg()
    truth = painted(own.replace("<path ", f'<path transform="matrix{tuple(matrix)}" '), ZOOM)
    traced = painted(placed(name, "stretched and turned").to_svg(), ZOOM)
    assert np.minimum(truth, traced).sum() / np.maximum(truth, traced).sum() > 0.93


def test_a_brush_stroke_in_a_stretched_and_turned_image_keeps_its_shape(inkscape, tmp_path):
    swelling = replace(BRUSHES["taper"], widths=((0, 2), (1, 6), (2, 2)))
    scan = to_image(255 - 255 * painted(Drawing(100, 100, (swelling,)).to_svg(), 2))
    placing = 'width="450" height="300" preserveAspectRatio="none" transform="rotate(12 0 400)"'
    drawing, result = tmp_path / "drawing.svg", tmp_path / "result.svg"
    body = '<defs id="polyvec-width"/>' + image(placing, data_uri(encoded(scan)))
    drawing.write_text(document(body, 'width="550" height="420"'))
    edit = ["select-by-element:path", "transform-translate:8,0", "transform-translate:-8,0"]
    svg, said = inkscape.trace(drawing, then=edit, preset="brush", hide_image="true")
    result.write_bytes(svg)
    (path,) = new_layer(svg)
    assert (said, path.get(INKSCAPE + "path-effect")) == ("", "#polyvec-width-2")
    shown, traced = inkscape.ink(drawing), inkscape.ink(result)
    assert (shown & traced).sum() / (shown | traced).sum() > 0.9
