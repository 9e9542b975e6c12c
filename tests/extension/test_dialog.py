"""What the dialog shows is what is used."""

import pytest
from lxml import etree

from polyvec_engine import Options
from polyvec_engine.inkscape.dialog import NAMESPACE, inx
from polyvec_engine.inkscape.extension import parse
from polyvec_engine.inkscape.parameters import PARAMETERS, PLACEMENT, settings_from
from polyvec_engine.options import PRESETS, SETTINGS
from tests.programs import ROOT

INX = etree.parse(ROOT / "polyvec_trace.inx")
PARAMS = {each.get("name"): each for each in INX.iter(f"{{{NAMESPACE}}}param")}


def shown(param):
    if param.get("type") in ("optiongroup", "notebook"):
        return param[0].get("value") or param[0].get("name")
    return param.text or ""


def used(**changed):
    """The options of a run with the dialog's values, which Inkscape passes as flags."""
    values = {name: shown(param) for name, param in PARAMS.items()} | changed
    arguments = parse([f"--{name}={value}" for name, value in values.items()])
    return Options.from_preset(arguments.preset, **settings_from(vars(arguments)))


def test_the_inx_is_the_one_that_the_settings_give():
    assert (ROOT / "polyvec_trace.inx").read_text(encoding="utf-8") == inx()
    assert set(PARAMS) == {*PARAMETERS, "tab"} >= set(SETTINGS) - set(PLACEMENT)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_kind_of_job_is_its_preset_and_shows_its_numbers(preset):
    options = used(preset=preset)
    assert options == Options.from_preset(preset, dpi="")
    own = {name: x for name, x in PARAMS.items() if name.startswith(f"{preset}_") and x.get("min")}
    numbers = {name: float(each.text) for name, each in own.items()}
    changed = [
        n for n, each in SETTINGS.items() if each.limits and getattr(options, n) != each.default
    ]
    assert numbers == {f"{preset}_{name}": getattr(options, name) for name in changed}


@pytest.mark.parametrize("preset", PRESETS)
def test_every_value_can_be_reached_under_every_kind(preset):
    for name, setting in SETTINGS.items():
        widget = PARAMS.get(f"{preset}_{name}", PARAMS.get(name))
        if {name, *PRESETS[preset].settings} >= {"continuous", "varying_width"}:
            continue  # These two contradict each other.
        if setting.limits:
            limits = float(widget.get("min")), float(widget.get("max"))
            assert limits == setting.limits
            assert round(limits[0], int(widget.get("precision", 0))) == limits[0]
            wanted = offered = {*limits, setting.default}
        elif setting.choices or setting.default is False:
            wanted = set(setting.choices or (True, False))
            offered = [option.get("value") for option in widget] or ["true", "false"]
        else:
            continue
        reached = [used(preset=preset, **{widget.get("name"): value}) for value in offered]
        assert {getattr(options, name) for options in reached} == wanted


def test_a_kinds_own_values_count_only_for_it_and_can_be_made_to_win():
    assert used(sketch_merge=0.9).merge == 0
    assert used(preset="sketch", sketch_merge=0.9, merge=0.2).merge == 0.2
    assert used(preset="sketch", sketch_merge=0.9, merge=0.2, sketch_yields="false").merge == 0.9
