"""How dark and how wide the pen is, and how much blur its texture and the paper's grain need."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Indices, Mask, Points
from ..geometry.morphology import dilate, erode, marked, quantile, soften
from ..geometry.pieces import Pieces
from ..geometry.sampling import value_at
from .grain import SAMPLES, Grain, measure_grain

FIRM_SHARE = 0.3  # of the pen's darkness, for a line to count towards the typical width
LINE_LENGTH = 3.0  # widths; a shorter piece is a dot or a solid area
MIN_LINE = 12  # px; grain makes shorter streaks
RESOLVED = 2.5  # px; a thinner line shows its full darkness only where it is centred on a pixel
THIN_SHARE = 0.06  # of all line, for the thinnest pen to matter
HATCHED = 0.35  # of the picture inked, at which most sections run through a crossing
CLEAR_PEN = 9.0  # standard deviations of grain at which edges stop being ragged
SPECKLED = 0.25  # of all length in loose specks, at which a little blur pays
PALE_PEN = 0.45  # as it does under this contrast: pencil and crayon catch only the top of the grain
FLOW_SAMPLES = 4_000
HAIRLINE = 1.2  # px; such a line has its edges, and so its gradient, only beside it
FLOW_REACH = 1.5  # widths along an edge, over which a line stays straight and texture does not
HATCH_REACHES = (1.3, 1.6, 2, 2.4, 2.8)  # times that: in cross-hatching an edge comes back
SPECKLE_FLOW = 0.15  # crayon and noise measure under 0.1, and small round type may under 0.25
TEXTURE_FLOW = 0.3  # dense hatching and small handwriting measure more
LINE_FLOW = 0.55  # what a blur must reach to have turned texture into lines,
FLOW_GAIN = 0.25  # and what it must gain
SMOOTH_FLOW = 0.7  # lines this smooth need no blur
DITHER = 1.8  # px; finer marks may be the dots of a dithered grey
FUSED = 2.5  # times their width, to which no blur that only evens out texture swells clear lines
MAX_VARIANCE = 100  # px², of the blur for the coarsest crayon
TILES, TILE, SEAM = 6, 448, 8  # px across each, and between them, of a large photo's sample
PLAIN_DOT = 3  # px of full ink, from which a mark of digital art is a dot and no speck
DOTTED = 3  # such dots or dashes, that show a fine pen beside a broad one
STIPPLE_DOTS = 100  # more small dots than dust would make


@dataclass(frozen=True)
class Pen:
    """Lengths are in image pixels."""

    grain: Grain  # after the blur
    level: float  # the contrast of a firm stroke, above the paper's
    width: float
    thin: float  # the width of the thinnest lines
    length: float = 0.0  # of all lines
    specks: float = 0.0  # the share of that length which is in short pieces
    flow: float = 0.0  # how well edges keep their direction, from 0 to 1
    blur: float = 0.0  # the standard deviation that evens out grain and texture
    exact: bool = False  # whether the contrast is the pen's coverage already, as in digital art

    @property
    def is_clear(self) -> bool:
        """Whether grain leaves the lines whole, so that no more blur is needed."""
        rubbed = self.grain.sigma > 0 and self.level < PALE_PEN
        ragged = not self.blur and (rubbed or self.specks > SPECKLED)
        return self.level > CLEAR_PEN * self.grain.sigma and not ragged


def measure_pen(contrast: Floats, valid: Mask, grain: Grain | None = None) -> Pen | None:
    """The pen at the least blur that shows its marks as lines; None for blank paper.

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
        tried.append(pen)
        sharp, first = tried[0], tried[0].flow
        has_lines = first > SPECKLE_FLOW and sharp.is_clear and sharp.width > DITHER
        if has_lines and pen.width > FUSED * sharp.width:
            return sharp  # the blur has run a row of small letters into one line
        needed = min(SMOOTH_FLOW, max(LINE_FLOW, first + FLOW_GAIN))
        if pen.flow >= needed and pen.is_clear:
            return pen
        if pen.blur > pen.width / 2 or (first > TEXTURE_FLOW and pen.flow < first):
            break  # more blur would only run the lines together
    lines = [pen for pen in tried if pen.flow > (TEXTURE_FLOW if pen.blur else SPECKLE_FLOW)]
    if not lines:
        return _measure_dots(contrast, valid, grain or measure_grain(contrast, valid))
    clearest = max(lines, key=lambda pen: pen.level / (pen.grain.sigma + 1e-6))
    return next((pen for pen in lines if pen.is_clear), clearest)


