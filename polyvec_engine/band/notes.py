"""What to tell the user about a poor trace: the likely cause, and the setting to try."""

from __future__ import annotations

from ..options import Options
from .ink import Ink

POOR = 0.85  # of the ink explained; ordinary drawings stay well above it
CROWDED = 0.2  # of the inked box under the band, from which strokes run into each other


def poor_trace_notes(explained: float, ink: Ink, options: Options) -> tuple[str, ...]:
    """One line, if the trace is badly off."""
    if explained >= POOR:
        return ()
    if ink.noise and not options.merge and ink.band.mean() > CROWDED:
        cause, cure = "its strokes may be overdrawn or shaded", "--preset sketch"
    elif ink.width / ink.scale < 2:
        cause, cure = "its details may be too small for its pixels", "a larger image"
    elif not options.varying_width:
        cause, cure = "its lines may swell and taper", "--preset brush"
    else:
        cause, cure = "smudges or faint marks may count as ink", "--threshold"
    return (
        f"the trace explains only {100 * explained:.0f} % of the ink, since {cause}; "
        f"try {cure}, and --mark-doubts to see where",
    )
