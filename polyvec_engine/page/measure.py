"""How dark and how wide the pen is, and how much blur its texture and the paper's grain need."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Indices, Mask, Points
from ..geometry.morphology import dilate, erode, marked, quantile, quantiles, soften
from ..geometry.pieces import Pieces
from ..geometry.sampling import value_at
from .grain import SAMPLES, Grain, measure_grain
from .levels import FIRM, LEAST_MARK, LONG

RESOLVED = 2.5  # px; a thinner line shows its full darkness only where it is centred on a pixel
THIN_SHARE = 0.06  # of all line, for the thinnest pen to matter
WAVER = 0.5  # of the grain's height is added to that share, since it makes a line waver
CLEAR_PEN = 9.0  # standard deviations of grain at which edges stop being ragged
PALE_PEN = 0.45  # under this contrast, pencil and crayon catch only the top of the grain
# Widths along an edge, over which a line stays straight and texture does not. In cross-hatching
# the edge is broken at some of these, and comes back at others.
FLOW_REACHES = np.geomspace(1.5, 4.2, 6)
SPECKLE_FLOW = 0.15  # crayon and noise measure under 0.1, and small round type may under 0.25
SMOOTH_FLOW = 0.7  # lines this smooth need no blur
DITHER = 1.8  # px; finer marks may be the dots of a dithered grey
EDGE_BLUR = 1 / 6  # widths; more would not only even out edges, but run small letters together
MAX_BLUR = 10  # px, for the coarsest crayon
TILES, TILE = 6, 448  # in a large photo's sample, and px across each
DOTTED = 3  # firm dots or dashes that show a fine pen beside a broad one
SOFT_SHARE = 0.02  # of the edges of hard lines seem soft, where one pen runs beside another
SPECKS = 10_000  # times the grain: more small dots than the dust on such paper would make


@dataclass(frozen=True)
class Pen:
    """Lengths are in image pixels."""

    grain: Grain  # after the blur
    level: float  # the contrast of a firm stroke, above the paper's
    width: float
    thin: float  # the width of the thinnest lines
    length: float = 0.0  # of all lines
    flow: float = 0.0  # how well edges keep their direction, from 0 to 1
    blur: float = 0.0  # the standard deviation that evens out grain and texture
    exact: bool = False  # whether the contrast is the pen's coverage already, as in digital art

    @property
    def noise(self) -> float:
        """The standard deviation of the grain, as a share of the pen's darkness."""
        return self.grain.sigma / self.level

    @property
    def is_clear(self) -> bool:
        """Whether grain leaves the lines whole, so that no more blur is needed."""
        return CLEAR_PEN * self.noise < 1 and (self.blur > 0 or self.level > PALE_PEN)

    @property
    def is_line(self) -> bool:
        """Whether the marks are no speckle. Tight type has no more flow, but one crisp pen."""
        crisp = self.is_clear and not self.blur and DITHER < self.width < 2 * self.thin
        return self.flow > SPECKLE_FLOW or crisp

    @property
    def merit(self) -> float:
        """The flow, less the share of the line's width that was given up to blur for it."""
        return self.flow - self.blur / self.width


def measure_pen(contrast: Floats, valid: Mask, grain: Grain | None = None) -> Pen | None:
    """The pen at the blur that best shows its marks as lines; None for blank paper.

    The paper's `grain` is measured unless it is known.
    """
    if grain is None and contrast.size > 2 * TILES * TILE**2:
        contrast, valid, share = _sample(contrast, valid)
        pen = measure_pen(contrast, valid)
        return pen and replace(pen, length=pen.length / share)
    tried: list[Pen] = []
    for pen in _ever_softer(contrast, valid, grain):
        if grain and pen.blur and not tried and (dots := _measure_dots(contrast, valid, grain)):
            return dots  # those of digital art are meant, and no texture
        if any(x.is_clear for x in tried) and _is_too_soft(pen, tried[0], tried[-1]):
            break
        tried.append(pen)
        # The least blur has a variance of a half, which fine lines cannot bear.
        is_fine = pen.is_line and DITHER < pen.width < 0.5**0.5 / EDGE_BLUR
        if pen.is_clear and (pen.flow > SMOOTH_FLOW or (is_fine and not pen.blur)):
            break
    lines = [pen for pen in tried if pen.is_line and pen.merit > 0]
    if clear := [pen for pen in lines if pen.is_clear]:
        return max(clear, key=lambda pen: pen.merit)
    if faint := [pen for pen in lines if pen.merit > SPECKLE_FLOW]:
        return max(faint, key=lambda pen: -pen.noise)
    return _measure_dots(contrast, valid, grain or measure_grain(contrast, valid))


