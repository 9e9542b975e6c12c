"""The extension, run by real Inkscape through --actions."""

import math

import numpy as np
import pytest
import svgelements

from polyvec_engine import Drawing, Stroke
from polyvec_engine.geometry.shapes import Arc
from tests.drawings import heading, resample
from tests.extension.documents import (
    PNG,
    STROKES,
    SVG,
    data_uri,
    document,
    encoded,
    image,
    new_layer,
    parse,
    picture,
    traced_lines,
    worst_distance,
)
from tests.output.brushes import circle, straight
from tests.programs import run


@pytest.fixture
def drawing(tmp_path):
    def save(*how):
        (tmp_path / "drawing.svg").write_text(document(*how), encoding="utf-8")
        return tmp_path / "drawing.svg"

    return save


def test_stretched_image_in_a_rotated_layer_of_a_millimetre_page(inkscape, drawing):
    scan = image('id="scan" x="10" y="5" width="36" height="16" preserveAspectRatio="none"')
    layer = f'<g inkscape:groupmode="layer" transform="translate(40 20) rotate(25)">{scan}</g>'
    page = 'width="210mm" height="297mm" viewBox="0 0 210 297"'
    svg, said = inkscape.trace(drawing(layer, page), ["scan"])
    dense = [resample(stroke, 0.1) for stroke in STROKES]
    truth = [40 + 20j + heading(25) * (10 + 5j + 0.3 * z.real + 0.2j * z.imag) for z in dense]
    assert said == ""
    assert len(traced_lines(svg)) == len(STROKES)
    assert worst_distance(traced_lines(svg), truth) < 0.2


def test_settings_come_from_the_preferences(inkscape, drawing):
    svg, _ = inkscape.trace(drawing(image()), stroke_width=1.5, color="red", polylines="true")
    paths = new_layer(svg).findall(SVG + "path")
    assert {(path.get("stroke"), path.get("stroke-width")) for path in paths} == {
        ("#ff0000", "1.5")
    }
    assert not any("C" in path.get("d") for path in paths)


def test_a_failure_goes_to_the_log_and_the_run_ends(inkscape, drawing):
    svg, said = inkscape.trace(drawing(image(link="gone.png")), ["scan"])
    assert said.startswith('Image "scan": its linked file "gone.png" is missing; mend the link')
    assert parse(svg).find(f".//{SVG}path") is None


def test_an_attribute_over_ten_megabytes(inkscape, drawing):
    padded = data_uri(encoded(picture()) + bytes(8_000_000))
    assert len(padded) > 10_000_000
    svg, said = inkscape.trace(drawing(image(link=padded)))
    assert said == ""
    assert worst_distance(traced_lines(svg), STROKES) < 1.5


def test_plain_href_and_touch_up_with_several_ids(inkscape, drawing):
    eraser = '<rect id="eraser" x="65" width="55" height="48" fill="white"/>'
    svg, _ = inkscape.trace(drawing(f'<image id="scan" href="{PNG}"/>{eraser}'), ["scan", "eraser"])
    assert worst_distance(traced_lines(svg), STROKES[:2]) < 1.5
    assert b'id="eraser"' in svg


def test_a_relative_link_survives_and_undo_is_one_step(inkscape, drawing, tmp_path):
    picture().save(tmp_path / "scan.png")
    linked = drawing(image(link="scan.png"))
    traced, _ = inkscape.trace(linked, hide_image="true")
    assert b'href="scan.png"' in traced and b"display:none" in traced and b"<path" in traced
    if inkscape.version < (1, 3):  # later ones have no undo that --actions can reach
        undone, _ = inkscape.trace(linked, then=["undo"], hide_image="true")
        assert b"display:none" not in undone and b"<path" not in undone


LINKS = {
    "scan": ("image", "scan.png"),
    "below": ("image", "sub%20folder/%C3%A9%2520%23.png"),
    "above": ("image", "../above.png"),
    "part": ("use", "parts.svg#part"),
    "note": ("a", "notes.html"),
}


@pytest.mark.parametrize("attribute", ["xlink:href", "href"])
def test_no_link_changes_its_meaning_with_the_folders_of_windows(inkscape, tmp_path, attribute):
    home, scratch = tmp_path / "u é/Documents", tmp_path / "u é/AppData/Local/Temp"
    for folder in (home / "sub folder", scratch):
        folder.mkdir(parents=True)
    for name in ("scan.png", "sub folder/é%20#.png", "../above.png"):
        picture().save(home / name)
    (home / "parts.svg").write_text(document('<rect id="part" width="5" height="5"/>'))
    body = "".join(f'<{tag} id="{id}" {attribute}="{to}"/>' for id, (tag, to) in LINKS.items())
    (home / "drawing.svg").write_text(document(body))
    svg, said = inkscape.trace(home / "drawing.svg", ["scan"], variables={"TMPDIR": scratch})
    assert said == ""
    assert len(traced_lines(svg)) == len(STROKES)
    links = {id: parse(svg).xpath(f'//*[@id="{id}"]/@*[local-name()="href"]') for id in LINKS}
    assert links == {id: [to] for id, (_, to) in LINKS.items()}


def test_inkscape_opens_our_dxf_at_its_real_size(inkscape, tmp_path):
    frame = Stroke(straight(100 + 100j, 400 + 100j, 400 + 250j, 100 + 250j, 100 + 100j), 1, True)
    ring = Stroke(circle(500 + 500j, 150), 1, True, arcs=(Arc(0, 4, 500 + 500j, 150, math.tau),))
    plan = Drawing(900, 900, (frame, ring), pixel_size=25.4 / 300)
    (tmp_path / "plan.dxf").write_text(plan.to_dxf())
    # Inkscape asks for the import's settings even in a batch, so its importer is run as it would.
    data = run([*inkscape.command, "--system-data-directory"], **inkscape.variables).stdout.strip()
    importer = ["/usr/bin/python3", f"{data}/extensions/dxf_input.py", "--scalemethod=file"]
    done = run([*importer, f"--output={tmp_path / 'plan.svg'}", tmp_path / "plan.dxf"])
    assert done.returncode == 0, done.stderr
    shapes = svgelements.SVG.parse(str(tmp_path / "plan.svg")).elements()
    boxes = np.array([each.bbox() for each in shapes if isinstance(each, svgelements.Shape)])
    inches = (boxes - np.tile(boxes[0, :2], 2)) / 96
    assert inches == pytest.approx(
        np.array([[0, 0, 300, 150], [250, 250, 550, 550]]) / 300, abs=0.002
    )
