"""Any supported image, as an upright 8-bit picture."""

from __future__ import annotations

import io
import os
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from ..errors import TraceError

ImageSource = str | os.PathLike[str] | bytes | Image.Image | NDArray[Any]


@dataclass(frozen=True, eq=False)
class Picture:
    """An upright image in Pillow's mode L, LA, RGB or RGBA."""

    image: Image.Image

    @property
    def width(self) -> int:
        return self.image.width

    @property
    def height(self) -> int:
        return self.image.height


def decode(source: ImageSource) -> Picture:
    try:
        if isinstance(source, np.ndarray):
            image = Image.fromarray(source)
        elif isinstance(source, Image.Image):
            image = source
        else:
            image = Image.open(io.BytesIO(source) if isinstance(source, bytes) else source)
        image = ImageOps.exif_transpose(image)
    except OSError as error:
        raise TraceError("the file is not a readable image") from error
    return Picture(image if image.mode in ("L", "RGB") else image.convert("RGBA"))
