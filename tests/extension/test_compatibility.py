"""What was written against 4af28ed or ad6e81a keeps working, and what they stored opens whole."""

import dataclasses
import inspect
import sys
from pathlib import Path

import numpy as np
import pytest
from lxml import etree

import polyvec_engine
from polyvec_engine import Drawing, Fill, Options, Stroke, TraceError, trace
from polyvec_engine.command.arguments import options_from, parse
from polyvec_engine.inkscape import extension
from polyvec_engine.inkscape.parameters import settings_from
from tests.extension.documents import (
    INKSCAPE,
    STROKES,
    SVG,
    document,
    encoded,
    image,
    new_layer,
    picture,
)
from tests.programs import COMMAND, ROOT, run

# Each setting of those releases: its default, and another value that it took.
RELEASED = {
    "threshold": (0.0, 1.0),
    "remove_ruling": (False, True),
    "solids": ("fill", "centerline"),
    "merge": (0.0, 1.0),
    "close_gaps": (0.0, 500.0),
    "field_smoothness": (50.0, 0.1),
    "field_regularity": (0.1, 10.0),
    "hole_size": (4, 1000),
    "centering": (0.07, 10.0),
    "smoothing": (1.0, 0.0),
    "tolerance": (0.0, 100.0),
    "polylines": (False, True),
    "stroke_width": (0.0, 1000.0),
    "color": ("", "#ff0000"),
    "stages": (False, True),
    # These came with ad6e81a.
    "varying_width": (False, True),
    "paint": (False, True),
    "exact_shapes": (False, True),
    "straighten": (False, True),
    "paper_size": ("", "a4"),
    "mark_doubts": (False, True),
}
DEFAULTS, OTHERS = ({name: pair[at] for name, pair in RELEASED.items()} for at in (0, 1))
DIALOG = {**DEFAULTS, "varying_width": "kind", "exact_shapes": "kind", "sketch_yields": True}
DIALOG |= {"sketch_merge": 0.4, "sketch_close_gaps": 4.0, "sketch_smoothing": 2.0}
SIZES = [{"dpi": 300.0}, {"dpi": "file"}, {"dpi": "auto"}, {"width": "120mm"}]  # not in the dialog
PRESETS = {
    "line-art": {},
    "sketch": {"merge": 0.4, "close_gaps": 4.0, "smoothing": 2.0},
    "brush": {"varying_width": True},
    "technical": {"exact_shapes": True, "dpi": "auto"},
    "plotter": {"solids": "outline"},
}
# A brush stroke as ad6e81a stored it.
EFFECT = (
    '<defs><inkscape:path-effect id="polyvec-width" effect="powerstroke" lpeversion="1" '
    'is_visible="true" interpolator_type="Linear" start_linecap_type="round" '
    'end_linecap_type="round" linejoin_type="round" offset_points="0,1 | 1,3"/></defs>'
)
BRUSHED = (
    '<g id="polyvec-trace-2" inkscape:groupmode="layer" inkscape:label="PolyVector Trace 2">'
    '<path d="M 9,8 L 50,6 L 50,12 L 9,10 Z" fill="#000000" inkscape:original-d="M 9,9 L 50,9" '
    'inkscape:path-effect="#polyvec-width"/></g>'
)
LAYER = (
    '<g id="polyvec-trace" inkscape:groupmode="layer" inkscape:label="PolyVector Trace">'
    '<path d="M 1,1 L 9,9" fill="none" stroke="#000000" stroke-width="2"/></g>'
)


def stored(values):
    """As Inkscape keeps them in its preferences, and passes them on."""
    return {name: str(value).lower() for name, value in values.items()}


