"""The quick filters and labels give exactly what SciPy's do."""

import numpy as np
import pytest
from scipy import ndimage

from polyvec_engine.geometry import morphology
from polyvec_engine.geometry.morphology import closing, dilate, erode
from polyvec_engine.geometry.pieces import Pieces, Runs
from polyvec_engine.geometry.sampling import peaks_at

SHAPES = [(1, 1), (1, 70), (70, 1), (37, 64), (45, 131)]


def element(radius, octagon):
    y, x = np.abs(np.mgrid[-radius : radius + 1, -radius : radius + 1])
    return x + y <= radius + ((radius + 1) // 3 if octagon else radius)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("octagon", [False, True])
@pytest.mark.parametrize("kind", ["bytes", "mask", "bits"])
def test_dilation_and_erosion_are_those_of_scipy(shape, octagon, kind, monkeypatch):
    monkeypatch.setattr(morphology, "PACKED", 0 if kind == "bits" else 10**9)
    monkeypatch.setattr("polyvec_engine.geometry.sweeps.STRIP_BYTES", 500)
    levels = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
    plane = levels if kind == "bytes" else levels > 253
    for radius in (0, 1, 2, 3, 4, 7, 12):
        wanted = ndimage.maximum_filter(plane, footprint=element(radius, octagon), mode="nearest")
        assert np.array_equal(dilate(plane, radius, octagon), wanted)
        assert np.array_equal(erode(~plane, radius, octagon), ~wanted)


@pytest.mark.parametrize("radius", [63, 64, 65, 150])
@pytest.mark.parametrize("octagon", [False, True])
def test_bits_spread_farther_than_a_word(radius, octagon):
    mask = np.zeros((400, 448), bool)
    mask[0, 0] = mask[200, -1] = mask[-1, 30] = True
    wanted = dilate(mask.view(np.uint8), radius, octagon) > 0
    assert np.array_equal(dilate(mask, radius, octagon), wanted)


def test_closing_leaves_a_dark_strip_along_the_border():
    plane = np.full((9, 12), 200, np.uint8)
    plane[:, [0, 6]] = 10
    assert closing(plane, 1)[4].tolist() == [10] + [200] * 11


@pytest.mark.parametrize("corners", [False, True])
@pytest.mark.parametrize("share", [0, 0.05, 0.5, 0.95, 1])
def test_pieces_are_numbered_as_by_scipy(corners, share):
    mask = np.random.default_rng(2).random((190, 201)) < share
    wanted, count = ndimage.label(mask, np.ones((3, 3)) if corners else None)
    pieces = Pieces.of(mask, corners)
    assert pieces.count == count
    assert np.array_equal(pieces.numbers(), wanted)
    painted = Runs.of(mask, corners).painted(np.arange(1, count + 1), mask.size)
    assert np.array_equal(painted, wanted.ravel())


@pytest.mark.parametrize("count", [5, 2000])
def test_peaks_are_the_same_for_few_pixels_and_for_many(count):
    rng = np.random.default_rng(count)
    image = np.pad(rng.random((50, 60), np.float32), 3)
    pixels = rng.choice(np.flatnonzero(image), count)
    assert np.array_equal(peaks_at(image, pixels, 3), ndimage.maximum_filter(image, 7).take(pixels))


def test_the_owner_of_a_pixel_is_its_label():
    mask = np.random.default_rng(2).random((200, 200)) > 0.7
    pieces, pixels = Pieces.of(mask), np.flatnonzero(mask)[::-9]
    assert np.array_equal(pieces.owner_at(pixels) + 1, pieces.numbers().take(pixels))
