"""Photos of a sheet on a table, generated."""

import numpy as np
from PIL import Image
from scipy import ndimage

from tests.drawings import heading, to_image
from tests.styles import through_jpeg

TABLES = ("dark", "glossy", "wood", "carpet", "gingham", "stripes", "tiles", "pale")


def _noise(shape, grain, rng):
    values = ndimage.gaussian_filter(rng.standard_normal(shape, np.float32), grain)
    return values / values.std()


def table(kind, size, rng):
    """Levels, as rows by columns by channels."""
    shape, unit = size[::-1], max(size) / 400
    y, x = np.mgrid[: shape[0], : shape[1]] / unit
    turned = (x + 1j * y) * heading(rng.uniform(0, 90))
    pitch, color = rng.uniform(12, 50), rng.uniform(20, 200, 3)
    if kind == "dark":
        return rng.uniform(8, 45) + np.zeros((*shape, 3))
    if kind == "glossy":
        glare = np.exp(-((np.abs(x + 1j * y - rng.choice([20, 380]) - 150j) / 110) ** 2))
        brushed = 1 + 0.06 * _noise(shape, (0.7, 20), rng)
        return ((15 + 235 * glare) * brushed)[..., None] * np.ones(3)
    if kind == "wood":
        grain = 1 + 0.15 * _noise(shape, rng.permutation([unit, 25 * unit]), rng)
        return grain[..., None] * (150, 100, 55) * rng.uniform(0.6, 1.4)
    if kind == "carpet":
        colors = np.array([color, (235, 230, 220), rng.uniform(0, 90, 3)])
        pattern = np.digitize(_noise(shape, rng.uniform(1, 6) * unit, rng), (-0.4, 0.4))
        return colors[pattern] * (1 + 0.08 * _noise(shape, 0.7, rng))[..., None]
    if kind == "gingham":
        woven = (turned.real // pitch % 2 + turned.imag // pitch % 2) / 2
    elif kind == "stripes":
        woven = turned.real // (pitch / 3) % 2
    elif kind == "tiles":
        woven = (turned.real % (2 * pitch) < 2) | (turned.imag % (2 * pitch) < 2)
        return (205, 200, 190) - woven[..., None] * rng.uniform(50, 130)
    else:
        return np.add((230, 228, 222), rng.choice([-12, -7, 9])) + np.zeros((*shape, 3))
    return 238 + woven[..., None] * (color - 238)


def perspective(source, target):
    """The function that takes four points to four others."""
    rows = [
        row
        for a, b in zip(source, target, strict=True)
        for row in (
            [a.real, a.imag, 1, 0, 0, 0, -b.real * a.real, -b.real * a.imag],
            [0, 0, 0, a.real, a.imag, 1, -b.imag * a.real, -b.imag * a.imag],
        )
    ]
    h = np.linalg.solve(rows, np.asarray(target, complex).view(float))

    def move(points):
        x, y = np.real(points), np.imag(points)
        top = h[0] * x + h[1] * y + h[2] + 1j * (h[3] * x + h[4] * y + h[5])
        return top / (h[6] * x + h[7] * y + 1)

    move.coefficients = tuple(h)
    return move


def seen_from(page_size, size, tilt, towards, turn, fill=0.8):
    """The page's corners in a phone's photo, taken `tilt` degrees off square."""
    width, height = page_size
    flat = np.array([0, width, width + 1j * height, 1j * height]) - (width + 1j * height) / 2
    flat *= heading(turn - towards)
    focal, limit = 0.8 * max(size), fill * np.array(size) / 2
    for distance in max(page_size) * 1.02 ** np.arange(-20, 100):
        depth = distance + flat.imag * np.sin(np.radians(tilt))
        corners = (flat.real + 1j * flat.imag * np.cos(np.radians(tilt))) * focal / depth
        corners *= heading(towards)
        if (np.abs(corners.view(float).reshape(4, 2)) < limit).all():
            break
    return corners + complex(*size) / 2


def lay(page, kind, corners, size, rng, shadow=False, thumb=False):
    """A photo of `page` with these corners, and the function that takes its points there."""
    box = np.array([0, page.width, page.width + 1j * page.height, 1j * page.height])
    back = perspective(2 * corners, box).coefficients
    double = (2 * size[0], 2 * size[1])
    sheet = page.convert("RGBA").transform(double, Image.PERSPECTIVE, back, Image.BILINEAR)
    sheet = np.asarray(sheet.reduce(2), np.float32)
    cover, unit = sheet[..., 3:] / 255, max(size) / 400
    cast = np.roll(ndimage.gaussian_filter(cover[..., 0], unit), round(1.5 * unit), (0, 1))
    ground = table(kind, size, rng) * (1 - rng.uniform(0.1, 0.45) * cast[..., None])
    photo = ground + cover * (sheet[..., :3] * (0.91, 0.9, 0.88) - ground)
    y, x = np.mgrid[: size[1], : size[0]]
    if thumb:
        place = (x + 1j * y - corners[:2].mean()) / (corners[1] - corners[0])
        inside = np.clip((1 - np.hypot(place.real / 0.06, place.imag / 0.07)) * 8, 0, 1)[..., None]
        photo += inside * (np.multiply((190, 130, 105), 0.7 + 0.3 * inside) - photo)
    across = ((x + 1j * y - complex(*size) / 2) * heading(rng.uniform(0, 360))).real / unit
    light = 0.95 + across / 2500 - shadow * 0.2 * (1 + np.tanh(across / rng.uniform(1, 12) - 2))
    photo = photo * light[..., None] + 2.5 * rng.standard_normal(photo.shape, np.float32)
    return through_jpeg(to_image(photo), 88), perspective(box, corners)
