"""The result of each stage of a trace, kept until a setting that it depends on changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any, TypeVar

from .. import pipeline
from ..band.ink import Ink
from ..band.notes import TONE
from ..band.separation import split_by_pen
from ..cores import ONE_CORE, Cores
from ..drawing import Drawing
from ..image.decode import Picture
from ..inkscape.placing import Subject
from ..method import Listener, find_graph, ignore
from ..options import Options

Result = TypeVar("Result")

# The stages in order, each with the settings that no earlier one reads. A setting that is not
# listed counts from the first stage.
STAGES = {
    "picture": "",
    "pens": "threshold remove_ruling hole_size",
    "ink": "drop_color only_color",
    "graph": "field_smoothness field_regularity centering varying_width stages",
    "shapes": "merge solids close_gaps retrace right_to_left smoothing tolerance polylines "
    "stroke_width color exact_shapes",
    "areas": "min_length paint regions",
    "route": "weight order continuous hatch_spacing hatch_angle dashes mark_doubts "
    "dpi width known_length scale",
}


def inputs(stage: str, options: Options) -> dict[str, Any]:
    """All that the result of a stage depends on."""
    names = list(STAGES)
    later = " ".join(STAGES[name] for name in names[names.index(stage) + 1 :]).split()
    values = {name: value for name, value in asdict(options).items() if name not in later}
    if stage != "picture":  # Up to the graph, this is all that is asked of these two settings.
        values["fusing"] = bool(options.merge), options.solids == "centerline"
    return values


class Kept:
    """`on_stage` is told of each stage that has to run, and may raise to prevent it."""

    def __init__(self, subject: Subject, on_stage: Listener = ignore) -> None:
        self.subject, self.on_stage = subject, on_stage
        self._results: dict[str, tuple[dict[str, Any], Any]] = {}

    def picture(self, options: Options) -> tuple[Picture, Picture | None]:
        image, edits = self.subject.picture, self.subject.edits
        return self._keep("picture", options, lambda: pipeline.load(image, options, edits))

    def pens(self, options: Options) -> tuple[Ink, list[str]]:
        """All the ink, and the colours of the pens that can be chosen from it."""
        picture, touches = self.picture(options)

        def read() -> tuple[Ink, list[str]]:
            every_pen = replace(options, drop_color="", only_color="", paint=False)
            ink = pipeline.read_ink(picture, every_pen, touches)
            choosing = replace(options, drop_color="black")  # which tells grey from black too
            return ink, [pen.color for pen in split_by_pen(ink, picture, choosing)]

        return self._keep("pens", options, read)

    def drawing(self, options: Options, cores: Cores = ONE_CORE) -> Drawing:
        """What `pipeline.run` gives."""
        (picture, touches), ink = self.picture(options), self.pens(options)[0]
        bare = replace(options, paint=False, regions=False)
        if options.drop_color or options.only_color:
            ink = self._keep("ink", options, lambda: pipeline.read_ink(picture, bare, touches))
        found = self._keep(
            "graph", options, lambda: find_graph(picture, ink, options, cores, ignore)
        )
        shapes = self._keep(
            "shapes", options, lambda: pipeline.make_shapes(picture, ink, found, options, cores)
        )
        if options == bare:
            return self._keep("route", options, lambda: pipeline.finish(picture, shapes, options))
        made_for, areas = self._keep(
            "areas", options, lambda: (options, pipeline.finish(picture, shapes, options))
        )
        drawing = areas
        if made_for != options:
            drawing = self._keep("route", bare, lambda: pipeline.finish(picture, shapes, bare))
        notes = tuple(note for note in drawing.notes if not (options.paint and note == TONE))
        return replace(drawing, paints=areas.paints, regions=areas.regions, notes=notes)

    def _keep(self, stage: str, options: Options, make: Callable[[], Result]) -> Result:
        key = inputs(stage, options)
        if stage not in self._results or self._results[stage][0] != key:
            self.on_stage(stage)
            self._results[stage] = key, make()
        return self._results[stage][1]