def is_hard(values: Floats) -> bool:
    """Whether edges step from the ground to a pen's full strength, with no pixel in between."""
    edges = soft = 0
    for plane in (values, values.T):
        rows = plane[:: max(1, len(plane) // 200)]
        before, here, after = rows[:, :-2], rows[:, 1:-1], rows[:, 2:]
        low, high = np.minimum(before, after), np.maximum(before, after)
        edge = (here > 0.1 * rows.max()) & (low < 0.5 * here)
        edges += int(edge.sum())
        soft += int(np.sum(edge & (here < 0.9 * high)))
    return bool(soft < SOFT_SHARE * edges)


def _is_too_soft(pen: Pen, sharp: Pen, last: Pen) -> bool:
    """Whether the blur of `pen` harms the marks, as they were with none or with a step less."""
    if sharp.is_line:
        return pen.blur > EDGE_BLUR * sharp.width if sharp.width > DITHER else pen.flow < sharp.flow
    return pen.blur > pen.width / 2 or last.merit > max(pen.merit, SPECKLE_FLOW)


def _sample(contrast: Floats, valid: Mask) -> tuple[Floats, Mask, float]:
    """A strip of tiles that stand for the ink of a large photo, and their share of that ink."""
    grain = measure_grain(contrast, valid)
    marks = ((contrast[::4, ::4] - grain.zero - grain.floor).clip(0) * valid[::4, ::4]) ** 2
    starts = [np.arange(0, count, TILE // 4) for count in marks.shape]
    ink = np.add.reduceat(np.add.reduceat(marks, starts[0]), starts[1], axis=1) + 1e-9
    weights = np.minimum(ink, np.sort(ink, axis=None)[-TILES]).ravel()  # none is picked twice
    places = (np.arange(TILES) + 0.5) / TILES * weights.sum()
    chosen = np.unique(np.searchsorted(weights.cumsum(), places))
    values = np.full((len(chosen), TILE + 1, TILE), grain.zero, np.float32)  # a row parts them
    shown = np.zeros(values.shape, bool)
    for place, (row, column) in enumerate(zip(*np.divmod(chosen, ink.shape[1]), strict=True)):
        box = np.s_[row * TILE : (row + 1) * TILE, column * TILE : (column + 1) * TILE]
        rows, columns = contrast[box].shape
        values[place, :rows, :columns], shown[place, :rows, :columns] = contrast[box], valid[box]
    return values.reshape(-1, TILE), shown.reshape(-1, TILE), ink.ravel()[chosen].sum() / ink.sum()


def _ever_softer(contrast: Floats, valid: Mask, grain: Grain | None) -> Iterator[Pen]:
    """The lines found under blurs that about double in variance, at ever lower resolution."""
    step, variance = 1, 0.0
    while variance < MAX_BLUR**2:
        pen = _measure_lines(contrast, valid, grain or measure_grain(contrast, valid))
        if pen is not None:
            yield replace(
                pen,
                width=pen.width * step,
                thin=pen.thin * step,
                length=pen.length * step,
                blur=variance**0.5,
            )
        coarse = variance >= 2 * step**2 or (pen is not None and pen.width > 8)
        if coarse and min(contrast.shape) > 2 * LEAST_MARK:
            contrast, valid = np.asarray(Image.fromarray(contrast).reduce(2)), valid[::2, ::2]
            variance, step = variance + step**2 / 4, 2 * step
        for _ in range(int(np.clip(round(2 * variance / step**2), 1, 4))):
            contrast, variance = soften(contrast), variance + step**2 / 2


def _firm_pieces(contrast: Floats, valid: Mask, grain: Grain) -> tuple[Pieces, float]:
    """The marks that are a fair share as dark as most ink, and the contrast that they exceed."""
    marks = contrast[(contrast > grain.zero + grain.floor) & valid] - grain.zero
    marks = marks[:: len(marks) // (4 * SAMPLES) + 1]
    firm = max(FIRM * quantile(marks, marks**2, 0.5), grain.floor) if len(marks) else np.inf
    return Pieces.of((contrast > grain.zero + firm) & valid), firm


def _measure_lines(contrast: Floats, valid: Mask, grain: Grain) -> Pen | None:
    pieces, firm = _firm_pieces(contrast, valid, grain)
    if not pieces.count:
        return None
    values = pieces.values(contrast) - grain.zero
    widths, peaks = _cross_sections(pieces.pixels, pieces.shape, values)
    lengths = values / peaks / widths  # each pixel's share of its line's length
    usual = pieces.total(values / peaks * widths) / pieces.total(values / peaks)
    long = pieces.total(lengths) > np.maximum(LONG * usual, LEAST_MARK)
    strong = pieces.greatest(values) > 1.5 * grain.floor
    on_line = np.flatnonzero((long & strong)[pieces.owner])
    if not len(on_line):
        return None
    on_line = on_line[:: len(on_line) // SAMPLES | 1]
    widths, peaks = widths[on_line], peaks[on_line]
    along = lengths[on_line] * np.clip(peaks / firm - 1.2, 0.01, 0.6)  # faint lines seem too thin
    if quantile(widths, along, THIN_SHARE) < RESOLVED:
        # How a hairline falls on the pixels changes its peak, but not the amount of its ink.
        masses = _masses(pieces, on_line, contrast, grain.zero) / quantile(peaks, along, 0.97)
        widths += np.interp(widths, (2, RESOLVED), (1, 0)) * (np.clip(masses, 1, widths) - widths)
    width = _middle(widths, along)
    level = quantile(peaks, along, 0.7 if width > RESOLVED else 0.97)
    thin_share = THIN_SHARE + WAVER * grain.floor / level
    thin = quantile(widths, along * np.where(peaks > 2 * firm, 1, 0.1), thin_share)
    dots = ~long & (pieces.greatest(values) > 0.9)
    if np.count_nonzero(dots) >= DOTTED:
        thin = min(thin, float(np.median(usual[dots])))
    return Pen(
        grain,
        level=level,
        width=width,
        thin=thin,
        length=float(lengths.sum()),
        flow=_flow(contrast, pieces.points[on_line], width),
    )


def _middle(widths: Floats, weights: Floats) -> float:
    """A median that moves gradually from one pen's width to another's as their shares change."""
    return float(np.exp(np.log(quantiles(widths, weights, np.linspace(0.4, 0.6, 9))).mean()))


def _masses(pieces: Pieces, chosen: Indices, contrast: Floats, zero: float) -> Floats:
    """The ink across the line through each `chosen` pixel, with that of its soft edges."""
    wider = np.flatnonzero(dilate(marked(pieces.shape, pieces.pixels), 1))
    widths, peaks = _cross_sections(wider, pieces.shape, (contrast.take(wider) - zero).clip(1e-6))
    return (widths * peaks)[np.searchsorted(wider, pieces.pixels[chosen])]


def typical_width(darkness: Floats, where: Mask) -> float:
    """Of the lines in `where`, or 0 if there are none."""
    pixels = np.flatnonzero(where)
    pixels = pixels[darkness.take(pixels) > 0.05]
    if not len(pixels):
        return 0.0
    values = darkness.take(pixels)
    widths, peaks = _cross_sections(pixels, where.shape, values)
    step = len(widths) // SAMPLES | 1
    return _middle(widths[::step], (values / peaks / widths)[::step])


def _measure_dots(contrast: Floats, valid: Mask, grain: Grain) -> Pen | None:
    """Dots and solid shapes alone are a drawing, if they are far plainer than dust and noise."""
    pieces, _ = _firm_pieces(contrast, valid, grain)
    values = pieces.values(contrast) - grain.zero
    peaks, mass = pieces.greatest(values), pieces.total(values)
    sizes = np.sqrt(mass / peaks)
    rough = pieces.mean(pieces.values(erode(pieces.mask(peaks > 0), 1))) < 0.1
    bold = (peaks > 3 * grain.floor + 0.1) & (sizes > 1.8) & ~(rough & (sizes > LEAST_MARK))
    if np.count_nonzero(bold) < 1 + SPECKS * grain.sigma:
        bold &= sizes > LEAST_MARK / 2
    if mass[bold].sum() <= mass.sum() / 2:
        return None
    size = float(np.median(sizes[bold]))
    width = min(size, max(4.0, size / 24))  # fine enough for the outlines of shapes
    return Pen(grain, float(np.median(peaks[bold])), width, width)


def _flow(contrast: Floats, points: Points, width: float) -> float:
    """How well edges keep their direction: 1 on smooth lines, 0 in speckle."""
    points = np.concatenate([points + 1, points + 1j])  # a hairline has its edges only beside it
    points = points[:: 8 * len(points) // SAMPLES + 1]  # each gradient reads eight pixels
    here = _gradient(contrast, points)
    along = 1j * here / np.maximum(np.abs(here), 1e-9) * max(width, 2)
    best = -1.0
    for reach in FLOW_REACHES:
        turns = here * _gradient(contrast, points + reach * along).conj()
        sizes = np.abs(turns) + 1e-9
        if (best := max(best, float(((turns**2).real / sizes).sum() / sizes.sum()))) > SMOOTH_FLOW:
            break
    return best


def _gradient(contrast: Floats, points: Points) -> Points:
    """Sobel's, up to a factor."""
    steps = np.array([1, 1j, -1, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    return (value_at(contrast, points[:, None] + steps) * (steps / np.abs(steps) ** 2)).sum(axis=1)


def _cross_sections(
    pixels: Indices, shape: tuple[int, ...], values: Floats
) -> tuple[Floats, Floats]:
    """The width and peak of the line through each pixel, from its runs across and down."""
    rows, columns = np.divmod(pixels, shape[1])
    across, peak_across = _runs(rows * (shape[1] + 1) + columns, values)
    order = np.argsort(columns.astype(np.min_scalar_type(shape[1])), kind="stable")
    down, peak_down = np.empty_like(across), np.empty_like(peak_across)
    down[order], peak_down[order] = _runs((columns * (shape[0] + 1) + rows)[order], values[order])
    peaks = np.minimum(peak_across, peak_down)
    return across * down / np.hypot(across, down) / peaks, peaks


def _runs(places: Indices, values: Floats) -> tuple[Floats, Floats]:
    """For each value, the sum and the peak of its run of consecutive places."""
    starts = np.flatnonzero(np.diff(places, prepend=-2) > 1)
    counts = np.diff(starts, append=len(places))
    sums, peaks = np.add.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return sums.repeat(counts), peaks.repeat(counts)
