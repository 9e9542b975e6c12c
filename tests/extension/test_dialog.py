"""What the dialog shows is what is used."""

import pytest
from lxml import etree

from polyvec_engine import Options
from polyvec_engine.inkscape.dialog import DIALOGS, NAMESPACE
from polyvec_engine.inkscape.extension import parse
from polyvec_engine.inkscape.parameters import PARAMETERS, PLACEMENT, settings_from
from polyvec_engine.options import PRESETS, SETTINGS
from tests.extension.documents import document, image, new_layer
from tests.programs import ROOT

INX = etree.parse(ROOT / "polyvec_trace.inx")
PARAMS = {each.get("name"): each for each in INX.iter(f"{{{NAMESPACE}}}param")}


def shown(param):
    if param.get("type") in ("optiongroup", "notebook"):
        return param[0].get("value") or param[0].get("name")
    return str(int(param.text, 16)) if param.get("type") == "color" else param.text or ""


def used(**changed):
    """The options of a run with the dialog's values, which Inkscape passes as flags."""
    values = {name: shown(param) for name, param in PARAMS.items()} | changed
    arguments = parse([f"--{name}={value}" for name, value in values.items()])
    return Options.from_preset(arguments.preset, **settings_from(vars(arguments)))


@pytest.mark.parametrize("name", DIALOGS)
def test_each_inx_is_the_one_that_the_settings_give_and_has_no_live_preview(name):
    assert (ROOT / name).read_text(encoding="utf-8") == DIALOGS[name]()
    assert etree.parse(ROOT / name).find("{*}effect").get("needs-live-preview") == "false"


def test_each_setting_is_shown_once_and_no_colour_is_typed():
    visible = {name: each for name, each in PARAMS.items() if not each.get("gui-hidden")}
    labels = [x.get("gui-text") for x in visible.values() if x.get("type") != "color"]
    assert len(set(labels)) == len(labels)
    assert set(SETTINGS) - set(visible) == {*PLACEMENT, "color", "drop_color", "only_color"}
    assert [name for name, x in visible.items() if x.get("type") == "string"] == ["paper_size"]
    assert set(PARAMS) <= {*PARAMETERS, "tab"}


@pytest.mark.parametrize("preset", PRESETS)
def test_a_kind_of_job_is_its_preset(preset):
    assert used(preset=preset) == Options.from_preset(preset, dpi="")


@pytest.mark.parametrize("preset", PRESETS)
def test_every_value_can_be_reached_under_every_kind(preset):
    for name, setting in SETTINGS.items():
        widget = PARAMS.get(name)
        if {name, *PRESETS[preset].settings} >= {"continuous", "varying_width"}:
            continue  # These two contradict each other.
        if setting.limits:
            limits = float(widget.get("min")), float(widget.get("max"))
            assert limits == setting.limits
            assert round(limits[0], int(widget.get("precision", 0))) == limits[0]
            wanted = offered = {*limits, setting.default}
            if name in PRESETS[preset].settings:
                wanted = offered = wanted - {setting.default}  # That one is left to the kind.
        elif setting.choices or setting.default is False:
            wanted = set(setting.choices or (True, False))
            offered = [option.get("value") for option in widget] or ["true", "false"]
        else:
            continue
        reached = [used(preset=preset, **{widget.get("name"): value}) for value in offered]
        assert {getattr(options, name) for options in reached} == wanted


def test_sketch_and_brush_are_combined_on_the_first_tab():
    assert PARAMS["varying_width"].getparent() is PARAMS["preset"].getparent()
    both = Options.from_preset("sketch", varying_width=True)
    assert used(preset="sketch", varying_width="true") == both


def test_a_picked_colour_counts_only_where_its_list_says_so():
    picked = {"pen_color": 0x0000FFFF, "picked_color": 0xFF8000FF}
    assert used(**picked) == Options()
    assert used(**picked, pens="drop_color") == Options(drop_color="blue")
    assert used(**picked, pens="only_color") == Options(only_color="blue")
    assert used(**picked, coloring="color", color="red") == Options(color="#ff8000")


def test_what_an_earlier_dialog_stored_can_be_turned_off():
    stored = {"preset": "sketch", "color": "red", "sketch_merge": 0.9, "sketch_yields": "false"}
    assert used(**stored, smoothing=5) == Options.from_preset("sketch", color="red", merge=0.9)
    assert used(**stored, smoothing=5, use_stored="false") == Options.from_preset(
        "sketch", smoothing=5
    )


def test_a_picked_colour_in_real_inkscape(inkscape, tmp_path):
    (tmp_path / "drawing.svg").write_text(document(image()))
    picked = {"coloring": "color", "picked_color": 0xFF8000FF, "color": "red"}
    svg, said = inkscape.trace(tmp_path / "drawing.svg", ["scan"], **picked)
    assert (said, {path.get("stroke") for path in new_layer(svg)}) == ("", {"#ff8000"})
