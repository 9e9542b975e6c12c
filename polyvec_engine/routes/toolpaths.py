"""From the traced shapes to the paths that a machine follows, in their order."""

from __future__ import annotations

from ..geometry.shapes import Fill, Stroke
from ..options import Options
from .ordering import order_strokes


def toolpaths(
    strokes: list[Stroke], fills: list[Fill], width: float, options: Options
) -> tuple[tuple[Stroke, ...], tuple[Fill, ...]]:
    """`width` is that of the drawing's lines."""
    if options.solids == "hatch":
        from .hatching import hatched

        pen = (options.stroke_width or width) * options.weight
        rows = options.hatch_spacing or pen, options.hatch_angle
        strokes, fills = strokes + [x for fill in fills for x in hatched(fill, pen, *rows)], []
    if options.continuous:
        from .unbroken import unbroken

        strokes = unbroken(strokes, width)
    if options.dashes == "marks":
        from .marks import as_marks

        strokes = as_marks(strokes)
    ordered = order_strokes(strokes, options.order, options.right_to_left, is_grouped(options))
    return ordered, tuple(fills)


def is_grouped(options: Options) -> bool:
    """A machine's route is not broken up by weight. Filled shapes tell that a trace is for none."""
    return options.order == "travel" and options.solids == "fill" and not options.continuous


def idle_settings(options: Options) -> tuple[str, ...]:
    """A sentence for each setting that does nothing without another."""
    hatch = options.hatch_spacing or options.hatch_angle != Options.hatch_angle
    idle = {
        "the hatch spacing and angle count only with --solids hatch": (
            hatch and options.solids != "hatch"
        ),
        "right to left counts only with --order hand": (
            options.right_to_left and options.order != "hand"
        ),
        "dashed lines are found only with --preset technical or --exact-shapes": (
            options.dashes == "marks" and not options.exact_shapes
        ),
    }
    return tuple(sentence for sentence, applies in idle.items() if applies)