def test_the_public_names_and_their_arguments():
    assert {"Drawing", "Fill", "Options", "Stroke", "TraceError", "trace"} <= {
        *polyvec_engine.__all__
    }
    assert list(inspect.signature(trace).parameters)[:4] == ["image", "options", "edits", "jobs"]
    assert issubclass(TraceError, ValueError)
    for kind, names in [
        (Stroke, "curve width closed color widths arcs dashes dash_offset cap join"),
        (Fill, "rings color"),
        (
            Drawing,
            "width height strokes fills stages paints explained "
            "doubts doubts_marked pixel_size notes",
        ),
    ]:
        fields, count = dataclasses.fields(kind), len(names.split())
        assert [each.name for each in fields[:count]] == names.split()
        assert all(each.default is not dataclasses.MISSING for each in fields[count:])


def test_options_keep_their_names_and_defaults_and_take_only_keywords():
    assert Options(**DEFAULTS) == Options() == Options.from_preset("line-art")
    assert {name: getattr(Options(**OTHERS), name) for name in OTHERS} == OTHERS
    for preset, settings in PRESETS.items():
        assert Options.from_preset(preset, order="travel") == Options(**settings)
    with pytest.raises(TypeError):
        Options(0.5)


def test_every_kind_of_image_is_still_taken(tmp_path):
    picture().save(tmp_path / "a.png")
    paths = [tmp_path / "a.png", str(tmp_path / "a.png")]
    sources = [*paths, encoded(picture()), picture(), np.asarray(picture())]
    assert len({trace(source, options=None, edits=None).to_svg() for source in sources}) == 1


def test_the_flags():
    flags = [
        "--" + name.replace("_", "-") + ("" if value is True else f"={value}")
        for name, value in OTHERS.items()
    ]
    for target in ("-o", "--output", "--out-dir"):
        arguments = parse(
            ["a", target, "b", "--jobs", "2", "--edits", "c", "--preset=sketch", *flags]
        )
        assert options_from(arguments) == Options(**OTHERS)


def test_the_flags_for_sizes_formats_and_pages(command):
    for size in SIZES:
        flags = [f"--{name}={value}" for name, value in size.items()]
        assert options_from(parse(["a", "-o", "b", *flags])) == Options(**size)
    picture().save("a.tif", dpi=(254, 254), save_all=True, append_images=[picture()])
    assert command("a.tif", "--pages=1-2", "--format=dxf", "--out-dir=.", "--jobs=1") == (0, [])
    drawing = trace("a.tif", Options(dpi="file"), jobs=2)
    assert drawing.pixel_size == pytest.approx(0.1)
    assert all("\n1-000000\n" in text for text in (drawing.to_dxf(), Path("a-2.dxf").read_text()))


def test_the_page_and_layers_of_the_svg(command):
    picture().save("a.png", dpi=(300, 300))
    assert command("a.png", "--out-dir", "out") == (0, [])
    root = etree.parse("out/a.svg").getroot()
    assert dict(root.attrib) == {"width": "120", "height": "80", "viewBox": "0 0 120 80"}
    (layer,) = root
    assert dict(layer.attrib) == {INKSCAPE + "groupmode": "layer", INKSCAPE + "label": "1 #000000"}
    assert [(path.tag, path.get("fill")) for path in layer] == [(SVG + "path", "none")] * 3


def test_the_extensions_id_and_parameters():
    inx = etree.parse(ROOT / "polyvec_trace.inx")
    assert inx.findtext("{*}id") == "org.polyvec.trace"
    params = {each.get("name"): each for each in inx.iter("{*}param")}
    assert {*DIALOG, "tab", "preset", "hide_image"} <= set(params)
    lists = {"tab": "trace strokes advanced", "solids": "fill filled outline centerline"}
    lists |= dict.fromkeys(["varying_width", "exact_shapes"], "kind true false")
    for name, values in {**lists, "preset": " ".join(PRESETS)}.items():
        offered = [each.get("value") or each.get("name") for each in params[name]]
        assert offered[0] == values.split()[0] and set(values.split()) <= set(offered)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("changed", [{}, {"merge": 0.2}, OTHERS], ids=["none", "one", "all"])
