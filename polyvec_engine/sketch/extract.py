"""Tracing with overdrawn lines merged and gaps closed."""

from __future__ import annotations

from collections.abc import Callable

from ..band.ink import Ink
from ..fit.centerline import Centerline
from ..options import Options
from .gaps import close_gaps
from .merge import merge_strokes

Tracer = Callable[[Ink], tuple[list[Centerline], Ink]]  # also gives the ink with its final solids


def trace_sketch(ink: Ink, options: Options, trace: Tracer) -> tuple[list[Centerline], Ink]:
    """The lines, and the ink that they stand for."""
    if options.merge > 0:
        ink = merge_strokes(ink, options.merge)
    if options.close_gaps > 0:
        ink = close_gaps(ink, options.close_gaps * ink.scale)
    return trace(ink)
