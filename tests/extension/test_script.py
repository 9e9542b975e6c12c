"""`python polyvec_trace.py --id=... drawing.svg`: what is traced, and what the document gains."""

import socket
import sys
from pathlib import Path

import numpy as np
import pytest
from lxml import etree
from PIL import Image

from tests.drawings import line, render
from tests.extension.documents import (
    INKSCAPE,
    SIZE,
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
from tests.programs import ROOT, require, run

BLANK = data_uri(encoded(Image.new("L", SIZE, 255)))
ERASE_ARC = 'x="65" width="55" height="48"'


def strokes_of(done):
    assert (done.returncode, done.stderr) == (0, "")
    return traced_lines(done.stdout)


def lines_image(*strokes, **style):
    return image(link=data_uri(encoded(render(strokes, SIZE, 4, **style))))


@pytest.mark.parametrize("inkex", ["1.2", "1.4"])
def test_one_layer_is_added_and_all_else_is_untouched(script, inkex):
    body = "<style><![CDATA[g > path { fill: red }]]></style><!-- é --><g><x xmlns='' id='x'/>"
    body += "<text>a &lt; b</text>"
    source = "<!-- before -->" + document(f'{body}{image("")}</g><g id="polyvec-trace"/>')
    bundled = "/usr/share/inkscape/extensions" if inkex == "1.2" else ""
    require(Path(bundled).exists(), "Inkscape")
    done = script(source, PYTHONPATH=bundled)
    assert worst_distance(strokes_of(done), STROKES) < 1.5
    layer = new_layer(done.stdout)
    assert layer.get("id") == "polyvec-trace-2"
    assert all(path.get("style").startswith("fill:none;") for path in layer)
    root = layer.getparent()
    root.remove(layer)
    assert etree.tostring(root.getroottree()) == etree.tostring(parse(source).getroottree())


@pytest.mark.parametrize(
    ("body", "arguments", "advice"),
    [
        ("", [], "File > Import"),
        (image() + image(""), [], "2 images here: select"),
        (image() + '<rect id="r"/>', ["--id=r"], "select the image"),
        (image(), ["--id=typo"], 'Nothing has the id "typo"'),
        (image() + '<text id="t">x</text>', ["--id=scan", "--id=t"], "Object to Path"),
        (image(link="gone.png"), [], '"gone.png" is missing; mend the link'),
        (image(link=""), [], "links to no file"),
        (image(link="drawing.svg"), [], "an SVG image"),
        (image(link=data_uri(document("").encode())), [], "an SVG image"),
        (image(link="data:image/svg+xml;utf8,%3Csvg/%3E"), [], "an SVG image"),
        (image(link="data:image/png;base64,A"), [], "damaged"),
        (image(link=data_uri(b"some words")), [], 'Image "scan": '),
        (image(link=BLANK), [], "no lines found"),
        (image('width="0" height="9"'), [], "no width or no height"),
        ('<clipPath id="c"/>' + image('clip-path="url(#c)"'), [], "clip hides all of it"),
        ('<g id="g"><use xlink:href="#g"/></g>', ["--id=g"], "no image"),
        (image(), ["--threshold=7"], "Threshold must be a number from 0 to 1, not 7."),
        (image(), ["--color=inky"], "must be a name or #rrggbb"),
        (image(), ["--polylines=maybe"], "true or false"),
    ],
    ids=lambda value: value if isinstance(value, str) and "<" not in value else "",
)
def test_a_refusal_is_one_sentence_and_changes_nothing(script, body, arguments, advice):
    done = script(document(body), *arguments)
    assert (done.returncode, done.stdout) == (1, "")
    assert advice in done.stderr
    assert done.stderr.count("\n") == 1


def test_a_web_link_is_never_fetched(script):
    with socket.create_server(("127.0.0.1", 0)) as server:
        done = script(document(image(link=f"http://127.0.0.1:{server.getsockname()[1]}/a.png")))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert "download the image" in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize("content", [b"", b"\x89PNG", b"<html/>", None])
def test_an_input_that_is_no_document(script, tmp_path, content):
    if content is not None:
        (tmp_path / "input").write_bytes(content)
    done = run([sys.executable, ROOT / "polyvec_trace.py", tmp_path / "input"])
    assert ("Cannot read" if content is None else "no SVG document") in done.stderr
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)


