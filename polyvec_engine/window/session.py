"""All that the window knows and does, without a widget."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..drawing import Drawing
from ..errors import TraceError
from ..geometry.arrays import Points
from ..inkscape.placing import Subject
from ..options import PRESETS, SETTINGS
from ..output.path_data import LONGEST_ARC
from .tracer import Order, Tracer
from .tuning import Tuning
from .views import Backdrop, Scene

ACTIVITIES = {
    "picture": "Reading the image",
    "pens": "Finding the ink",
    "ink": "Choosing the pens",
    "graph": "Following the lines",
    "shapes": "Fitting curves",
    "areas": "Finding the areas",
    "route": "Ordering the strokes",
}


@dataclass
class State:
    """What the tracer has told of one image."""

    backdrop: Backdrop | None = None
    pens: list[str] = field(default_factory=list)
    threshold: float = 0.0
    stage: str = "picture"
    share: float = 0.0  # of that stage; 0 if it is unknown
    draft: list[Points] = field(default_factory=list)  # the lines of the parts that are done
    drawing: Drawing | None = None
    failure: str = ""
    done: Order | None = None  # which gave the drawing or the failure


class Session:
    """Call `step` often. It sends the latest settings off, and takes in what has come back."""

    def __init__(self, subjects: Sequence[Subject], tuning: Tuning) -> None:
        self.subjects, self.tuning = subjects, tuning
        self.states = [State() for _ in subjects]
        self.image, self.view = 0, "drawn"
        self.applying = self.applied = False
        self.complaint = ""  # about the settings, or the tracer's death
        self._order: Order | None = None
        self._tracer: Tracer | None = Tracer(subjects)

    @property
    def state(self) -> State:
        return self.states[self.image]

    @property
    def busy(self) -> bool:
        return not self.complaint and (self._order is None or self.state.done != self._order)

    @property
    def problem(self) -> str:
        return self.complaint or ("" if self.busy else self.state.failure)

    @property
    def can_apply(self) -> bool:
        return not (self.applying or self.complaint or (self.problem and len(self.states) == 1))

    def step(self) -> None:
        try:
            self._send()
            self._receive()
        except TraceError as error:
            self.complaint, self.applying = str(error), False
        if self.applying and not self.busy:
            self._apply_next()

    def _send(self) -> None:
        previous, self._order = self._order, None
        options = self.tuning.options()
        if self.view == "regions" and not self.applying:
            options = replace(options, regions=True)
        self._order = Order(self.image, options)
        if self._order != previous:
            self.complaint, self._tracer = "", self._tracer or Tracer(self.subjects)
            self._tracer.send(self._order)

    def _receive(self) -> None:
        try:
            for order, values in self._tracer.news() if self._tracer else ():
                state = self.states[order.image]
                if "drawing" in values:
                    state.done = None
                vars(state).update(values)
        except TraceError:
            self.close()  # The next change starts another.
            raise

    def _apply_next(self) -> None:
        options = self.tuning.options()
        left = [n for n, state in enumerate(self.states) if state.done != Order(n, options)]
        if left:
            self.image = left[0]
        elif any(state.drawing for state in self.states):
            self.applied = True
            self.tuning.remember()
        else:
            self.applying = False

    def look_at(self, point: complex) -> None:
        if self._tracer:
            self._tracer.look_at(point)

    def close(self) -> None:
        if self._tracer:
            self._tracer.close()
            self._tracer = None

    def change(self, name: str, value: Any) -> None:
        self.tuning.changes[name] = value
        self.applying = False

    def swatches(self) -> dict[str, bool]:
        """The colour of each pen, and whether it is kept."""
        pens = self.state.pens
        dropped = {
            min(pens, key=lambda pen: math.dist(bytes.fromhex(pen[1:]), bytes.fromhex(color[1:])))
            for color in (self.tuning.value("drop_color").split() if len(pens) > 1 else ())
        }
        return {pen: pen not in dropped for pen in pens}

    def toggle(self, pen: str) -> None:
        """Keeps or drops a pen. The last one stays."""
        kept = self.swatches()
        kept[pen] = not kept[pen]
        if any(kept.values()):
            self.change("drop_color", " ".join(each for each in kept if not kept[each]))

    def scene(self) -> Scene:
        return Scene(self.state.backdrop, self.state.drawing, tuple(self.state.draft), self.view)

    def status(self) -> str:
        drawing = self.state.drawing
        if self.problem:
            return "No trace"
        if self.busy or drawing is None:
            place = f"Image {self.image + 1} of {len(self.states)}: " * (len(self.states) > 1)
            return f"{place}{ACTIVITIES[self.state.stage]}..."
        if not self.tuning.value("regions"):
            drawing = replace(drawing, regions=())
        paths, nodes = counts(drawing)
        return f"{paths:,} path{'s' * (paths != 1)}, {nodes:,} nodes"

    def notes(self) -> str:
        return " ".join(map(sentence, self.state.drawing.notes if self.state.drawing else ()))

    def command(self) -> tuple[str, str]:
        """The command for this image, and what the user must know to run it."""
        subject = self.subjects[self.image]
        remark = "This command traces the image with the same settings."
        if not subject.file:
            remark += " The image is embedded or clipped, so first export it as image.png."
        if subject.edits:
            remark += " Give the touch-ups with --edits, as a picture."
        return self.tuning.command(subject), remark


def counts(drawing: Drawing) -> tuple[int, int]:
    """The paths and their nodes, as the SVG has them."""
    fills = drawing.fills + drawing.paints + drawing.regions
    nodes = sum(len(ring) // 3 for fill in fills for ring in fill.rings)
    for stroke in drawing.strokes:
        steps = len(stroke.curve) // 3
        for arc in stroke.arcs:
            steps += math.ceil(abs(arc.sweep) / LONGEST_ARC) - (arc.stop - arc.start)
        nodes += steps + (not stroke.closed)
    return len(drawing.strokes) + len(fills), nodes


def sentence(clause: str) -> str:
    """With the labels of the window in place of the command's flags."""

    def label(flag: re.Match[str]) -> str:
        named = PRESETS.get(flag[1]) or SETTINGS.get((flag[2] or "").replace("-", "_"))
        return f"“{named.label.partition(' (')[0]}”" if named else flag[0]

    clause = clause.replace("--mark-doubts", "the view “Doubts”")
    clause = re.sub(r"--preset ([a-z-]+)|--([a-z-]+)", label, clause)
    return f"{clause[:1].upper()}{clause[1:]}."
