"""The .inx file of each menu entry, built from the settings.

`python -m polyvec_engine.inkscape.dialog` writes them beside polyvec_trace.py.
"""

from __future__ import annotations

from pathlib import Path

from lxml import etree

from ..output.markup import DECLARATION
from .engine import HOME
from .parameters import PARAMETERS, PICKERS, SKETCH, STORED

NAMESPACE = "http://www.inkscape.org/namespace/inkscape/extension"
SCRIPT = "polyvec_trace.py"

# Each tab's name and title, the hint at its foot, and its parameters. - is a rule.
TABS = (
    (
        "trace",
        "Trace",
        "Select an image and press Apply. To touch it up, draw over it and select those shapes "
        "too: white erases, any other colour adds. A clip picks a part of the image.",
        "preset varying_width - regions paint shot hide_image",
    ),
    (
        "page",
        "Page",
        "",
        "threshold pens - remove_ruling straighten paper_size",
    ),
    (
        "clean-up",
        "Clean-up",
        "Until you change them here, a sketch gets its own merging ({merge:g}), gap "
        "({close_gaps:g} px) and smoothing ({smoothing:g}).".format(**SKETCH),
        "merge close_gaps smoothing min_length",
    ),
    (
        "strokes",
        "Strokes",
        "Sizes are in pixels of the image.",
        "coloring weight stroke_width - solids exact_shapes tolerance polylines",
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
        "field_smoothness field_regularity hole_size centering mark_doubts stages use_stored",
    ),
)
SLIDERS = ("threshold", "smoothing", "merge")  # their whole range is useful
DECIMALS = {"field_smoothness": 1, "field_regularity": 3, "smoothing": 1, "close_gaps": 1}
DECIMALS |= {"min_length": 1, "hatch_angle": 1}
USUAL_DECIMALS = 2


def write_dialogs(folder: Path) -> None:
    for name, make in DIALOGS.items():
        (folder / name).write_bytes(make().encode("utf-8"))


def _trace() -> str:
    root = _begun("PolyVector Trace", "org.polyvec.trace")
    notebook = _add(root, "param", name="tab", type="notebook")
    for name, title, hint, parameters in TABS:
        page = _add(notebook, "page", name=name, gui_text=title)
        for each in parameters.split():
            if each == "-":
                _add(page, "separator")
            elif each in PICKERS:
                row = _add(page, "hbox")
                _add_parameter(row, each)
                _add_picker(row, PICKERS[each], PARAMETERS[PICKERS[each]].default)
            else:
                _add_parameter(page, each)
        if hint:
            _add(page, "separator")
            _add(page, "label", hint)
    for name in STORED:
        _add_parameter(root, name)
    return _finished(root, "Turn a scanned or photographed line drawing into pen strokes")


def _window() -> str:
    root = _begun("PolyVector Trace with Preview...", "org.polyvec.window")
    _add(root, "param", "true", name="window", type="bool", gui_hidden="true")
    return _finished(root, "See the trace while you tune it", implements_custom_gui="true")


def _restyle() -> str:
    root = _begun("PolyVector Restyle", "org.polyvec.restyle")
    _add(root, "param", "true", name="restyle", type="bool", gui_hidden="true")
    _add_parameter(root, "weight")
    row = _add(root, "hbox")
    _add(row, "param", "false", name="recolor", type="bool", gui_text="Change the colour")
    _add_picker(row, "color", "#000000")
    _add(
        root, "label", "Select traced strokes and press Apply. Regions and paint stay as they are."
    )
    return _finished(root, "Change the weight or the colour of plain and brush strokes alike")


DIALOGS = {
    "polyvec_trace.inx": _trace,
    "polyvec_window.inx": _window,
    "polyvec_restyle.inx": _restyle,
}


def _begun(name: str, identifier: str) -> etree._Element:
    root = etree.Element(f"{{{NAMESPACE}}}inkscape-extension", nsmap={None: NAMESPACE})
    root.append(etree.Comment(" Written by: python -m polyvec_engine.inkscape.dialog "))
    _add(root, "name", name)
    _add(root, "id", identifier)
    return root


def _finished(root: etree._Element, tip: str, **how: str) -> str:
    # Inkscape 1.4 crashes if Apply is pressed while any extension's live preview is running.
    effect = _add(root, "effect", needs_live_preview="false", **how)
    _add(effect, "object-type", "all")
    _add(_add(effect, "effects-menu"), "submenu", name="Images")
    _add(effect, "menu-tip", tip)
    _add(_add(root, "script"), "command", SCRIPT, location="inx", interpreter="python")
    return DECLARATION + etree.tostring(root, encoding="unicode", pretty_print=True)


def _add_parameter(page: etree._Element, name: str) -> None:
    setting = PARAMETERS[name]
    kind = "optiongroup" if setting.choices else type(setting.default).__name__
    label = setting.label + ("" if kind == "bool" else ":")
    param = _add(page, "param", name=name, type="string" if kind == "str" else kind)
    if setting.choices:
        param.set("appearance", "radio" if name == "preset" else "combo")
        for value, text in setting.choices.items():  # Inkscape takes the first as the default
            _add(param, "option", text, value=value)
    else:
        param.text = str(setting.default).lower()
    if setting.limits:
        param.attrib.update({"min": f"{setting.limits[0]:g}", "max": f"{setting.limits[1]:g}"})
    if name in STORED:
        param.set("gui-hidden", "true")
        return
    if kind == "float":
        param.set("precision", str(DECIMALS.get(name, USUAL_DECIMALS)))
    if name in SLIDERS:
        param.set("appearance", "full")
    param.attrib.update({"gui-text": label, "gui-description": setting.help})


def _add_picker(row: etree._Element, name: str, color: str) -> None:
    rgba = f"0x{color[1:]}ff"
    _add(row, "param", rgba, name=name, type="color", appearance="colorbutton", gui_text=" ")


def _add(
    parent: etree._Element, tag: str, text: str | None = None, **values: str
) -> etree._Element:
    attributes = {name.replace("_", "-"): value for name, value in values.items()}
    element = etree.SubElement(parent, f"{{{NAMESPACE}}}{tag}", attributes)
    element.text = text
    return element


if __name__ == "__main__":
    write_dialogs(HOME)
