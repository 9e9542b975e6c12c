"""A trace, painted, against the image that it came from."""

from __future__ import annotations

import io
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import numpy as np
import resvg_py
from PIL import Image, ImageDraw
from scipy import ndimage
from skimage.morphology import skeletonize

SPINE = "{http://www.inkscape.org/namespaces/inkscape}original-d"
VISIBLE = 0.4  # of black, once blurred over a quarter of the line's width
WRECKED = 0.6  # likeness


def on_white(image: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))


def darkness(image: Image.Image) -> np.ndarray:
    return 1 - np.asarray(on_white(image).convert("L"), np.float32) / 255


def in_pixels(svg: Path, size: tuple[int, int]) -> ET.Element:
    """The document on a page of the image's size, whatever real size it claims."""
    root = ET.parse(svg).getroot()
    root.attrib.update(width=str(size[0]), height=str(size[1]), preserveAspectRatio="none")
    return root


def paint(root: ET.Element) -> Image.Image:
    """Enlarged and shrunk again, since the renderer's own edges are coarse."""
    zoom = int(np.clip(5000 // max(int(root.get(side)) for side in ("width", "height")), 1, 4))
    png = resvg_py.svg_to_bytes(svg_string=ET.tostring(root, encoding="unicode"), zoom=zoom)
    return Image.open(io.BytesIO(bytes(png))).convert("RGBA").reduce(zoom)


def write_spines(root: ET.Element, target: Path) -> None:
    """A stroke of varying width counts as the centerline that its path effect keeps."""
    for node in root.iter():
        if SPINE in node.attrib:
            node.attrib.update(d=node.get(SPINE), fill="none", style="")
    ET.ElementTree(root).write(target)


def against_ink(ink: np.ndarray, painted: np.ndarray) -> tuple[Counter, np.ndarray]:
    """The sums, and a map of the flaws: +1 where ink was invented, -1 where it was lost."""
    spine = skeletonize(ink > 0.4)
    width = 2 * np.median(ndimage.distance_transform_edt(ink > 0.4)[spine]) - 0.5
    blurred = ndimage.gaussian_filter(painted - ink, max(0.8, width / 4))
    flaws = np.sign(blurred) * (np.abs(blurred) > VISIBLE)
    boxes = ndimage.find_objects(ndimage.label(ndimage.maximum_filter(flaws != 0, 3))[0])
    spots = sum(1 + max(side.stop - side.start for side in box) // (10 * width) for box in boxes)
    both, either = np.minimum(ink, painted), np.maximum(ink, painted)
    inked = either > 0.1  # the paper's own tint is not ink
    likeness = both[inked].sum() / either[inked].sum()
    sums = Counter(inks=1, likeness=likeness, wrecked=int(likeness < WRECKED))
    sums.update(flaws=spots, spine=spine.sum(), ink=ink[inked].sum())
    return sums, flaws


def against_sheet(truth: dict, image: Image.Image, painted: Image.Image) -> Counter:
    """A photo: paint belongs inside the outline of the writing, and must cover what is there."""
    canvas = Image.new("1", image.size)
    ImageDraw.Draw(canvas).polygon((np.array(truth["writing"]) * image.size).ravel().tolist(), 1)
    inside, drawn = np.asarray(canvas), np.asarray(painted)[..., 3] > 127
    grey = ndimage.uniform_filter(np.asarray(image.convert("L"), np.float32), 3)
    firm = grey < 0.7 * ndimage.uniform_filter(ndimage.grey_closing(grey, 31), 31)
    firm &= ndimage.minimum_filter(inside, 61)
    return Counter(
        photos=1,
        junk=(drawn & ~inside).sum() / max(drawn.sum(), 1),
        kept=(firm & ndimage.maximum_filter(drawn, 7)).sum() / firm.sum(),
    )
