"""The frames of a shot, traced in turn. Only the last one is remembered."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

from ..band.finding import NO_LINES
from ..cores import ONE_CORE, Cores
from ..drawing import Drawing
from ..errors import ShotError, TraceError
from ..image.decode import ImageSource, Picture, decode
from ..method import Found, Listener, find_graph, ignore
from ..options import Options
from ..output.pens import SAME_PAINT, SAME_PEN
from ..output.size import real_size
from ..page.measure import Pen
from ..pipeline import Shapes, finish, load, make_shapes, read_ink
from .carrying import carry_graph
from .coloring import colored_like, named_regions
from .heirs import Heritage, held_fills, with_new_names
from .kit import Palette
from .motion import Motion, Reference

BLANK = "no lines found, so this frame is empty"


@dataclass(frozen=True, eq=False)
class Frame:
    """What the next frame starts from."""

    reference: Reference
    found: Found
    shapes: Shapes
    drawing: Drawing


class Shot:
    """`colors_from` is a coloured copy of the first frame, whose colours the regions take."""

    def __init__(
        self,
        options: Options,
        edits: ImageSource | None = None,
        colors_from: ImageSource | None = None,
    ) -> None:
        self.model = None if colors_from is None else decode(colors_from)
        self.options = replace(options, regions=True) if self.model else options
        self.edits = edits
        self.size: tuple[int, int] | None = None
        self.reading: Pen | None = None
        self.last: Frame | None = None
        self.pens, self.paints = Palette(SAME_PEN), Palette(SAME_PAINT)
        self.stroke_names = (f"s{number}" for number in itertools.count(1))
        self.region_numbers = itertools.count(1)

    def trace(
        self, image: ImageSource | Picture, cores: Cores = ONE_CORE, on_stage: Listener = ignore
    ) -> Drawing:
        """The next frame. One that fails changes nothing, and a blank one has no shapes."""
        on_stage("decode")
        picture, touches = load(image, self.options, self.edits)
        self._check_size(picture)
        try:
            self.last = self._frame(picture, touches, cores, on_stage)
        except TraceError as error:
            if str(error) != NO_LINES:
                raise
            pixel_size = real_size(picture, self.options)[0]
            return Drawing(*picture.image.size, pixel_size=pixel_size, notes=(BLANK,))
        return self.last.drawing

    def _check_size(self, picture: Picture) -> None:
        self.size = self.size or picture.image.size
        for name, other in (("this frame", picture), ("the coloured copy", self.model)):
            if other and other.image.size != self.size:
                raise ShotError(
                    f"the frames of a shot must have one size, but {name} is {other.width} by "
                    f"{other.height} pixels and the first frame {self.size[0]} by {self.size[1]}"
                )

    def _frame(
        self, picture: Picture, touches: Picture | None, cores: Cores, on_stage: Listener
    ) -> Frame:
        options, last = self.options, self.last
        on_stage("band")
        ink = read_ink(picture, options, touches, self.reading)
        self.reading, width = ink.reading, ink.width / ink.scale
        if last is None:
            motion, reference, heritage = None, Reference.of(ink), None
            found = find_graph(picture, ink, options, cores, on_stage)
        else:
            on_stage("motion")
            motion, reference = last.reference.follow(ink)
            heritage = Heritage.of(last.shapes.strokes, motion, width)
            on_stage("fit")
            found = carry_graph(picture, ink, options, cores, last.found, motion)
        guides = heritage.guides if heritage else ()
        shapes = make_shapes(picture, ink, found, options, cores, on_stage, guides)
        strokes, fills = self.pens.colored(shapes.strokes), self.pens.colored(shapes.fills)
        if last and heritage:
            strokes = heritage.held(strokes, ink.graininess)
            fills = held_fills(fills, last.shapes.fills, heritage.motion, width)
        shapes = replace(shapes, strokes=self.pens.gauged(strokes), fills=fills)
        drawing = self._named(finish(picture, shapes, options, on_stage), motion, width)
        return Frame(reference, found, shapes, drawing)

    def _named(self, drawing: Drawing, motion: Motion | None, width: float) -> Drawing:
        earlier = self.last.drawing if self.last else Drawing(0, 0)
        size, painted = (drawing.width, drawing.height), self.options.paint and not self.model
        strokes, paints = list(drawing.strokes), self.paints.colored(drawing.paints)
        if motion:
            strokes = Heritage.of(earlier.strokes, motion, width).named(strokes)
            paints = held_fills(paints, earlier.paints, motion, width)
        regions = self.paints.colored(drawing.regions) if painted else drawing.regions
        regions = named_regions(
            regions, earlier.regions, motion, size, self.region_numbers, painted
        )
        if self.model and not self.last and regions:
            regions = colored_like(regions, self.model)
        named = with_new_names(strokes, self.stroke_names)
        return replace(drawing, strokes=named, paints=tuple(paints), regions=regions)
