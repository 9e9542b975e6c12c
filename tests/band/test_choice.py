"""Keeping and dropping pens."""

import pytest

from polyvec_engine import Options, TraceError, trace
from polyvec_engine.command.arguments import options_from, parse
from tests.drawings import circle, coverage, layered, line, render
from tests.styles import through_jpeg
from tests.traces import SIZE, assert_same_strokes

RING, LEVEL, UPRIGHT = (
    circle(100 + 100j, 55),
    line(15 + 90j, 185 + 96j),
    line(120 + 15j, 112 + 185j),
)
PENS = (RING, (0, 0, 0)), (LEVEL, (130, 185, 235)), (UPRIGHT, (210, 40, 40))
PAGE = layered((255,) * 3, *((coverage([stroke], SIZE, 3), color) for stroke, color in PENS))


@pytest.mark.parametrize(
    ("settings", "left"),
    [
        ({"drop_color": "blue"}, [RING, UPRIGHT]),
        ({"drop_color": ["skyblue", "red"]}, [RING]),
        ({"only_color": "#ff0000"}, [UPRIGHT]),
        ({"only_color": "black, blue", "drop_color": "black"}, [LEVEL]),
    ],
)
def test_the_pens_that_stay_are_unbroken(settings, left):
    assert_same_strokes(trace(PAGE, Options(**settings)).strokes, left, within=0.7)


def test_pens_keep_their_colours():
    strokes = trace(PAGE, Options(drop_color="black")).strokes
    assert sorted(stroke.color for stroke in strokes) == ["#82b9eb", "#d22828"]


def test_a_pen_is_dropped_from_a_jpeg():
    strokes = trace(through_jpeg(PAGE, 85), Options(only_color="black")).strokes
    assert_same_strokes(strokes, [RING], within=1)


def test_grey_is_dropped_from_beside_black():
    layers = (coverage([LEVEL], SIZE, 5), (150,) * 3), (coverage([RING], SIZE, 4), (0,) * 3)
    strokes = trace(layered((255,) * 3, *layers), Options(drop_color="gray")).strokes
    assert_same_strokes(strokes, [RING], within=1)


def test_the_only_pen_is_not_dropped_for_another_colour():
    drawing = trace(render([RING], SIZE), Options(drop_color="skyblue"))
    assert len(drawing.strokes) == 1
    assert "the only pen is #000000" in drawing.notes[0]


def test_dropping_every_pen_is_refused():
    with pytest.raises(TraceError, match="leave no pen to trace; the drawing has #000000"):
        trace(render([RING], SIZE), Options(drop_color="black"))


def test_colours_may_be_repeated_or_listed():
    flags = ["a", "-o", "b", "--drop-color", "red", "--drop-color", "rgb(0, 0, 255),lime"]
    assert options_from(parse(flags)).drop_color == "#ff0000 #0000ff #00ff00"
    for bad in ("reddish", 5, [None]):
        with pytest.raises(TraceError, match="must be a name or #rrggbb"):
            Options(only_color=bad)
