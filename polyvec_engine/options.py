"""Every setting, once. The command's flags and the dialog are both built from these fields."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field, fields
from typing import Any

from .errors import TraceError
from .setting import (
    Setting,
    as_color,
    as_colors,
    as_dpi,
    as_known_length,
    as_length,
    as_paper,
    as_scale,
    choice,
)

# Inkscape's own Python reads the settings too, and in 3.8 fields cannot be limited to keywords.
BY_KEYWORD: dict[str, Any] = {"kw_only": True} if sys.hexversion >= 0x030A0000 else {}


def _setting(default: Any, label: str, help: str, **allowed: Any) -> Any:
    setting = Setting(default, label, help, **allowed)
    return field(default=default, metadata={"setting": setting}, **BY_KEYWORD)


@dataclass(frozen=True)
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
        "Leaves out the printed lines of notebook paper. Turn it on if they are traced along with "
        "the drawing.",
    )
    drop_color: str = _setting(
        "",
        "Leave out pens of these colours",
        "Leaves out the pen that is nearest to each colour, a name or #rrggbb. Set it if a blue "
        "underdrawing or a red correction is traced along with the ink.",
        parse=as_colors,
        metavar="COLOR",
        repeats=True,
    )
    only_color: str = _setting(
        "",
        "Trace only pens of these colours",
        "Traces only the pen that is nearest to each colour, a name or #rrggbb. Set it to take "
        "one kind of line from a map or a chart.",
        parse=as_colors,
        metavar="COLOR",
        repeats=True,
    )
    solids: str = _setting(
        "fill",
        "Solid areas",
        "What becomes of solid patches of ink. Choose outline, hatch or centerline if a plotter "
        "or laser cannot draw filled shapes.",
        choices={
            "fill": "Filled shapes",
            "outline": "Outlines",
            "hatch": "Hatching",
            "centerline": "Centerlines",
        },
    )
    merge: float = _setting(
        0.0,
        "Merge overdrawn lines (0 is off)",
        "Makes one line of strokes that run together; 0 is off and 1 is simplest. Raise it if a "
        "sketchy line comes out as a tangle; lower it if separate lines melt together.",
        limits=(0, 1),
    )
    close_gaps: float = _setting(
        0.0,
        "Close gaps up to (px)",
        "Joins line ends across gaps up to this many pixels of the image; 0 is off. Raise it if "
        "lines are broken or the bucket fill leaks; lower it if ends join that should not.",
        limits=(0, 500),
    )
    min_length: float = _setting(
        0.0,
        "Leave out scraps shorter than (px)",
        "Leaves out the marks that are shorter than this many pixels of the image, unless they "
        "help to enclose a region. Raise it if specks are traced; lower it if dots are missing.",
        limits=(0, 1000),
    )
    field_smoothness: float = _setting(
        50.0,
        "Steadiness of direction (λ)",
        "How steadily a line's direction carries on from one spot to the next. Raise it if "
        "strokes take wrong turns in a grainy drawing; lower it if tight curls and small details "
        "are lost.",
        limits=(0.1, 1000),
    )
    field_regularity: float = _setting(
        0.1,
        "Preference for square crossings (μ)",
        "How strongly lines are expected to cross at right angles. Raise it if plain lines split "
        "or grow spurs; lower it if shallow crossings and sharp spikes are joined wrongly.",
        limits=(0.001, 10),
    )
    hole_size: int = _setting(
        4,
        "Smallest hole to keep (px)",
        "The smallest area of paper that counts as a hole, in pixels of the image scaled to lines "
        "a few pixels wide. Raise it if specks inside a line become little loops; lower it if "
        "small eyes close up.",
        limits=(0, 1000),
    )
    centering: float = _setting(
        0.07,
        "Pull to the middle of the line (η)",
        "How strongly strokes are drawn to the middle of the ink. Raise it if they stray where "
        "lines crowd together; lower it if they kink there.",
        limits=(0, 10),
    )
    smoothing: float = _setting(
        1.0,
        "Smoothing",
        "Evens out the wobble of strokes, and keeps ends, corners and junctions in place; 0 is "
        "none. Raise it if strokes are shaky; lower it if small wiggles are ironed out.",
        limits=(0, 10),
    )
    tolerance: float = _setting(
        0.0,
        "Curve tolerance (px, 0 is automatic)",
        "How far a curve may stray from its line, in pixels of the image; 0 is automatic, in step "
        "with the line width. Raise it if paths have too many nodes; lower it if curves miss the "
        "line.",
        limits=(0, 100),
    )
    polylines: bool = _setting(
        False,
        "Straight segments only",
        "Writes straight segments in place of curves. Turn it on if your machine or program "
        "cannot read Bézier curves.",
    )
    stroke_width: float = _setting(
        0.0,
        "Stroke width (px, 0 is measured)",
        "Gives all strokes this width, in pixels of the image; 0 gives each its measured width. "
        "Set it if strokes differ in width and should all be alike.",
        limits=(0, 1000),
    )
    weight: float = _setting(
        1.0,
        "Weight (times the width)",
        "Makes every line so many times as wide, brush strokes too. Raise it if the lines look "
        "too light; lower it if they look too heavy.",
        limits=(0.1, 10),
    )
    color: str = _setting(
        "",
        "Stroke colour (empty is each pen's own)",
        "Gives all strokes this colour, a name or #rrggbb; empty gives each pen its own. Set it "
        "if one pen comes out in several colours or the strokes are too pale to see.",
        parse=as_color,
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
    regions: bool = _setting(
        False,
        "Regions to colour",
        "Puts a closed shape under each area that the lines enclose, even across small gaps. Turn "
        "it on to colour the drawing without the bucket fill.",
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
        parse=as_paper,
        metavar="PAPER",
    )
    dpi: float | str = _setting(
        "",
        "Resolution",
        "Gives the page a real size, from so many pixels to an inch. With file it is the "
        "resolution that the file states, and with auto that one if there is any.",
        parse=as_dpi,
        metavar="N|file|auto",
    )
    width: str = _setting(
        "",
        "Real width",
        "Gives the page a real size, from the width of the whole image, such as 120mm or 8.5in.",
        parse=as_length,
        metavar="LENGTH",
    )
    known_length: str = _setting(
        "",
        "Known length",
        "Gives the page a real size, from two points of the image in pixels and the real length "
        "between them, such as the sides of a pattern's test square.",
        parse=as_known_length,
        metavar="X1,Y1,X2,Y2=LENGTH",
    )
    scale: str = _setting(
        "",
        "Scale of the plan",
        "Gives a plan its real size, from its size on paper and a scale such as 1:50 or 2:1.",
        parse=as_scale,
        metavar="1:N",
    )
    order: str = _setting(
        "travel",
        "Order of the strokes",
        "The order and direction in which strokes are drawn. Choose hand if writing should appear "
        "as it was written, and inside-first if parts fall out before their holes are cut.",
        choices={"travel": "Least travel", "hand": "As written", "inside-first": "Inside first"},
    )
    right_to_left: bool = _setting(
        False,
        "Writing runs from right to left",
        "Makes the order of writing start at the right of each line. Turn it on for Arabic or "
        "Hebrew.",
    )
    retrace: bool = _setting(
        False,
        "Retrace as a hand does",
        "Goes back over a line where a hand would, as on the stem of an a, d or m. Turn it on if "
        "handwritten letters come out in pieces.",
    )
    continuous: bool = _setting(
        False,
        "One path for each connected piece",
        "Makes one path of all lines that touch, and doubles back along them as little as "
        "possible. Turn it on if a needle or a pen should not be lifted.",
    )
    hatch_spacing: float = _setting(
        0.0,
        "Hatch spacing (px, 0 is the pen's width)",
        "How far apart the rows of hatching lie, in pixels of the image; 0 is the width of the "
        "pen. Lower it if paper shows between them.",
        limits=(0, 1000),
    )
    hatch_angle: float = _setting(
        45.0,
        "Hatch angle (°)",
        "The direction of the rows of hatching, in degrees anticlockwise from level.",
        limits=(-180, 180),
    )
    dashes: str = _setting(
        "pattern",
        "Dashed lines of a plan",
        "Whether a dashed line is one path with a pattern, or a path for each dash. Choose marks "
        "if a laser burns dashed lines solid.",
        choices={"pattern": "One path with a pattern", "marks": "A path for each dash"},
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
        "Adds the band, the field, the streamlines and the graph as sublayers. Turn it on if a "
        "spot is traced wrongly and you want to see why.",
    )

    def __post_init__(self) -> None:
        for name, setting in SETTINGS.items():
            object.__setattr__(self, name, setting.checked(name, getattr(self, name)))
        sizes = {"dpi": self.dpi not in ("", "auto"), "width": self.width}
        sizes["paper size"] = self.straighten and self.paper_size
        sizes["known length"] = self.known_length
        if len(given := [name for name, size in sizes.items() if size]) > 1:
            raise TraceError(f"{' and '.join(given)} each set the real size, so give only one")
        if self.known_length and self.scale:
            raise TraceError("a known length is real already, so give it or a scale, not both")
        if self.known_length and self.straighten:
            raise TraceError("straightening moves the points of a known length; give a paper size")
        if self.continuous and self.varying_width:
            raise TraceError("a continuous path has one width, so it cannot swell and taper too")

    @classmethod
    def from_preset(cls, preset: str, /, **settings: Any) -> Options:
        """The settings of a preset, such as "sketch", with `settings` laid over them."""
        return cls(**{**PRESETS[choice("preset", preset, PRESETS)].settings, **settings})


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
    "technical": Preset(
        "Plan or template", {"exact_shapes": True, "dpi": "auto", "order": "inside-first"}
    ),
    "plotter": Preset("Plotter or laser", {"solids": "outline"}),
    "handwriting": Preset(
        "Handwriting", {"order": "hand", "retrace": True, "solids": "centerline"}
    ),
    "embroidery": Preset("Embroidery", {"continuous": True, "solids": "hatch"}),
}
