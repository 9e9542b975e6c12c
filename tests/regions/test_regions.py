"""The areas that strokes enclose, on exact curves and on whole traces."""

import io
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from lxml import etree
from scipy.spatial import cKDTree

from polyvec_engine import Drawing, Fill, Options, Stroke, TraceError, trace
from polyvec_engine.curves.cubic import evaluate, powers
from polyvec_engine.geometry.arrays import as_xy, cross
from polyvec_engine.output.outline import segments
from polyvec_engine.regions.area_map import map_areas
from polyvec_engine.regions.borders import rings_of
from polyvec_engine.regions.scraps import without_scraps
from tests import drawings
from tests.curves.lines import SEEDS
from tests.extension.documents import INKSCAPE
from tests.output.brushes import circle, straight

SIZE = (200, 200)
CORNERS = 20 + 20j, 180 + 20j, 180 + 180j, 20 + 180j


def line(*corners):
    return Stroke(straight(*corners), 2, corners[0] == corners[-1])


def ring(center, radius):
    return Stroke(circle(center, radius), 2, True)


BOX = line(*CORNERS, CORNERS[0])


def dense(curve, count=200):
    return evaluate(powers(segments(curve)), np.linspace(0, 1, count)[:, None])[0].T.ravel()


def area_of(rings):
    return sum(cross(points, np.roll(points, -1)).sum() / 2 for points in map(dense, rings))


def regions_of(*strokes, fills=()):
    return map_areas(strokes, fills, SIZE).regions()


def sizes(*strokes, fills=()):
    return [area_of(region.rings) for region in regions_of(*strokes, fills=fills)]


def test_an_island_is_a_hole_and_a_region_and_keeps_its_nodes():
    regions = regions_of(BOX, ring(100 + 100j, 40), ring(100 + 100j, 10), line(30 + 40j, 50 + 60j))
    assert [[len(each) // 3 for each in x.rings] for x in regions] == [[4, 4], [4, 4], [4]]
    assert len({region.color for region in regions}) == 3


def test_edges_lie_on_the_strokes_where_they_cross():
    strokes = ring(80 + 100j, 50), ring(125 + 103j, 41), line(10 + 90j, 190 + 120j)
    tree = cKDTree(as_xy(np.concatenate([dense(each.curve, 20_000) for each in strokes])))
    regions = regions_of(*strokes)
    assert len(regions) == 6
    assert max(tree.query(as_xy(dense(x.rings[0])))[0].max() for x in regions) < 0.005


@pytest.mark.parametrize(("gap", "count"), [(0, 2), (1, 2), (10, 2), (60, 1)])
def test_a_line_that_stops_a_little_short_still_divides(gap, count):
    found = sizes(BOX, line(100 + 20j, 100 + (180 - gap) * 1j))
    assert found == pytest.approx([160**2 / count] * count, rel=0.01)


def test_open_corners_are_closed_and_an_open_channel_is_not():
    sides = zip(CORNERS, np.roll(CORNERS, -1), strict=True)
    assert len(sizes(*(line(a + (b - a) / 40, b - (b - a) / 40) for a, b in sides))) == 1
    assert sizes(line(40 + 90j, 160 + 90j), line(40 + 100j, 160 + 100j)) == []


def test_lines_whose_ink_only_touches_divide():
    assert len(sizes(BOX, ring(100 + 100j, 78.5))) == 5


@pytest.mark.parametrize("crossed", [False, True])
def test_hatching_and_slivers_make_no_regions(crossed):
    hatching = [line(x + 20j, x + 180j) for x in range(27, 120, 7)]
    hatching += [line(20 + y * 1j, 180 + y * 1j) for y in range(27, 120, 7) if crossed]
    assert sizes(BOX, *hatching) == pytest.approx([160**2])
    assert len(sizes(BOX, line(100 + 20j, 100 + 180j), line(102.5 + 20j, 102.5 + 180j))) == 2


@pytest.mark.parametrize("way", [1, -1])
def test_a_region_reaches_under_solid_ink_and_a_hole_in_that_is_a_region(way):
    eye = Fill((circle(100 + 100j, 30)[::way], circle(100 + 100j, 10)))
    assert sizes(BOX, fills=[eye]) == pytest.approx([160**2 - 314, 314], abs=1)


def test_the_border_closes_what_runs_off_the_image():
    assert sizes(line(50 + 200j, 50 + 150j, 90 + 150j, 90 + 200j)) == pytest.approx([2000])


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(SEEDS)
def test_the_areas_of_any_strokes_tile_the_image(seed):
    """Points on a coarse grid make strokes overlap, touch, shrink to dots and run on the border."""
    rng = np.random.default_rng(seed)
    grid = rng.choice([1, 50])
    curves = grid * rng.integers(0, 200 // grid + 1, (rng.integers(0, 9), 4, 2)) @ [1, 1j]
    strokes = [Stroke(x, 3) if rng.random() < 0.5 else line(*x[:2]) for x in curves]
    areas = map_areas(strokes, (), SIZE)
    found = [area_of(rings) for rings in rings_of(areas.network, areas.area).values()]
    assert min(found) > 0
    assert sum(found) == pytest.approx(200**2, abs=1)


def test_scraps_go_unless_they_enclose_something():
    kept = [line(*CORNERS, 20 + 28j), line(20 + 28j, 20 + 20j), ring(60 + 60j, 3)]
    scraps = [line(99 + 99j, 105 + 99j), line(150 + 99j, 150 + 99j), line(99 + 20j, 99 + 26j)]
    speck = Fill((circle(140 + 140j, 4),))
    assert without_scraps(kept + scraps, [speck], SIZE, 25) == (kept, [])
    with pytest.raises(TraceError, match="every mark is shorter than 25 px"):
        without_scraps(scraps, [], SIZE, 25)


def test_a_trace_has_its_regions_under_strokes_that_stay_as_drawn():
    lines = [drawings.polygon(*CORNERS), drawings.line(100 + 20j, 100 + 168j)]
    image = drawings.render(lines, SIZE)
    drawing = trace(image, Options(regions=True))
    assert len(drawing.regions) == 2
    assert replace(drawing, regions=()).to_svg() == trace(image).to_svg()
    layers = etree.fromstring(drawing.to_svg().encode())
    assert [each.get(INKSCAPE + "label") for each in layers] == ["Regions", "1 #000000"]


def test_machines_find_the_regions_on_a_layer_of_their_own():
    drawing = Drawing(*SIZE, (BOX,), pixel_size=1, regions=regions_of(BOX))
    file = pytest.importorskip("ezdxf").read(io.StringIO(drawing.to_dxf()))
    assert [each.closed for each in file.modelspace().query('*[layer=="Regions"]')] == [True]
    plot = pytest.importorskip("vpype").read_multilayer_svg(io.StringIO(drawing.to_svg()), 0.1)
    assert [len(layer) for layer in plot.layers.values()] == [1, 1]


def test_an_end_that_has_found_its_place_closes_no_second_gap():
    stem, beside = line(100 + 20j, 100 + 172j), line(20 + 100j, 92 + 177j, 20 + 177j)
    areas = map_areas([BOX, stem, beside], (), SIZE)
    links = areas.network.nodes[(areas.area[::2] != areas.area[1::2]) & (areas.network.owner < 0)]
    assert np.count_nonzero(areas.network.spots[links] == 100 + 172j) == 1


def test_a_line_that_doubles_back_closes_a_gap_as_an_end_does():
    assert len(sizes(BOX, line(100 + 20j, 100 + 171j, 100.5 + 160j, 100.4 + 20j))) == 2
