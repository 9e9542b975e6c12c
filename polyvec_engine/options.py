"""Every setting, once."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Options:
    threshold: float = 0.0  # darkness 0..1 above which a pixel is ink; 0 is automatic
    remove_ruling: bool = False
    solids: str = "fill"  # fill, outline or centerline
    merge: float = 0.0  # 0 off .. 1 simplest
    close_gaps: float = 0.0  # image px
    field_smoothness: float = 50.0  # λ
    field_regularity: float = 0.1  # μ
    hole_size: int = 4  # n_hole, in working px
    centering: float = 0.07  # η
    smoothing: float = 1.0  # 0 none .. 10
    tolerance: float = 0.0  # image px; 0 is automatic, in step with the line width
    polylines: bool = False
    stroke_width: float = 0.0  # image px; 0 is measured
    color: str = ""  # #rrggbb; empty is each pen's own
    stages: bool = False