def _sample(contrast: Floats, valid: Mask) -> tuple[Floats, Mask, float]:
    """A strip of tiles that stand for the ink of a large photo, and their share of that ink."""
    grain = measure_grain(contrast, valid)
    marks = ((contrast[::4, ::4] - grain.zero - grain.floor).clip(0) * valid[::4, ::4]) ** 2
    starts = [np.arange(0, count, TILE // 4) for count in marks.shape]
    ink = np.add.reduceat(np.add.reduceat(marks, starts[0]), starts[1], axis=1) + 1e-9
    weights = np.minimum(ink, np.sort(ink, axis=None)[-TILES]).ravel()  # none is picked twice
    places = (np.arange(TILES) + 0.5) / TILES * weights.sum()
    chosen = np.unique(np.searchsorted(weights.cumsum(), places))
    values = np.full((len(chosen), TILE + SEAM, TILE), grain.zero, np.float32)
    shown = np.zeros(values.shape, bool)
    for place, (row, column) in enumerate(zip(*np.divmod(chosen, ink.shape[1]), strict=True)):
        box = np.s_[row * TILE : (row + 1) * TILE, column * TILE : (column + 1) * TILE]
        rows, columns = contrast[box].shape
        values[place, :rows, :columns], shown[place, :rows, :columns] = contrast[box], valid[box]
    return values.reshape(-1, TILE), shown.reshape(-1, TILE), ink.ravel()[chosen].sum() / ink.sum()


def _ever_softer(contrast: Floats, valid: Mask, grain: Grain | None) -> Iterator[Pen]:
    """The lines found under blurs that about double in variance, at ever lower resolution."""
    step, variance = 1, 0.0
    while variance < MAX_VARIANCE:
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
        if coarse and min(contrast.shape) > 2 * MIN_LINE:
            contrast, valid = np.asarray(Image.fromarray(contrast).reduce(2)), valid[::2, ::2]
            variance, step = variance + step**2 / 4, 2 * step
        for _ in range(int(np.clip(round(2 * variance / step**2), 1, 4))):
            contrast, variance = soften(contrast), variance + step**2 / 2


def _firm_pieces(contrast: Floats, valid: Mask, grain: Grain) -> tuple[Pieces, float]:
    """The marks that are a fair share as dark as most ink, and the contrast that they exceed."""
    marks = contrast[(contrast > grain.zero + grain.floor) & valid] - grain.zero
    marks = marks[:: len(marks) // (4 * SAMPLES) + 1]
    firm = max(FIRM_SHARE * quantile(marks, marks**2, 0.5), grain.floor) if len(marks) else np.inf
    return Pieces.of((contrast > grain.zero + firm) & valid), firm


def _measure_lines(contrast: Floats, valid: Mask, grain: Grain) -> Pen | None:
    pieces, firm = _firm_pieces(contrast, valid, grain)
    if not pieces.count:
        return None
    values = pieces.values(contrast) - grain.zero
    widths, peaks = _cross_sections(pieces, values)
    lengths = values / peaks / widths  # each pixel's share of its line's length
    usual = pieces.total(values / peaks * widths) / pieces.total(values / peaks)
    long = pieces.total(lengths) > np.maximum(LINE_LENGTH * usual, MIN_LINE)
    strong = pieces.greatest(values) > 1.5 * grain.floor
    on_line = (long & strong)[pieces.owner]
    if not on_line.any():
        return None
    widths, peaks = widths[on_line], peaks[on_line]
    along = lengths[on_line] * np.clip(peaks / firm - 1.2, 0.01, 0.6)  # faint lines seem too thin
    plain = (pieces.total(values) > PLAIN_DOT) & (pieces.greatest(values) > 0.9) & (not grain.sigma)
    hatched = len(pieces.pixels) > HATCHED * contrast.size
    if quantile(widths, along, THIN_SHARE) < RESOLVED:
        # How a hairline falls on the pixels changes its peak, but not the amount of its ink.
        masses = _masses(pieces, contrast, grain.zero)[on_line] / quantile(peaks, along, 0.97)
        widths += np.interp(widths, (2, RESOLVED), (1, 0)) * (np.clip(masses, 1, widths) - widths)
    width = _middle(widths, along, 0.15 if hatched else 0.5)
    thin_share = THIN_SHARE * (2 if grain.sigma else 1)  # real pens waver
    thin = quantile(widths, along * np.where(peaks > 2 * firm, 1, 0.1), thin_share)
    if np.count_nonzero(plain & ~long) >= DOTTED:
        thin = min(thin, float(np.median(usual[plain & ~long])))
    return Pen(
        grain,
        level=quantile(peaks, along, 0.7 if width > RESOLVED else 0.97),
        width=width,
        thin=thin,
        length=float(lengths.sum()),
        specks=float(lengths[~on_line & ~plain[pieces.owner]].sum() / lengths.sum()),
        flow=_flow(contrast, pieces.points[on_line], width),
    )


def _middle(widths: Floats, weights: Floats, share: float) -> float:
    """A quantile that moves gradually from one pen's width to another's as their shares change."""
    logs = [np.log(quantile(widths, weights, x * share)) for x in np.linspace(0.8, 1.2, 9)]
    return float(np.exp(np.mean(logs)))


def _masses(pieces: Pieces, contrast: Floats, zero: float) -> Floats:
    """The ink across the line through each pixel, with that of its soft edges."""
    wider = Pieces.of(dilate(marked(pieces.shape, pieces.pixels), 1))
    values = (wider.values(contrast) - zero).clip(1e-6)
    widths, peaks = _cross_sections(wider, values)
    return (widths * peaks)[np.searchsorted(wider.pixels, pieces.pixels)]


def typical_width(darkness: Floats, where: Mask) -> float:
    """Of the lines in `where`, or 0 if there are none."""
    pieces = Pieces.of(where & (darkness > 0.05))
    if not pieces.count:
        return 0.0
    values = pieces.values(darkness)
    widths, peaks = _cross_sections(pieces, values)
    return _middle(widths, values / widths, 0.5)


def _measure_dots(contrast: Floats, valid: Mask, grain: Grain) -> Pen | None:
    """Dots and solid shapes alone are a drawing, if they are far plainer than dust and noise."""
    pieces, _ = _firm_pieces(contrast, valid, grain)
    values = pieces.values(contrast) - grain.zero
    peaks, mass = pieces.greatest(values), pieces.total(values)
    sizes = np.sqrt(mass / peaks)
    rough = pieces.mean(pieces.values(erode(pieces.mask(peaks > 0), 1))) < 0.1
    bold = (peaks > 3 * grain.floor + 0.1) & (sizes > 1.8) & ~(rough & (sizes > MIN_LINE))
    if np.count_nonzero(bold) < (STIPPLE_DOTS if grain.sigma else 1):
        bold &= sizes > MIN_LINE / 2
    if mass[bold].sum() <= mass.sum() / 2:
        return None
    size = float(np.median(sizes[bold]))
    width = min(size, max(4.0, size / 24))  # fine enough for the outlines of shapes
    return Pen(grain, float(np.median(peaks[bold])), width, width)


def _flow(contrast: Floats, points: Points, width: float) -> float:
    """How well edges keep their direction: 1 on smooth lines, 0 in speckle."""
    points = points[:: len(points) // FLOW_SAMPLES + 1]
    if width < HAIRLINE:
        points = np.concatenate([points + 1, points + 1j])
    here = _gradient(contrast, points)
    along = 1j * here / np.maximum(np.abs(here), 1e-9) * max(FLOW_REACH * width, 3)

    def agreement(times: float) -> float:
        turns = here * _gradient(contrast, points + times * along).conj()
        return float(
            ((turns**2).real / (np.abs(turns) + 1e-9)).sum() / (np.abs(turns).sum() + 1e-9)
        )

    near = agreement(1)
    return near if near > LINE_FLOW else max(near, *map(agreement, HATCH_REACHES))


def _gradient(contrast: Floats, points: Points) -> Points:
    """Sobel's, up to a factor."""
    steps = np.array([1, 1j, -1, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    return (value_at(contrast, points[:, None] + steps) * (steps / np.abs(steps) ** 2)).sum(axis=1)


def _cross_sections(pieces: Pieces, values: Floats) -> tuple[Floats, Floats]:
    """The width and peak of the line through each pixel, from its runs across and down."""
    rows, columns = np.divmod(pieces.pixels, pieces.shape[1])
    across, peak_across = _runs(rows * (pieces.shape[1] + 1) + columns, values)
    order = np.argsort(columns.astype(np.min_scalar_type(pieces.shape[1])), kind="stable")
    down, peak_down = np.empty_like(across), np.empty_like(peak_across)
    down[order], peak_down[order] = _runs(
        (columns * (pieces.shape[0] + 1) + rows)[order], values[order]
    )
    peaks = np.minimum(peak_across, peak_down)
    return across * down / np.hypot(across, down) / peaks, peaks


def _runs(places: Indices, values: Floats) -> tuple[Floats, Floats]:
    """For each value, the sum and the peak of its run of consecutive places."""
    starts = np.flatnonzero(np.diff(places, prepend=-2) > 1)
    counts = np.diff(starts, append=len(places))
    sums, peaks = np.add.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return sums.repeat(counts), peaks.repeat(counts)