def test_a_failed_image_is_named_and_the_others_are_traced_and_hidden(script):
    broken = image('id="b" inkscape:label="Page &lt;2&gt;"', "gone.png")
    body = image('id="a" style="opacity:.5;display:inline"') + broken + image('id="c" x="200"')
    done = script(document(body), "--id=a", "--id=b", "--id=c", "--hide_image=true")
    assert done.returncode == 1
    assert done.stderr.startswith('Image "Page <2>": its linked file')
    assert worst_distance(traced_lines(done.stdout), STROKES + [z + 200 for z in STROKES]) < 1.5
    styles = [each.get("style") for each in parse(done.stdout)[:3]]
    assert styles == ["opacity:.5;display:none", None, "display:none"]


def test_an_image_hidden_by_one_run_is_found_by_the_next(script):
    first = script(document(image()), "--hide-image=true")
    assert len(strokes_of(script(first.stdout))) == len(STROKES)


def test_messages_go_to_the_named_file(script, tmp_path):
    done = script(document(""), POLYVEC_TRACE_LOG=tmp_path / "new" / "log.txt")
    assert (done.returncode, done.stderr) == (1, "")
    assert "no image" in (tmp_path / "new" / "log.txt").read_text()


def test_a_log_that_cannot_be_written_still_keeps_stderr_silent(script, tmp_path):
    assert script(document(""), POLYVEC_TRACE_LOG=tmp_path, TMPDIR=tmp_path).stderr == ""
    assert "no image" in next(tmp_path.glob("polyvec-trace-*.log")).read_text()


def test_output_goes_to_a_file(script, tmp_path):
    done = script(document(image()), f"--output={tmp_path / 'out.svg'}")
    assert done.stdout == ""
    assert len(traced_lines((tmp_path / "out.svg").read_bytes())) == len(STROKES)


def test_pens_and_stages_are_sublayers(script, tmp_path):
    red, blue = (
        render([each], SIZE, 4, ink=ink)
        for each, ink in zip(STROKES, [(200, 0, 0), (0, 0, 200)], strict=False)
    )
    scan = image(link=data_uri(encoded(Image.fromarray(np.minimum(red, blue)))))
    *pens, stages = new_layer(script(document(scan), "--stages=true").stdout)
    assert [(pen.get(INKSCAPE + "groupmode"), len(pen)) for pen in pens] == [("layer", 1)] * 2
    assert pens[0][0].get("stroke") != pens[1][0].get("stroke")
    assert "band" in [stage.get(INKSCAPE + "label").lower() for stage in stages]

    vpype = pytest.importorskip("vpype")
    (tmp_path / "out.svg").write_text(script(document(scan)).stdout, encoding="utf-8")
    plot = vpype.read_svg_by_attributes(str(tmp_path / "out.svg"), ["stroke"], 0.1)
    assert [len(layer) for layer in plot.layers.values()] == [1, 1]


@pytest.mark.parametrize("group", [False, True])
def test_a_clip_in_shares_of_the_bounding_box(script, group):
    """Inkscape 1.2 exports nothing through such a clip, so the truth here is the standard's."""
    shape = '<path d="M0,0H.5V.4H.2V1H0z"/>'
    clip = f'<clipPath id="c" clipPathUnits="objectBoundingBox">{shape}</clipPath>'
    clipped = 'x="50" clip-path="url(#c)"'
    body = f"""<g {clipped}>{image('x="50"')}</g>""" if group else image(clipped)
    assert worst_distance(strokes_of(script(document(clip + body))), [STROKES[0] + 50]) < 1.5


def test_a_white_stroke_cuts_a_line_and_a_dark_one_bridges_a_gap(script):
    scan = lines_image(
        line(10 + 20j, 110 + 20j), line(10 + 60j, 45 + 60j), line(75 + 60j, 110 + 60j)
    )
    cut = '<path id="cut" d="M30,5V15" transform="scale(2)" style="stroke:#fff;stroke-width:6"/>'
    bridge = (
        '<g id="add" stroke="black" stroke-width="4"><line x1="42" x2="78" y1="60" y2="60"/></g>'
    )
    lines = strokes_of(script(document(scan + cut + bridge), "--id=add", "--id=scan", "--id=cut"))
    truth = [line(10 + 20j, 52 + 20j), line(68 + 20j, 110 + 20j), line(10 + 60j, 110 + 60j)]
    assert len(lines) == 3
    assert worst_distance(lines, truth) < 2.5


