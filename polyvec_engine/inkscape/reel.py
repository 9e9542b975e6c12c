"""A shot in a document: one layer, with a sublayer for each frame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from lxml import etree

from ..drawing import Drawing
from ..errors import ShotError
from ..options import Options
from ..output.markup import INKSCAPE
from ..output.svg import layer
from ..process import printable
from .geometry import Box
from .placing import Subject, Trace, combine


def check_sizes(frames: Iterable[Subject]) -> None:
    """Before any is traced, so that nobody waits for a refusal."""
    sizes: dict[tuple[int, int], str] = {}
    for frame in frames:
        sizes.setdefault(frame.picture.image.size, frame.name)
        if len(sizes) > 1:
            one, other = (f'"{name}" shows {x} by {y} pixels' for (x, y), name in sizes.items())
            raise ShotError(
                f"the frames of a shot must have one size, but {one} and {other}; to trace each "
                'alone, untick "The images are the frames of a shot"'
            )


def reel(frames: Sequence[tuple[str, Trace]], options: Options, millimetre: float) -> str:
    """Of frames that lie on top of each other, only the first is shown."""
    root, shown = etree.fromstring(layer(Drawing(0, 0), 1)), list[Box]()
    for number, (name, trace) in enumerate(frames, 1):
        xml = layer(*combine([trace], options, millimetre))
        frame = etree.fromstring(xml, etree.XMLParser(huge_tree=True))
        frame.set(f"{{{INKSCAPE}}}label", f"Frame {number}" + f": {printable(name)}" * bool(name))
        middle = trace.bounds.from_unit_square(0.5 + 0.5j)
        if any(0 < middle.real - b.x < b.width and 0 < middle.imag - b.y < b.height for b in shown):
            frame.set("style", "display:none")
        else:
            shown.append(trace.bounds)
        root.append(frame)
    return etree.tostring(root, encoding="unicode")
