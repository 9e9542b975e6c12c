"""A size from what the user knows, the report of it, and settings that do not go together."""

import pytest

from polyvec_engine import Drawing, Options, TraceError, trace
from polyvec_engine.routes.tally import tally
from tests.drawings import line, render
from tests.routes.common import path

IMAGE = render([line(10 + 20j, 90 + 20j)], (100, 40), 3)


@pytest.mark.parametrize(
    ("settings", "pixel"),
    [
        ({"known_length": "10, 0, 40,40 = 10cm"}, 2),
        ({"known_length": "0,0,100,0=50mm", "dpi": "auto"}, 0.5),
        ({"scale": "1:50", "dpi": 254}, 5),
        ({"scale": "2:1", "width": "100mm"}, 0.5),
    ],
)
def test_the_size_of_a_pixel(settings, pixel):
    assert trace(IMAGE, Options(**settings)).pixel_size == pytest.approx(pixel)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"known_length": "1,2,3=5mm"}, "two points and a length"),
        ({"known_length": "1,2,1,2=5mm"}, "a pixel apart"),
        ({"known_length": "1,2,30,2=5"}, "a unit"),
        ({"known_length": "1,2,300,2=5mm"}, "outside the image"),
        ({"known_length": "1,2,30,2=5mm", "dpi": 300}, "give only one"),
        ({"known_length": "1,2,30,2=5mm", "scale": "1:2"}, "not both"),
        ({"known_length": "1,2,30,2=5mm", "straighten": True}, "moves the points"),
        ({"scale": "1:0"}, "two numbers above 0"),
        ({"scale": 50}, "two numbers above 0"),
        ({"scale": "1:50"}, "on paper"),
        ({"continuous": True, "varying_width": True}, "one width"),
    ],
)
def test_what_cannot_be_done_gets_a_sentence(settings, words):
    with pytest.raises(TraceError, match=words):
        trace(IMAGE, Options(**settings))


@pytest.mark.parametrize("idle", [{"hatch_angle": 0}, {"right_to_left": True}, {"dashes": "marks"}])
def test_a_setting_that_does_nothing_gets_a_note(idle):
    (note,) = trace(IMAGE, Options(**idle)).notes
    assert "only with" in note


def test_the_report_counts_the_gaps_of_a_dashed_line_as_travel():
    strokes = path(0, 100), path(100 + 40j, 40j, dashes=(20.0, 20.0))
    assert tally(Drawing(100, 100, strokes), 0.5) == (
        "the drawing is 50.0 mm by 20.0 mm, with 80.0 mm of line, 40.0 mm of travel and 3 pen lifts"
    )
