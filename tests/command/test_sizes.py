"""Real size, DXF and vpype, from the flags to the file."""

import gzip
import sys
from importlib.util import find_spec
from pathlib import Path

import ezdxf
import ezdxf.bbox
import pytest
from lxml import etree
from PIL import Image

from polyvec_engine import TraceError
from polyvec_engine.lengths import millimetres, paper_millimetres
from tests.drawings import line, polygon, render
from tests.programs import COMMAND, require, run


@pytest.fixture(autouse=True)
def scans(command):
    """A square of one inch, nearer the top than the bottom."""
    square = render([polygon(25 + 20j, 125 + 20j, 125 + 120j, 25 + 120j)], (150, 200), 3)
    square.save("square.png", dpi=(100, 100))
    square.save("unknown.png")


def page(name):
    return [etree.parse(name).getroot().get(each) for each in ("width", "height", "viewBox")]


@pytest.mark.parametrize(
    ("flags", "size"),
    [
        ("", ["150", "200"]),
        ("--dpi file", ["38.1mm", "50.8mm"]),
        ("--dpi 50", ["76.2mm", "101.6mm"]),
        ("--width 12cm", ["120mm", "160mm"]),
        ("--preset technical", ["38.1mm", "50.8mm"]),
        ("--preset technical --width 3in", ["76.2mm", "101.6mm"]),
    ],
)
def test_the_page_gets_its_size_and_the_view_box_stays(command, flags, size):
    assert command("square.png", "-o", "out.svg", *flags.split()) == (0, [])
    assert page("out.svg") == [*size, "0 0 150 200"]


@pytest.mark.parametrize(
    ("flags", "status"),
    [("-o out.dxf", 0), ("-o out.svg --preset technical", 0), ("-o out.svg --dpi file", 1)],
)
def test_a_file_without_a_resolution_is_told(command, flags, status):
    result, (sentence,) = command("unknown.png", *flags.split())
    assert "states no resolution" in sentence and "--dpi N" in sentence
    assert (result, Path(flags.split()[1]).exists()) == (status, not status)


@pytest.mark.parametrize("flags", ["-o square.dxf", "--out-dir . --format DXF"])
def test_dxf_is_in_millimetres_from_the_lower_left(command, flags):
    assert command("square.png", *flags.split()) == (0, [])
    file = ezdxf.readfile("square.dxf")
    assert not file.audit().has_errors
    assert file.units == ezdxf.units.MM
    (outline,) = file.modelspace()
    box = ezdxf.bbox.extents([outline])
    assert outline.closed
    assert [*box.extmin.vec2, *box.size.vec2] == pytest.approx([6.35, 20.32, 25.4, 25.4], abs=0.15)


def test_dxf_on_stdout_is_the_same_file_in_any_process(command):
    command("square.png", "-o", "out.dxf")
    done = run([*COMMAND, "square.png", "-o", "-", "--format", "dxf"])
    assert done.stdout == Path("out.dxf").read_text()
    assert done.stderr == (
        "polyvec-trace: square.png: the drawing is 25.4 mm by 25.4 mm, with 101.6 mm of line, "
        "0.0 mm of travel and 0 pen lifts\n"
    )


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("-o out.svg --format dxf", "ending in .dxf"),
        ("-o out.svg --dpi 0", "dpi must be file, auto or a number"),
        ("-o out.svg --width 120", "a number and a unit"),
        ("-o out.svg --width 1m --dpi 300", "give only one"),
        ("-o out.svg --straighten --paper-size A9", "paper size must be"),
    ],
)
def test_what_cannot_be_written_is_refused_with_advice(command, flags, advice):
    status, (sentence,) = command("square.png", *flags.split())
    assert status and advice in sentence
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("out.pdf", "inkscape out.svg -o out.pdf"),
        ("out.PNG", "inkscape out.svg -o out.png"),
        ("out.hpgl", "vpype polyvec"),
        ("out.gcode", "vpype-gcode"),
        ("out.dwg", "write DXF"),
        ("out.geojson", ""),
    ],
)
def test_a_name_of_another_format_gets_svg_and_a_note(command, name, advice):
    for _ in ("new", "over the earlier result"):
        status, (sentence,) = command("square.png", "-o", name)
        assert (status, page(name)[0]) == (0, "150")
        assert f"{name} is SVG" in sentence and advice in sentence


