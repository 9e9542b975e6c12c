"""The trace knows how much of the ink it explains, and where it does not."""

import numpy as np
from PIL import Image, ImageDraw

from polyvec_engine import Options, trace
from tests.drawings import area, blend, circle, coverage, line, render
from tests.traces import SIZE


def test_a_plain_drawing_is_explained_and_has_no_doubts():
    drawing = trace(render([circle(100 + 100j, 60), line(20 + 20j, 180 + 170j)], SIZE))
    assert (drawing.explained > 0.99, drawing.doubts, drawing.notes) == (True, (), ())


def test_a_shape_that_no_pen_explains_is_a_doubt_and_is_ringed_on_request():
    wedge = area([20 + 130j, 180 + 110j, 180 + 150j], SIZE)
    rules = coverage([line(15 + y, 185 + y) for y in (20j, 35j, 50j)], SIZE)
    image = blend(np.maximum(wedge, rules), 0, 255)
    drawing = trace(image, Options(solids="centerline", mark_doubts=True))
    assert drawing.doubts
    assert all(abs(doubt.center.imag - 130) < 22 for doubt in drawing.doubts)
    assert drawing.to_svg().count("<circle") == len(drawing.doubts)
    assert "<circle" not in trace(image, Options(solids="centerline")).to_svg()


def test_a_poor_trace_is_written_with_one_line_of_advice(command, tmp_path):
    x = np.arange(20.0, 180)
    render([x + 100j + 9j * np.sin(x / 6)], SIZE).save("q.png")
    status, said = command("q.png", "-o", "q.svg", "--tolerance", "20")
    assert (status, len(said)) == (0, 1)
    assert "explains only" in said[0] and "--mark-doubts" in said[0]
    assert "<path" in (tmp_path / "q.svg").read_text()


def test_a_gap_that_was_closed_on_request_is_no_doubt():
    dashes = [line(x + 100j, x + 14 + 100j) for x in range(20, 170, 30)]
    drawing = trace(render(dashes, SIZE), Options(close_gaps=20))
    assert (len(drawing.strokes), drawing.doubts, drawing.notes) == (1, (), ())


def test_the_steps_of_a_hard_hairline_are_no_fault():
    image = Image.new("L", SIZE, 255)
    for radius in (30, 55, 80):
        ImageDraw.Draw(image).ellipse(
            (100 - radius, 100 - radius, 100 + radius, 100 + radius), outline=0
        )
    drawing = trace(image)
    assert drawing.explained > 0.95 and not drawing.notes
