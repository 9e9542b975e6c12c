"""Every setting, once. The command's flags and the dialog are both built from these fields."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, cast

from .errors import TraceError
from .lengths import paper_millimetres


@dataclass(frozen=True)
class Setting:
    """How a field of `Options` is offered to users, and which values it takes."""

    default: Any
    label: str
    help: str
    limits: tuple[float, float] | None = None  # of a number, both included
    choices: dict[str, str] | None = None  # each value, and its label


def _setting(default: Any, label: str, help: str, **allowed: Any) -> Any:
    return field(default=default, metadata={"setting": Setting(default, label, help, **allowed)})


@dataclass(frozen=True, kw_only=True)
class Options:
    """The settings of a trace. A value out of range raises `TraceError`."""

    threshold: float = _setting(
        0.0,
        "Ink threshold (0 is automatic)",
        "How dark a pixel must be to count as ink. Lower it if faint lines are missing; raise it "
        "if smudges or paper grain are traced. 0 is automatic.",
        limits=(0, 1),
    )
    remove_ruling: bool = _setting(
        False,
        "Leave out the ruling of lined or squared paper",
        "Turn it on if the printed lines of notebook paper are traced along with the drawing.",
    )
    solids: str = _setting(
        "fill",
        "Solid areas",
        "What becomes of solid patches of ink. Choose outline or centerline if a plotter or "
        "laser cannot draw filled shapes.",
        choices={"fill": "Filled shapes", "outline": "Outlines", "centerline": "Centerlines"},
    )
    merge: float = _setting(
        0.0,
        "Merge overdrawn lines (0 is off)",
        "Raise it if a sketchy line comes out as a tangle of strokes; lower it if separate lines "
        "melt together. 0 is off and 1 is simplest.",
        limits=(0, 1),
    )
    close_gaps: float = _setting(
        0.0,
        "Close gaps up to (px)",
        "Raise it if lines are broken or the bucket fill leaks; lower it if ends join that should "
        "not. In pixels of the image; 0 is off.",
        limits=(0, 500),
    )
    field_smoothness: float = _setting(
        50.0,
        "Steadiness of direction (λ)",
        "Raise it if strokes take wrong turns in a grainy drawing; lower it if tight curls and "
        "small details are lost.",
        limits=(0.1, 1000),
    )
    field_regularity: float = _setting(
        0.1,
        "Preference for square crossings (μ)",
        "Raise it if plain lines split or grow spurs; lower it if shallow crossings and sharp "
        "spikes are joined wrongly.",
        limits=(0.001, 10),
    )
    hole_size: int = _setting(
        4,
        "Smallest hole to keep (px)",
        "Raise it if specks of paper inside a line become little loops; lower it if small eyes "
        "close up. An area, in pixels of the image scaled to lines a few pixels wide.",
        limits=(0, 1000),
    )
    centering: float = _setting(
        0.07,
        "Pull to the middle of the line (η)",
        "Raise it if strokes stray from the middle where lines crowd together; lower it if they "
        "kink there.",
        limits=(0, 10),
    )
    smoothing: float = _setting(
        1.0,
        "Smoothing",
        "Raise it if strokes are shaky; lower it if small wiggles are ironed out. Ends, corners "
        "and junctions stay in place. 0 is none.",
        limits=(0, 10),
    )
    tolerance: float = _setting(
        0.0,
        "Curve tolerance (px, 0 is automatic)",
        "Raise it if paths have too many nodes; lower it if curves stray from the line. In pixels "
        "of the image; 0 is automatic, in step with the line width.",
        limits=(0, 100),
    )
    polylines: bool = _setting(
        False,
        "Straight segments only",
        "Turn it on if your machine or program cannot read Bézier curves.",
    )
    stroke_width: float = _setting(
        0.0,
        "Stroke width (px, 0 is measured)",
        "Set it if strokes differ in width and should all be alike. In pixels of the image; 0 "
        "gives each stroke its measured width.",
        limits=(0, 1000),
    )
    color: str = _setting(
        "",
        "Stroke colour (empty is each pen's own)",
        "Set it, to a name or #rrggbb, if one pen comes out in several colours or the strokes are "
        "too pale to see. Empty gives each pen its own colour.",
    )
    varying_width: bool = _setting(
        False,
        "Strokes swell and taper",
        "Keeps the changing thickness of each line. Turn it on if brush strokes come out too even.",
    )
    paint: bool = _setting(
        False,
        "Trace flat colours too",
        "Puts the colours between the lines on a layer under the strokes. Turn it on if a "
        "painted drawing should keep its colours.",
    )
    exact_shapes: bool = _setting(
        False,
        "True lines, arcs and dashes",
        "Makes what was drawn straight, round or dashed exactly so. Turn it on for plans and "
        "templates.",
    )
    straighten: bool = _setting(
        False,
        "Straighten a photographed sheet",
        "Takes the perspective out of a photo that shows the whole sheet. Turn it on if circles "
        "come out as ellipses.",
    )
    paper_size: str = _setting(
        "",
        "Size of that sheet (empty is unknown)",
        "Gives a straightened sheet its real size: A4, Letter, or two lengths such as 200x150mm.",
    )
    mark_doubts: bool = _setting(
        False,
        "Ring the doubtful spots",
        "Rings the spots where the trace differs from the image, on a layer of their own. Turn it "
        "on to check those and not the whole drawing.",
    )
    stages: bool = _setting(
        False,
        "Show the stages of the method",
        "Turn it on if a spot is traced wrongly and you want to see why: it adds the band, the "
        "field, the streamlines and the graph as sublayers.",
    )

    def __post_init__(self) -> None:
        for name, setting in SETTINGS.items():
            object.__setattr__(self, name, _checked(name, setting, getattr(self, name)))
        if self.paper_size:
            paper_millimetres(self.paper_size)

    @classmethod
    def from_preset(cls, preset: str, /, **settings: Any) -> Options:
        """The settings of "line-art", "sketch" or "plotter", with `settings` laid over them."""
        return cls(**{**PRESETS[_choice("preset", preset, PRESETS)].settings, **settings})


@dataclass(frozen=True)
class Preset:
    label: str
    settings: dict[str, Any]


SETTINGS: dict[str, Setting] = {each.name: each.metadata["setting"] for each in fields(Options)}

DEFAULT_PRESET = "line-art"
PRESETS = {
    DEFAULT_PRESET: Preset("Line art", {}),
    "sketch": Preset("Pencil or rough sketch", {"merge": 0.4, "close_gaps": 4.0, "smoothing": 2.0}),
    "brush": Preset("Brush or dip pen", {"varying_width": True}),
    "technical": Preset("Plan or template", {"exact_shapes": True}),
    "plotter": Preset("Plotter or laser", {"solids": "outline"}),
}


def _checked(name: str, setting: Setting, value: Any) -> Any:
    """`value` in the setting's own type."""
    words = name.replace("_", " ")
    if setting.limits:
        return _number(words, value, type(setting.default), *setting.limits)
    if setting.choices:
        return _choice(words, value, setting.choices)
    if name == "color":
        return _color(value)
    if isinstance(setting.default, str):
        return str(value).strip()
    if value not in (True, False):
        raise TraceError(f"{words} must be true or false, not {value!r}")
    return bool(value)


def _number(words: str, value: Any, kind: type, low: float, high: float) -> float:
    in_range = isinstance(value, Real) and low <= cast(float, value) <= high
    if not in_range or (kind is int and value != int(value)):
        noun = "a whole number" if kind is int else "a number"
        raise TraceError(f"{words} must be {noun} from {low:g} to {high:g}, not {value!r}")
    return kind(value)


def _choice(words: str, value: Any, choices: dict[str, Any]) -> str:
    if not isinstance(value, str) or value not in choices:
        *most, last = choices
        raise TraceError(f"{words} must be {', '.join(most)} or {last}, not {value!r}")
    return value


def _color(value: Any) -> str:
    """A CSS colour as #rrggbb."""
    if isinstance(value, str) and not value.strip():
        return ""
    from PIL import ImageColor  # start-up stays quick for the many runs that set no colour

    try:
        return "#" + bytes(ImageColor.getrgb(value.strip())[:3]).hex()
    except (ValueError, AttributeError):
        raise TraceError(f"color must be a name or #rrggbb, not {value!r}") from None
