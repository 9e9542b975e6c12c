"""The dialogs of the two menu entries, built from the settings.

python -m polyvec_engine.inkscape.dialog > polyvec_trace.inx
python -m polyvec_engine.inkscape.dialog restyle > polyvec_restyle.inx
"""

from __future__ import annotations

import sys

from lxml import etree

from ..output.markup import DECLARATION
from .parameters import OWN, PARAMETERS

NAMESPACE = "http://www.inkscape.org/namespace/inkscape/extension"
EXTENSION_ID, RESTYLE_ID = "org.polyvec.trace", "org.polyvec.restyle"
SCRIPT = "polyvec_trace.py"

# Each tab's name and title, the hint at its foot, and its parameters. - is a rule.
TABS = (
    (
        "trace",
        "Trace",
        "Select an image and press Apply. To touch it up, draw over it and select those shapes "
        "too: white erases, any other colour adds. A clip picks a part of the image.",
        "preset - threshold paint regions remove_ruling straighten paper_size hide_image",
    ),
    (
        "clean-up",
        "Clean-up",
        "",
        "drop_color only_color min_length - merge close_gaps smoothing - "
        + " ".join(OWN["sketch"]),
    ),
    (
        "strokes",
        "Strokes",
        "Sizes are in pixels of the image.",
        "solids varying_width exact_shapes - tolerance stroke_width weight color polylines",
    ),
    (
        "route",
        "Route",
        "For a pen, a needle or a laser. Hatching is chosen under Strokes, for solid areas.",
        "order right_to_left retrace continuous - hatch_spacing hatch_angle dashes",
    ),
    (
        "advanced",
        "Advanced",
        "The parameters of Bessmeltsev and Solomon's method. Few drawings need other values than "
        "λ = 50, μ = 0.1, holes of 4 px and η = 0.07.",
        "field_smoothness field_regularity hole_size centering mark_doubts stages",
    ),
)
HEADINGS = {
    "merge": "For every kind of job but a sketch",
    next(iter(OWN["sketch"])): "For a sketch",
}
SLIDERS = ("threshold", "smoothing", "merge")  # their whole range is useful
DECIMALS = {"field_smoothness": 1, "field_regularity": 3, "smoothing": 1, "close_gaps": 1}
DECIMALS |= {"min_length": 1, "hatch_angle": 1}
USUAL_DECIMALS = 2


def inx() -> str:
    root = _begun("PolyVector Trace", EXTENSION_ID)
    notebook = _add(root, "param", name="tab", type="notebook")
    for name, title, hint, parameters in TABS:
        page = _add(notebook, "page", name=name, gui_text=title)
        for each in parameters.split():
            if each in HEADINGS:
                _add(page, "label", HEADINGS[each], appearance="header")
            if each == "-":
                _add(page, "separator")
            else:
                _add_parameter(page, each)
        if hint:
            _add(page, "separator")
            _add(page, "label", hint)
    return _finished(root, "Turn a scanned or photographed line drawing into pen strokes")


def restyle_inx() -> str:
    root = _begun("PolyVector Restyle", RESTYLE_ID)
    _add(root, "param", "true", name="restyle", type="bool", gui_hidden="true")
    _add_parameter(root, "weight")
    _add(root, "param", "false", name="recolor", type="bool", gui_text="Change the colour")
    picker = {"type": "color", "appearance": "colorbutton", "gui_text": "Colour:"}
    _add(root, "param", "0x000000ff", name="color", **picker)
    _add(
        root, "label", "Select traced strokes and press Apply. Regions and paint stay as they are."
    )
    return _finished(root, "Change the weight or the colour of plain and brush strokes alike")


def _begun(name: str, identifier: str) -> etree._Element:
    root = etree.Element(f"{{{NAMESPACE}}}inkscape-extension", nsmap={None: NAMESPACE})
    root.append(etree.Comment(" Written by: python -m polyvec_engine.inkscape.dialog "))
    _add(root, "name", name)
    _add(root, "id", identifier)
    return root


def _finished(root: etree._Element, tip: str) -> str:
    effect = _add(root, "effect", needs_live_preview="true")
    _add(effect, "object-type", "all")
    _add(_add(effect, "effects-menu"), "submenu", name="Images")
    _add(effect, "menu-tip", tip)
    _add(_add(root, "script"), "command", SCRIPT, location="inx", interpreter="python")
    return DECLARATION + etree.tostring(root, encoding="unicode", pretty_print=True)


def _add_parameter(page: etree._Element, name: str) -> None:
    setting, like = PARAMETERS[name], name.removeprefix("sketch_")
    kind = "optiongroup" if setting.choices else type(setting.default).__name__
    label = setting.label + ("" if kind == "bool" else ":")
    param = _add(page, "param", name=name, type="string" if kind == "str" else kind)
    if setting.choices:
        # The kinds are no pages of a notebook, since turning a page leaves a live preview stale.
        param.set("appearance", "radio" if name == "preset" else "combo")
        for value, text in setting.choices.items():  # Inkscape takes the first as the default
            _add(param, "option", text, value=value)
    else:
        param.text = str(setting.default).lower()
    if setting.limits:
        param.attrib.update({"min": f"{setting.limits[0]:g}", "max": f"{setting.limits[1]:g}"})
    if kind == "float":
        param.set("precision", str(DECIMALS.get(like, USUAL_DECIMALS)))
    if like in SLIDERS:
        param.set("appearance", "full")
    param.attrib.update({"gui-text": label, "gui-description": setting.help})


def _add(
    parent: etree._Element, tag: str, text: str | None = None, **values: str
) -> etree._Element:
    attributes = {name.replace("_", "-"): value for name, value in values.items()}
    element = etree.SubElement(parent, f"{{{NAMESPACE}}}{tag}", attributes)
    element.text = text
    return element


if __name__ == "__main__":
    sys.stdout.buffer.write((restyle_inx if sys.argv[1:] == ["restyle"] else inx)().encode("utf-8"))
