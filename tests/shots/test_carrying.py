"""What is held holds, what moves carries over, and what cannot be followed is traced afresh."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from polyvec_engine import Options, TraceError, trace, trace_sequence
from tests.drawings import arc, area, bezier, circle, coverage, layered, line, polygon, render
from tests.styles import STYLES
from tests.traces import assert_same_strokes, distances, points_of

SIZE = (300, 260)
FOOT = [polygon(30 + 200j, 130 + 200j, 130 + 245j, 30 + 245j), line(80 + 200j, 80 + 245j)]
HEAD = [
    circle(150 + 70j, 45),
    arc(150 + 70j, 25, 20, 160),
    bezier(195 + 70j, 230 + 40j, 250 + 90j, 275 + 60j),
]


def swung(degrees, strokes=HEAD, pivot=150 + 160j):
    return [pivot + (stroke - pivot) * np.exp(1j * np.radians(degrees)) for stroke in strokes]


def shot(scenes, style="clean", options=None, **more):
    frames = [STYLES[style](scene, SIZE, 3.0, seed).image for seed, scene in enumerate(scenes)]
    return list(trace_sequence(frames, options, **more))


def by_name(shapes):
    named = {shape.name: shape for shape in shapes}
    assert len(named) == len(shapes) and "" not in named
    return named


@pytest.mark.parametrize("style", ["clean", "pencil"])
def test_the_foot_is_held_to_the_digit_and_the_head_carries_over(style):
    turns = (0, 3, 7)
    drawings = shot([FOOT + swung(turn) for turn in turns], style)
    first = by_name(drawings[0].strokes)
    for turn, drawing in zip(turns, drawings, strict=True):
        assert_same_strokes(drawing.strokes, FOOT + swung(turn), within=1.5)
        assert by_name(drawing.strokes).keys() == first.keys()
        for stroke in drawing.strokes:
            old = first[stroke.name]
            assert (stroke.width, stroke.color) == (old.width, old.color)
            if old.curve.imag.min() > 190:
                assert np.array_equal(stroke.curve, old.curve)
            else:  # node by node, and so in the same direction
                slack = 12 if stroke.closed else 5
                assert np.abs(stroke.curve - swung(turn, [old.curve])[0])[::3].max() < slack


def test_the_held_side_of_a_stroke_keeps_its_segments():
    def hook(tip):
        return np.concatenate(
            [line(30 + 230j, 150 + 230j), line(150 + 230j, 150 + 130j), line(150 + 130j, tip)]
        )

    (old,), (new,) = (x.strokes for x in shot([[hook(230 + 40j)], [hook(238 + 46j)]], "pencil"))
    low = old.curve.imag > 200
    assert new.name == old.name and low.sum() >= 4
    assert np.abs(new.curve - old.curve)[low].max() < 1e-9
    assert np.abs(new.curve - (238 + 46j)).min() < 1.5


def test_a_slow_drift_is_followed():
    drawings = shot([[stroke + 0.1 * k for stroke in HEAD] for k in range(12)])
    assert_same_strokes(drawings[-1].strokes, [stroke + 1.1 for stroke in HEAD])


def test_a_stroke_appears_and_vanishes_beside_held_ones():
    extra = line(130 + 220j, 260 + 170j)
    before, during, after = shot([FOOT + HEAD, [*FOOT, *HEAD, extra], FOOT + HEAD])
    assert_same_strokes(during.strokes, [*FOOT, *HEAD, extra], within=1)
    assert by_name(before.strokes).keys() < by_name(during.strokes).keys()
    assert by_name(before.strokes).keys() == by_name(after.strokes).keys()


def test_after_a_cut_the_frame_is_as_if_traced_alone():
    other = [circle(70 + 90j, 30), line(150 + 250j, 280 + 130j), line(170 + 140j, 270 + 240j)]
    first, second = shot([FOOT + HEAD, other])
    alone = trace(render(other, SIZE, 3.0)).strokes
    assert not by_name(first.strokes).keys() & by_name(second.strokes).keys()
    assert_same_strokes(second.strokes, [points_of(stroke) for stroke in alone], within=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_any_motion_gives_the_lines_that_are_there(seed):
    random = np.random.default_rng(seed)
    moves = zip(random.normal(0, 8, 3), random.normal(0, 6, (3, 2)) @ [1, 1j], strict=True)
    scenes = [FOOT + [x * 0.8 + 25 + 25j + by for x in swung(turn)] for turn, by in moves]
    for scene, drawing in zip(scenes, shot(scenes), strict=True):
        assert_same_strokes(drawing.strokes, scene, within=1)


@pytest.mark.parametrize("preset", ["sketch", "brush", "technical", "handwriting", "embroidery"])
def test_each_preset_holds_and_follows(preset):
    first, second = shot([FOOT + HEAD, FOOT + swung(3)], options=Options.from_preset(preset))
    assert distances([points_of(x) for x in second.strokes], FOOT + swung(3)).max() < 2
    old = by_name(first.strokes)
    held = [x for x in second.strokes if x.curve.imag.min() > 190]
    assert held and all(np.array_equal(x.curve, old[x.name].curve) for x in held)


def test_pens_and_fills_stay_the_same():
    patch = area(polygon(200 + 190j, 270 + 190j, 260 + 240j, 210 + 245j), SIZE)
    frames = [
        layered(
            (255, 255, 255),
            (np.maximum(coverage(FOOT, SIZE, 3), patch), (0, 0, 0)),
            (coverage(swung(2 * k), SIZE, 3 + 0.05 * k), (200 + 4 * k, 20, 20)),
        )
        for k in range(3)
    ]
    drawings = list(trace_sequence(frames))
    pens = [sorted((x.name, x.color, x.width) for x in each.strokes) for each in drawings]
    assert pens[0] == pens[1] == pens[2] and len({color for _, color, _ in pens[0]}) == 2
    (first,), (last,) = drawings[0].fills, drawings[2].fills
    assert np.array_equal(first.rings[0], last.rings[0])


def test_regions_keep_their_names_and_the_colours_of_a_coloured_copy():
    model = render(FOOT + HEAD, SIZE, 3.0).convert("RGB")
    for spot, color in {(150, 50): (250, 200, 160), (50, 220): (30, 90, 200)}.items():
        ImageDraw.floodfill(model, spot, color)
    parted = [*FOOT, *swung(6), line(30 + 222j, 80 + 222j)]
    first, second, third = shot([FOOT + HEAD, FOOT + swung(3), parted], colors_from=model)
    colors = {region.name: region.color for region in first.regions}
    assert sorted(colors.values()) == ["#1e5ac8", "#fac8a0", "#ffffff"]
    assert {region.name: region.color for region in second.regions} == colors
    assert sorted(x.color for x in third.regions) == ["#1e5ac8", "#1e5ac8", "#fac8a0", "#ffffff"]
    assert colors.keys() < by_name(third.regions).keys()


def test_blank_and_unreadable_frames_keep_their_places():
    frame = render(HEAD, SIZE, 3.0)
    broken, first, blank, last = trace_sequence([b"x", frame, Image.new("L", SIZE, 255), frame])
    assert (broken.width, broken.strokes, blank.strokes) == (300, (), ())
    assert broken.notes[0].startswith("frame 1: ")
    assert last.to_svg() == first.to_svg()


def test_frames_are_read_as_they_are_needed_and_must_have_one_size():
    frames = iter([render(HEAD, SIZE), render(HEAD, (310, 260))])
    drawings = trace_sequence(frames)
    assert next(drawings).strokes and frames.__length_hint__() == 1
    with pytest.raises(TraceError, match="frame 2: .* one size, but this frame is 310 by 260"):
        next(drawings)


def test_a_held_line_that_changes_its_colour_takes_the_new_one():
    frames = [render(HEAD, SIZE, 3.0, ink=ink) for ink in [(0, 0, 0), (220, 0, 0)]]
    black, red = trace_sequence(frames)
    assert [{x.color for x in each.strokes} for each in (black, red)] == [{"#000000"}, {"#dc0000"}]
