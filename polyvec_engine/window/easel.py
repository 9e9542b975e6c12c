"""The widget that shows the picture, with zoom and pan. A thread paints, so it never waits."""

from __future__ import annotations

import io
import sys
import tkinter as tk
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from .viewport import Viewport
from .views import DESK, Scene, paint

NOTCH = 1.3  # the zoom of one step of the wheel
STEP_DELTA = 5 if sys.platform == "darwin" and tk.TkVersion < 9 else 120  # what Tk reports for one


class Easel(tk.Canvas):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent, background=DESK, highlightthickness=0, cursor="fleur")
        self.viewport = Viewport(1 + 1j, 0, 1)
        self.shown: tuple[Scene, Viewport] | None = None
        self._page, self._whole, self._grip = 1 + 1j, True, 0j
        self._photo, self._painter = tk.PhotoImage(master=self), ThreadPoolExecutor(1)
        self._painting: tuple[Scene, Viewport, Future[bytes]] | None = None
        self._item = self.create_image(0, 0, anchor="nw", image=self._photo)
        for button in (1, 2):
            self.bind(f"<Button-{button}>", lambda event: self._drag(event, holding=False))
            self.bind(f"<B{button}-Motion>", self._drag)
        for turn in ("<MouseWheel>", "<Button-4>", "<Button-5>"):
            self.bind(turn, self._wheel)

    def destroy(self) -> None:
        self._painter.shutdown()
        super().destroy()

    def fit(self) -> None:
        self._whole = True

    def zoom(self, steps: float, at: complex | None = None) -> None:
        at = self.viewport.size / 2 if at is None else at
        self.viewport, self._whole = self.viewport.zoomed(NOTCH**steps, at), False

    def show(self, scene: Scene) -> None:
        """Call it often. Until a new picture is ready, the last one moves with the pointer."""
        size = complex(self.winfo_width(), self.winfo_height())
        if scene.backdrop and scene.backdrop.size != self._page:
            self._page, self._whole = scene.backdrop.size, True
        fitted = Viewport.fitting(self._page, size)
        self.viewport = fitted if self._whole else replace(self.viewport, size=size)
        if self._painting and self._painting[2].done():
            (painted, viewport, picture), self._painting = self._painting, None
            self.shown = painted, viewport
            self._photo.configure(data=picture.result(), format="ppm", width=0, height=0)
        if not self._painting and self.shown != (scene, self.viewport):
            picture = self._painter.submit(_as_ppm, scene, self.viewport)
            self._painting = scene, self.viewport, picture
        if self.shown and self.shown[1].zoom == self.viewport.zoom:
            (corner,) = self.viewport.to_screen(np.array([self.shown[1].to_image(0)]))
            self.coords(self._item, round(corner.real), round(corner.imag))

    def _drag(self, event: tk.Event, holding: bool = True) -> None:
        at = complex(event.x, event.y)
        if holding:
            self.viewport, self._whole = self.viewport.panned(at - self._grip), False
        self._grip = at

    def _wheel(self, event: tk.Event) -> None:
        steps = {4: 1, 5: -1}.get(event.num) or event.delta / STEP_DELTA
        self.zoom(steps, complex(event.x, event.y))


def _as_ppm(scene: Scene, viewport: Viewport) -> bytes:
    """Tk reads this format itself. Pillow's own bridge to Tk is a further package on Debian."""
    stream = io.BytesIO()
    paint(scene, viewport).save(stream, "PPM")
    return stream.getvalue()
