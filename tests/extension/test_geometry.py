import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from skimage.measure import points_in_poly

from polyvec_engine.inkscape.geometry import Affine, Box, fit, length
from polyvec_engine.inkscape.painting import edits_picture, inside
from polyvec_engine.inkscape.request import Clip, PlacedImage, Request, Shape, Task

quick = settings(max_examples=40, derandomize=True, deadline=None)
matrices = st.builds(Affine, *[st.floats(-9, 9)] * 6)


def straight(*corners):
    return [np.repeat(np.array(corners, complex), 3)[1:-1].view(float).tolist()]


@quick
@given(matrices, matrices)
def test_matrices_compose_and_invert(outer, inner):
    assume(outer.scale > 0.1)
    assert (outer @ inner)(2 + 3j) == pytest.approx(outer(inner(2 + 3j)))
    assert outer.inverse()(outer(2 + 3j)) == pytest.approx(2 + 3j)


@pytest.mark.parametrize(
    ("text", "value"),
    [("1e1", 10), (" 25.4mm", 96), ("-.5in", -48), ("50%", 20), ("auto", None), (None, None)],
)
def test_lengths(text, value):
    assert length(text, 40) == pytest.approx(value)


@pytest.mark.parametrize(
    ("aspect", "expected"),
    [
        ("", (2, 0, 0, 2, 1, 12)),
        ("xMaxYMin slice", (4, 0, 0, 4, -19, 2)),
        ("none", (2, 0, 0, 4, 1, 2)),
    ],
)
def test_fitting_a_square_into_a_tall_box(aspect, expected):
    assert fit(Box(0, 0, 10, 10), Box(1, 2, 20, 40), aspect) == expected


@quick
@given(st.integers(0, 2**32))
def test_any_polygon_covers_the_pixel_centres_inside_it(seed):
    corners = np.random.default_rng(seed).uniform(-10, 40, (7, 2))
    shape = Shape(straight(*corners @ [1, 1j]), Affine(), even_odd=True)
    centres = np.indices((20, 30))[::-1].reshape(2, -1).T + 0.5
    assert (inside([shape], Affine(), (30, 20)).ravel() == points_in_poly(centres, corners)).all()


@pytest.mark.parametrize(("cap", "ends"), [("butt", 0), ("square", 36), ("round", 9 * np.pi)])
def test_a_skewed_pen_covers_its_true_area(cap, ends):
    skew = Affine(2, 0, 0.5, 1)
    pen = Shape(
        straight(9 + 20j, 30 + 20j, 49 + 20j), skew, stroke="#000000", stroke_width=6, cap=cap
    )
    alpha = np.asarray(edits_picture([pen], None, Affine(), (140, 40)))[..., 3]
    assert alpha.sum() / 255 == pytest.approx(2 * (40 * 6 + ends), rel=0.01)


def test_later_touch_ups_cover_earlier_ones_and_a_clip_covers_all():
    square = straight(0, 4, 4 + 4j, 4j)
    shapes = [Shape(square, Affine(), "#ff0000"), Shape(square, Affine(e=2), "#0000ff")]
    seen = np.tile(np.arange(8) > 0, (4, 1))
    row = np.asarray(edits_picture(shapes, seen, Affine(), (8, 4)))[0, [0, 1, 3, 7]]
    assert row.tolist() == [[255] * 4, [255, 0, 0, 255], [0, 0, 255, 255], [0] * 4]


def test_a_request_survives_the_way_between_interpreters():
    shape = Shape(straight(0, 1j), Affine(e=1 / 3), within=[])
    image = PlacedImage(b"\xff\0", Affine(), 1, 2, None, 3, "none", [Clip([shape], Affine(), [])])
    request = Request([image], [shape], Task("sketch", {"color": "é"}), 3.78)
    assert Request.from_json(request.to_json()) == request