@pytest.mark.parametrize(
    ("shapes", "erases"),
    [
        (f'<style>.w {{ fill: rgb(250,250,250) }}</style><rect class="w" {ERASE_ARC}/>', True),
        ('<circle cx="73%" cy="25" r="25" color="white" fill="currentColor"/>', True),
        (f'<defs><rect id="r" {ERASE_ARC}/></defs><use xlink:href="#r" fill="#FFF"/>', True),
        ('<polygon points="65,0 120,0 120,48 65,48" fill="white" opacity=".5"/>', True),
        (f'<rect {ERASE_ARC} fill="white" fill-opacity="0"/>', False),
        (f'<rect {ERASE_ARC} fill="white" display="none"/>', False),
        ('<rect x="500" width="50" height="50"/><path d=""/>', False),
    ],
    ids=["style sheet", "current colour", "clone", "translucent", "clear", "hidden", "elsewhere"],
)
def test_shapes_over_the_image_in_its_group_are_touch_ups(script, shapes, erases):
    background = '<rect width="120" height="80" fill="white"/>'
    done = script(document(f'<g id="g">{background}{image()}{shapes}</g>'), "--id=g", "--id=scan")
    assert worst_distance(strokes_of(done), STROKES[:2] if erases else STROKES) < 1.5


def test_width_follows_an_uneven_stretch(script):
    scan = lines_image(line(10 + 10j, 110 + 10j), line(60 + 25j, 60 + 72j))
    layer = new_layer(script(document(f'<g transform="scale(3 1)">{scan}</g>')).stdout)
    widths = sorted(map(float, layer.xpath(".//@stroke-width")))
    assert widths == pytest.approx([4, 12], rel=0.15)


def test_one_pen_in_two_images_is_one_pen(script):
    scans = [lines_image(STROKES[0], ink=(0, 0, blue)) for blue in (180, 190)]
    layer = new_layer(script(document(f'<g id="g">{"".join(scans)}</g>'), "--id=g").stdout)
    assert [path.tag for path in layer] == [SVG + "path"] * 2
    assert layer[0].get("stroke") == layer[1].get("stroke")


@pytest.mark.parametrize(("ink", "paper"), [(255, 0), (40, 150)])
def test_what_a_clip_hides_leaves_no_edge_on_dark_paper(script, ink, paper):
    clip = '<clipPath id="c"><path d="M0,0H60V32H24V80H0z"/></clipPath>'
    scan = lines_image(*STROKES, ink=ink, paper=paper).replace(" ", ' clip-path="url(#c)" ', 1)
    assert worst_distance(strokes_of(script(document(clip + scan))), STROKES[:1]) < 1.5


def test_later_runs_are_numbered_and_nothing_earlier_is_touched(script):
    first = script(document(image())).stdout
    second = script(first).stdout
    third = parse(script(second.replace('"PolyVector Trace"', '"Mine"')).stdout)
    assert new_layer(first).get(INKSCAPE + "label") == "PolyVector Trace"
    labels = [layer.get(INKSCAPE + "label") for layer in third[1:]]
    assert labels == ["Mine", "PolyVector Trace 2", "PolyVector Trace 3"]
    assert etree.tostring(third[2]) == etree.tostring(new_layer(second))


@pytest.mark.parametrize(
    ("slip", "fault"),
    [
        ("<g>", "mismatch"),
        ("<text>a & b</text>", "EntityRef"),
        ("<text>&nbsp;</text>", "nbsp"),
        ('<g app:note="1"/>', "prefix app"),
    ],
)
def test_a_document_that_is_not_well_formed_has_its_fault_named(script, slip, fault):
    done = script(document(f"{image()}\n\n{slip}"))
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "not well-formed XML (line 3, " in done.stderr and fault in done.stderr


def test_a_script_run_keeps_links_as_they_are(script, tmp_path):
    picture().save(tmp_path / "scan.png")
    assert 'xlink:href="scan.png"' in script(document(image(link="scan.png"))).stdout
