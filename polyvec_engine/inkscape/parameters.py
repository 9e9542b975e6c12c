"""The parameters that the dialog has besides the settings, and the settings that they come to.

An .inx file cannot change one widget from another. So the numbers that a preset sets have widgets
of their own, and the other things that a preset sets are lists whose first entry
leaves them to it. A plain setting counts once it differs from its default, which is also how
earlier versions stored the user's choices.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..options import DEFAULT_PRESET, PRESETS, SETTINGS
from ..setting import Setting

PLACEMENT = ("dpi", "width", "known_length", "scale")  # in a document, the image's size decides
BY_KIND = "As the kind of job"


def _own_numbers(preset: str) -> dict[str, Setting]:
    numbers = {
        f"{preset}_{name}": replace(SETTINGS[name], default=value)
        for name, value in PRESETS[preset].settings.items()
        if SETTINGS[name].limits
    }
    yielding = Setting(
        True,
        "But a value that I have changed above wins",
        "Lets each of the values above that is not at its default win over the one here. Turn it "
        "off to use these for a sketch, whatever stands above.",
    )
    return {**numbers, f"{preset}_yields": yielding} if numbers else {}


def _switch(name: str, kind: str) -> Setting:
    choices = {"kind": f"{BY_KIND} (yes for {kind})", "true": "Yes", "false": "No"}
    return replace(SETTINGS[name], default="kind", choices=choices)


OWN = {preset: _own_numbers(preset) for preset in PRESETS}
SWITCHES = {"varying_width": "a brush", "exact_shapes": "a plan"}
SWITCHES.update(retrace="handwriting", continuous="embroidery")
PARAMETERS: dict[str, Setting] = {
    **{name: setting for name, setting in SETTINGS.items() if name not in PLACEMENT},
    **{name: setting for page in OWN.values() for name, setting in page.items()},
    **{name: _switch(name, kind) for name, kind in SWITCHES.items()},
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
    "order": replace(
        SETTINGS["order"],
        default="kind",
        choices={"kind": BY_KIND, **(SETTINGS["order"].choices or {})},
    ),
    "preset": Setting(
        DEFAULT_PRESET,
        "Kind of job",
        "What the drawing is, or what it is for. A sketch is inked clean, brush strokes swell and "
        "taper, a plan gets true lines and arcs, a plotter gets outlines for solid areas, "
        "handwriting is drawn as it was written, and embroidery in unbroken paths.",
        choices={name: preset.label for name, preset in PRESETS.items()},
    ),
    "hide_image": Setting(
        False,
        "Hide the image afterwards",
        "Hides the image once it is traced, and keeps it in the document. Turn it on if the image "
        "gets in the way of the new strokes. Show it again in Layer > Layers and Objects.",
    ),
}


def settings_from(values: Mapping[str, Any]) -> dict[str, Any]:
    """What is laid over the preset, given the value of each of PARAMETERS."""
    preset = PARAMETERS["preset"].checked("preset", values["preset"])
    settings = {
        name: values[name]
        for name in SETTINGS
        if name in PARAMETERS and values[name] != PARAMETERS[name].default
    }
    for name in SWITCHES.keys() & settings.keys():
        settings[name] = PARAMETERS[name].checked(name, settings[name].lower()) == "true"
    if settings.get("solids") == "filled":
        settings["solids"] = "fill"
    own = {
        name: values[f"{preset}_{name}"] for name in SETTINGS if f"{preset}_{name}" in OWN[preset]
    }
    chosen = {**own, **settings} if values.get(f"{preset}_yields") else {**settings, **own}
    return {**chosen, **dict.fromkeys(PLACEMENT, "")}
