"""The settings, and that the command and the manual hold to them."""

import math

import numpy as np
import pytest

from polyvec_engine import Options, TraceError
from polyvec_engine.command.arguments import options_from, parse
from polyvec_engine.options import SETTINGS
from tests.programs import ROOT

NUMBERS = [name for name, setting in SETTINGS.items() if setting.limits]


@pytest.mark.parametrize("name", NUMBERS)
def test_a_number_is_held_to_its_range(name):
    low, high = SETTINGS[name].limits
    assert [getattr(Options(**{name: value}), name) for value in (low, high)] == [low, high]
    for value in (low - 1, high + 1, math.nan, math.inf, 10**400, "3", None):
        with pytest.raises(TraceError, match=f"^{name.replace('_', ' ')} must be .* to {high:g}, "):
            Options(**{name: value})


@pytest.mark.parametrize(
    "bad",
    [
        {"hole_size": 2.5},
        {"solids": "stipple"},
        {"color": "#12"},
        {"color": 5},
        {"stages": "false"},
    ],
)
def test_other_bad_values(bad):
    with pytest.raises(TraceError, match="must be"):
        Options(**bad)


def test_values_take_their_plain_form():
    options = Options(color=" Navy", hole_size=np.float32(3), merge=1)
    assert repr((options.color, options.hole_size, options.merge)) == "('#000080', 3, 1.0)"


def test_given_settings_win_over_a_preset():
    assert Options.from_preset("line-art") == Options()
    assert Options.from_preset("plotter", merge=0.5) == Options(solids="outline", merge=0.5)
    assert options_from(parse(["a", "-o", "b", "--preset=plotter", "--solids=fill"])) == Options()
    with pytest.raises(
        TraceError,
        match="preset must be line-art, sketch, brush, technical, plotter, handwriting or",
    ):
        Options.from_preset("oil")


TEXTS = {"solids": "outline", "color": "red", "paper_size": "A4", "dpi": 300, "width": "9cm"}
TEXTS |= {"drop_color": "skyblue", "only_color": "#a05a20"}
TEXTS |= {"known_length": "0,0,9,9=1cm", "scale": "1:50", "order": "hand", "dashes": "marks"}


@pytest.mark.parametrize("name", SETTINGS)
def test_each_setting_is_in_the_command_and_the_manual(name):
    setting, flag = SETTINGS[name], "--" + name.replace("_", "-")
    value = setting.limits[1] if setting.limits else TEXTS.get(name)
    given = options_from(parse(["a", "-o", "b", flag if value is None else f"{flag}={value}"]))
    assert given == Options(**{name: value or True}) != Options()
    assert f"`{flag}" in (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", SETTINGS)
def test_help_says_what_a_setting_does_before_when_to_change_it(name):
    assert not SETTINGS[name].help.startswith(("Raise", "Lower", "Turn", "Set ", "Choose"))