def test_a_stored_value_wins_over_the_preset_once_it_differs_from_its_default(preset, changed):
    values = stored({**DIALOG, **changed, "preset": preset, "tab": "strokes"})
    arguments = extension.parse([f"--{name}={value}" for name, value in values.items()])
    used = Options.from_preset(arguments.preset, **settings_from(vars(arguments)))
    assert used == Options.from_preset(preset, **changed, dpi="")  # the document gives the size


@pytest.mark.parametrize(("yields", "merge"), [(True, 0.2), (False, 0.9)])
def test_the_stored_numbers_of_a_sketch_count_for_it_alone(yields, merge):
    values = {**DIALOG, "merge": 0.2, "sketch_merge": 0.9, "sketch_smoothing": 5.0}
    flags = [f"--{name}={x}" for name, x in stored({**values, "sketch_yields": yields}).items()]
    for preset, wanted in {"sketch": (merge, 5), "line-art": (0.2, 1)}.items():
        settings = settings_from(vars(extension.parse([*flags, f"--preset={preset}"])))
        used = Options.from_preset(preset, **settings)
        assert (used.merge, used.smoothing) == wanted


def test_installing_over_the_earlier_folder_leaves_none_of_its_code(tmp_path):
    folder = tmp_path / "extensions" / "polyvec_trace"
    (folder / "polyvec_engine" / "raster").mkdir(parents=True)
    for name in (
        "polyvec_engine/raster/decode.py",
        "polyvec_trace.inx",
        "engine-python.txt",
        "mine",
    ):
        (folder / name).write_text("earlier")
    assert run([*COMMAND, "--install-extension"], INKSCAPE_PROFILE_DIR=tmp_path).returncode == 0
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert [path.name for path in files if path.read_bytes() == b"earlier"] == ["mine"]
    assert Path((folder / "engine-python.txt").read_text().strip()) == Path(sys.executable)
    dialogs = sorted(path for path in files if path.suffix == ".inx")
    assert dialogs == [folder / f"polyvec_{name}.inx" for name in ("restyle", "trace", "window")]


def test_a_stored_brush_stroke_keeps_its_effect_in_real_inkscape(inkscape, tmp_path):
    (tmp_path / "drawing.svg").write_text(document(EFFECT + image() + BRUSHED))
    values = stored({**DIALOG, "preset": "brush", "paper_size": "A4", "mark_doubts": True})
    svg, said = inkscape.trace(tmp_path / "drawing.svg", ["scan"], **values)
    layer = new_layer(svg)
    (path,) = layer.getprevious()
    (effect,) = layer.xpath("//*[@id='polyvec-width']")
    assert (said, layer.get(INKSCAPE + "label")) == ("", "PolyVector Trace 3")
    assert path.get(INKSCAPE + "path-effect") == "#polyvec-width"
    assert path.get(INKSCAPE + "original-d") == "M 9,9 L 50,9"
    assert effect.get("offset_points") == "0,1 | 1,3"


def test_stored_preferences_and_an_earlier_layer_in_real_inkscape(inkscape, tmp_path):
    (tmp_path / "drawing.svg").write_text(document(image() + LAYER))
    values = {
        **DEFAULTS,
        "preset": "plotter",
        "tab": "advanced",
        "color": "red",
        "hide_image": True,
    }
    svg, said = inkscape.trace(tmp_path / "drawing.svg", ["scan"], **stored(values))
    layer = new_layer(svg)
    assert said == "" and b"display:none" in svg
    assert [path.get("stroke") for path in layer] == ["#ff0000"] * len(STROKES)
    earlier = layer.getprevious()
    assert [earlier.get("id"), earlier.get(INKSCAPE + "label"), earlier[0].get("d")] == [
        "polyvec-trace",
        "PolyVector Trace",
        "M 1,1 L 9,9",
    ]
