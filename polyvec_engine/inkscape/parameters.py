"""The parameters of the plain dialog, and the settings that they come to.

An .inx file cannot change one widget from another. So a widget that stands at its default leaves
its setting to the kind of job, and a switch that a kind turns on is a list of three.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import TraceError
from ..options import DEFAULT_PRESET, PRESETS, SETTINGS
from ..setting import Setting

PLACEMENT = ("dpi", "width", "known_length", "scale")  # in a document, the image's size decides
BY_KIND = "Automatic"
SKETCH = PRESETS["sketch"].settings
SWITCHES = {"varying_width": "a brush", "exact_shapes": "a plan"}
SWITCHES.update(retrace="handwriting", continuous="embroidery")
# Each list that says which setting takes a colour, and the picker of that colour.
PICKERS = {"pens": "pen_color", "coloring": "picked_color"}
# Earlier dialogs stored these. They have no widget now, but Inkscape still passes them on.
STORED = {
    "color": SETTINGS["color"],
    **{f"sketch_{name}": replace(SETTINGS[name], default=value) for name, value in SKETCH.items()},
    "sketch_yields": Setting(True, "", "Lets a changed value win over the sketch's own."),
}


def _list(name: str, first: str, choices: dict[str, str]) -> Setting:
    return replace(SETTINGS[name], default="kind", choices={"kind": first, **choices})


PARAMETERS: dict[str, Setting] = {
    **{name: setting for name, setting in SETTINGS.items() if name not in PLACEMENT},
    **STORED,
    **{
        name: _list(name, f"{BY_KIND} (yes for {kind})", {"true": "Yes", "false": "No"})
        for name, kind in SWITCHES.items()
    },
    "order": _list("order", BY_KIND, SETTINGS["order"].choices or {}),
    "solids": replace(
        SETTINGS["solids"],
        choices={
            "fill": f"{BY_KIND} (filled, but not for a machine)",
            "filled": "Filled shapes",
            "outline": "Outlines",
            "hatch": "Hatching",
            "centerline": "Centerlines",
        },
    ),
    "preset": Setting(
        DEFAULT_PRESET,
        "Kind of job",
        "What the drawing is, or what it is for. A sketch is inked clean, brush strokes swell and "
        "taper, a plan gets true lines and arcs, a plotter gets outlines for solid areas, "
        "handwriting is drawn as it was written, and embroidery in unbroken paths.",
        choices={name: preset.label for name, preset in PRESETS.items()},
    ),
    "pens": Setting(
        "all",
        "Pens",
        "Which pens are traced. Leave one out if a blue underdrawing or a red correction is traced "
        "along with the ink.",
        choices={
            "all": "Trace all pens",
            "drop_color": "Leave out the pen of this colour",
            "only_color": "Trace only the pen of this colour",
        },
    ),
    "pen_color": Setting("#4aa3df", "", "The pen that is nearest to this colour is meant."),
    "coloring": Setting(
        "own",
        "Stroke colour",
        "Choose one colour if a pen comes out in several, or the strokes are too pale to see.",
        choices={"own": "Each pen's own", "color": "This colour for all"},
    ),
    "picked_color": Setting("#000000", "", "The colour for all strokes."),
    "hide_image": Setting(
        False,
        "Hide the image afterwards",
        "Hides the image once it is traced, and keeps it in the document. Turn it on if the image "
        "gets in the way of the new strokes. Show it again in Layer > Layers and Objects.",
    ),
    "shot": Setting(
        False,
        "The images are the frames of a shot",
        "Traces the selected images in the order of their names, each into a layer of its own, so "
        "that held lines stay still. Turn it on if the lines of an animation shimmer.",
    ),
    "use_stored": Setting(
        True,
        "Keep the colour and sketch values of an earlier version",
        "Earlier versions stored a typed stroke colour, and three numbers for sketches alone. Turn "
        "it off if strokes get a colour, or sketches a clean-up, that this dialog does not show.",
    ),
}


def settings_from(values: Mapping[str, Any]) -> dict[str, Any]:
    """What is laid over the preset, given the value of each of PARAMETERS."""
    if not values["use_stored"]:
        values = {**values, **{name: setting.default for name, setting in STORED.items()}}
    settings = {
        name: values[name]
        for name in SETTINGS
        if name in PARAMETERS and values[name] != PARAMETERS[name].default
    }
    for name in SWITCHES.keys() & settings.keys():
        settings[name] = PARAMETERS[name].checked(name, settings[name].lower()) == "true"
    if settings.get("solids") == "filled":
        settings["solids"] = "fill"
    for name, picker in PICKERS.items():
        if PARAMETERS[name].checked(name, values[name]) in SETTINGS:
            settings[values[name]] = as_hex(values[picker])
    if PARAMETERS["preset"].checked("preset", values["preset"]) == "sketch":
        own = {name: values[f"sketch_{name}"] for name in SKETCH}
        settings = {**own, **settings} if values["sketch_yields"] else {**settings, **own}
    return {**settings, **dict.fromkeys(PLACEMENT, "")}


def as_hex(color: str) -> str:
    """From #rrggbb, or from the number by which Inkscape's colour picker gives RGBA."""
    if re.fullmatch(r"-?[0-9]{1,10}", color):
        return f"#{(int(color) >> 8) & 0xFFFFFF:06x}"
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", color):
        raise TraceError(f"color must be #rrggbb, not {color!r}")
    return color.lower()
