"""What must hold for any drawing, on freshly generated ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from polyvec_engine import Options, TraceError, trace
from tests.benchmarks.lines import Lines, resample
from tests.benchmarks.spots import features, is_right
from tests.drawings import polyline, render, to_image
from tests.scenes import SIZE
from tests.styles import generate
from tests.traces import distances, points_of

SCENES = [("tangle", 11), ("figure", 12)]


def lines_of(image, **options):
    return [points_of(stroke) for stroke in trace(image, Options(**options)).strokes]


def assert_alike(one, other, mean=0.05):
    assert len(one) == len(other)
    gaps = distances(one, other)
    assert gaps.mean() < mean and np.quantile(gaps, 0.999) < 1


def share_right(sample, lines):
    spots = features(Lines([resample(stroke) for stroke in sample.strokes]), sample.width)
    assert len(spots) > 20
    output = Lines(lines)
    return np.mean([is_right(spot, output, sample.width) for spot in spots])


@pytest.fixture(scope="module", params=SCENES, ids=lambda scene: scene[0])
def drawing(request):
    sample = generate(*request.param)
    return sample, lines_of(sample.image)


def test_the_trace_is_true_to_the_drawing(drawing):
    sample, lines = drawing
    assert share_right(sample, lines) == 1
    assert distances(lines, sample.strokes).mean() < 0.06


def test_the_same_input_gives_the_same_output(drawing):
    assert trace(drawing[0].image).to_svg() == trace(drawing[0].image.copy()).to_svg()


@pytest.mark.parametrize(
    ("change", "back"),
    [
        (Image.Transpose.ROTATE_90, lambda p: 1j * p + SIZE[0]),
        (Image.Transpose.FLIP_LEFT_RIGHT, lambda p: SIZE[0] - p.conj()),
        (Image.Transpose.TRANSPOSE, lambda p: 1j * p.conj()),
    ],
)
def test_turning_or_mirroring_gives_the_same_strokes(drawing, change, back):
    sample, lines = drawing
    assert_alike([back(line) for line in lines_of(sample.image.transpose(change))], lines)


def test_shifting_gives_the_same_strokes(drawing):
    sample, lines = drawing
    shifted = np.pad(np.asarray(sample.image), ((13, 0), (7, 40)), constant_values=255)
    assert_alike([line - (7 + 13j) for line in lines_of(shifted)], lines)


@pytest.mark.parametrize("sigma", [10, 25])
def test_noise_leaves_junctions_stable(drawing, sigma):
    levels = 30 + 0.75 * np.asarray(drawing[0].image)
    noisy = to_image(levels + np.random.default_rng(0).normal(0, sigma, levels.shape))
    assert share_right(drawing[0], lines_of(noisy)) >= 0.95


@pytest.mark.parametrize("factor", [1 / 3, 3])
@pytest.mark.parametrize("name", ["field_smoothness", "field_regularity"])
def test_lambda_and_mu_change_little(drawing, name, factor):
    sample, lines = drawing
    assert_alike(lines_of(sample.image, **{name: factor * getattr(Options(), name)}), lines)


POINT = st.builds(complex, st.integers(-5, 69), st.integers(-5, 69))


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.lists(POINT, min_size=2, max_size=5), min_size=1, max_size=5),
    st.sampled_from([1.5, 3.0, 5.0, 9.0]),
)
def test_any_scribble_is_traced_on_its_ink(scribble, width):
    truth = [polyline(*corners) for corners in scribble]
    image = render(truth, (64, 64), width)
    try:
        strokes = trace(image).strokes
    except TraceError as error:
        assert str(error).startswith("no lines found")
        return
    ink = Lines([resample(line) for line in truth])
    for stroke in strokes if np.mean(np.asarray(image) < 128) < 0.4 else ():  # or paper is the ink
        assert 0 < stroke.width < 64
        assert ink.distance(points_of(stroke)).max() < width + 1.5