def test_a_true_file_of_another_format_is_kept(command):
    Path("plan.pdf").write_text("%PDF")
    status, (sentence,) = command("square.png", "-o", "plan.pdf")
    assert (status, Path("plan.pdf").read_text()) == (1, "%PDF")
    assert "would overwrite" in sentence


def test_svgz_is_compressed_and_a_bare_name_is_svg(command):
    assert command("a.png", "-o", "out.svgz") == command("a.png", "-o", "out") == (0, [])
    assert gzip.decompress(Path("out.svgz").read_bytes()) == Path("out").read_bytes()


@pytest.mark.parametrize(("dpi", "size"), [(72, "52.9 by 70.6 mm"), (96, "39.7 by 52.9 mm")])
def test_a_resolution_that_programs_make_up_is_used_and_doubted(command, dpi, size):
    Image.open("unknown.png").save("usual.png", dpi=(dpi, dpi))
    for flags in ("-o out.dxf", "-o out.svg --dpi auto"):
        status, (sentence,) = command("usual.png", *flags.split())
        assert status == 0 and size in sentence and "--dpi N" in sentence
    assert float(page("out.svg")[0][:-2]) == pytest.approx(150 * 25.4 / dpi)
    for flags in ("", "--dpi file", f"--dpi {dpi}", "--preset technical --width 1in"):
        assert command("usual.png", "-o", "out.svg", *flags.split()) == (0, [])


def test_a_stroke_too_thin_to_write_is_widened_with_a_note(command):
    status, (sentence,) = command("square.png", "-o", "out.svg", "--stroke-width", "0.0001")
    assert status == 0 and "0.0001 px would not show" in sentence
    assert etree.parse("out.svg").find(".//{*}path").get("stroke-width") == "0.01"


def test_lengths_and_papers():
    lengths = ["120mm", " 1,5 CM", '2"', ".5in", "72pt", "96px", "1m"]
    assert list(map(millimetres, lengths)) == pytest.approx([120, 15, 50.8, 12.7, 25.4, 25.4, 1000])
    assert paper_millimetres("a4") == paper_millimetres("29.7 x 21cm") == (210, 297)
    assert paper_millimetres("8.5in×11in") == pytest.approx(paper_millimetres("Letter"))
    assert paper_millimetres("96pxx1cm") == pytest.approx((10, 25.4))
    for wrong in ("", "mm", "0mm", "-3mm", "3 miles", "1,000mm", "9" * 400 + "m"):
        with pytest.raises(TraceError):
            millimetres(wrong)


def test_vpype_traces_with_a_layer_for_each_pen_at_real_size():
    require(find_spec("vpype_cli"), "vpype")
    import vpype

    scan = render([line(20 + 20j, 120 + 20j)], (150, 80), 4, ink=(200, 0, 0))
    scan.paste(render([line(20 + 20j, 70 + 20j)], (150, 40), 4, ink=(0, 0, 200)), (0, 40))
    scan.save("pens.png")
    words = "polyvec --dpi 192 --smoothing 2 pens.png linemerge write out.svg"
    done = run([sys.executable, "-c", "import vpype_cli; vpype_cli.cli()", *words.split()])
    assert (done.returncode, done.stderr) == (0, "")
    plot = vpype.read_multilayer_svg("out.svg", 0.1)
    reds = {each.property("vp_color").red > 100: each.length() for each in plot.layers.values()}
    assert reds == {True: pytest.approx(50, abs=1), False: pytest.approx(25, abs=1)}
    assert plot.page_size == pytest.approx((75, 40), abs=0.01)
