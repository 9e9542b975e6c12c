"""What each view shows."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageOps

from polyvec_engine import Options, trace
from polyvec_engine.geometry.shapes import Doubt
from polyvec_engine.window.viewport import Viewport
from polyvec_engine.window.views import VIEWS, Backdrop, Scene, paint
from tests.extension.documents import picture
from tests.pictures import subjects
from tests.traces import shown
from tests.window.samples import SIZE, subject, two_pens


def painted(drawing, view, image=None, viewport=None):
    size = complex(drawing.width, drawing.height)
    image = image or Image.new("L", (drawing.width, drawing.height), 255)
    scene = Scene(Backdrop.of(subject(image).picture), drawing, (), view)
    return np.asarray(paint(scene, viewport or Viewport(size, size / 2, 1))).astype(int)


@pytest.fixture(scope="module")
def drawing():
    return trace(two_pens(), Options(regions=True))


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (subjects.brush, Options.from_preset("brush")),
        (subjects.plan, Options.from_preset("technical", weight=2)),
        (subjects.stencil, Options(regions=True)),  # Its face has holes.
    ],
    ids=["brush", "dashes", "holes"],
)
def test_as_drawn_looks_like_the_svg(make, options):
    drawing = trace(make(), options)
    ours, theirs = painted(drawing, "drawn"), shown(drawing)
    assert (abs(ours - theirs).max(axis=2) > 128).sum() < 0.02 * (theirs.max(axis=2) < 128).sum()


def test_the_image_is_dimmed_and_white_strokes_keep_their_dark_ground(drawing):
    nothing = replace(drawing, strokes=(), fills=(), regions=())
    assert 150 < painted(nothing, "drawn", two_pens()).min() < 230
    assert np.array_equal(painted(drawing, "image", two_pens()), two_pens())
    chalk = ImageOps.invert(picture())
    seen = painted(trace(chalk), "drawn", chalk)
    assert np.median(seen) < 20 and seen.max() > 230


def test_each_view_shows_its_own_things(drawing):
    marked = replace(drawing, doubts=(Doubt(110 + 90j, 10),))
    seen = {name: painted(marked, name) for name in VIEWS}

    def at(view, point):
        return tuple(seen[view][int(point.imag), int(point.real)])

    ends = [stroke.curve[0] for stroke in drawing.strokes if not stroke.closed]
    assert len({at("paths", end) for end in ends}) == len(ends) > 3
    assert bytes(at("regions", 45 + 45j)).hex() == drawing.regions[0].color[1:]
    assert at("doubts", 119 + 90j) == (255, 0, 255)
    lift = (drawing.strokes[0].curve[-1] + drawing.strokes[1].curve[0]) / 2
    around = seen["route"][int(lift.imag) - 1 :, int(lift.real) - 1 :][:3, :3]
    assert (around[..., 0] - around[..., 1]).max() > 40


@pytest.mark.parametrize("view", VIEWS)
def test_any_zoom_and_any_place_can_be_painted(drawing, view):
    whole = Viewport.fitting(complex(*SIZE), 90 + 60j)
    for viewport in (whole.zoomed(1e9, 20j), whole.zoomed(1e-9, 0), whole.panned(1e5)):
        assert painted(drawing, view, two_pens(), viewport).shape == (60, 90, 3)


def test_zooming_holds_the_point_under_the_pointer():
    whole = Viewport.fitting(complex(*SIZE), 900 + 600j)
    assert whole.zoomed(3, 10 + 20j).to_image(10 + 20j) == pytest.approx(whole.to_image(10 + 20j))
