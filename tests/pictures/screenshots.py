"""The manual's pictures of the window and of the dialog. It needs Inkscape, Xvfb and xdotool."""

import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageGrab

from polyvec_engine.inkscape.dialog import TABS
from tests.drawings import circle, line, render
from tests.extension.documents import document, image
from tests.extension.inkscape import TITLE, Inkscape
from tests.pictures import subjects
from tests.programs import COMMAND, ROOT, run
from tests.screen import virtual_display, xdotool
from tests.styles import pencil
from tests.window.driver import opened
from tests.window.samples import subject

SIZE = 960, 780
GUIDES = [line(40 + 520j, 920 + 520j), line(450 + 30j, 450 + 740j), circle(142 + 150j, 118)]


def inked_over_blue():
    ink = pencil([1.5 * stroke for stroke in subjects.seascape()], SIZE, 4.5).image.convert("RGB")
    blue = render(GUIDES, SIZE, 3.5, ink=(90, 170, 240), paper=[255] * 3)
    return Image.fromarray(np.uint8(np.asarray(ink) / 255 * np.asarray(blue)))


def grabbed(display, x, y, width, height):
    return ImageGrab.grab((x, y, x + width, y + height), xdisplay=display)


def save(pictures, columns, name):
    width, height = (side + 8 for side in pictures[0].size)
    sheet = Image.new("RGB", (columns * width - 8, len(pictures) // columns * height - 8), "white")
    for place, picture in enumerate(pictures):
        sheet.paste(picture, (place % columns * width, place // columns * height))
    few = sheet.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    few.save(ROOT / "docs/images" / f"{name}.png", optimize=True)


def of_the_window(display):
    with opened(display, [subject(inked_over_blue())]) as window:

        def after(*clicks, of=window.shell):
            for name in clicks:
                window.click(name)
            window.do("mousemove", 1270, 890)
            window.settle()
            window.shell.after(100, window.shell.quit)
            window.shell.mainloop()
            place = of.winfo_rootx(), of.winfo_rooty(), of.winfo_width(), of.winfo_height()
            return grabbed(display, *place)

        save([after(max(window.session.swatches()), "Paths")], 1, "window")
        views = [after(x, of=window.shell.easel) for x in ("As drawn", "Regions", "Route")]
        save([each.reduce(2) for each in views], 3, "views")


def of_the_dialog(display, folder):
    inkscape, drawing = Inkscape(display, folder), folder / "drawing.svg"
    run([*COMMAND, "--install-extension"], INKSCAPE_PROFILE_DIR=inkscape.profile)
    drawing.write_text(document(image()))
    tabs = []
    for name, *_ in TABS:
        inkscape.set_preferences(tab=name)
        with inkscape.opened(drawing, "org.polyvec.trace"):
            dialog = inkscape.window(TITLE)
            time.sleep(2)
            xdotool(display, "windowmove", dialog, 0, 0, "windowraise", dialog, "sleep", 1)
            size = xdotool(display, "getwindowgeometry", dialog).split()[-1]
            tabs.append(grabbed(display, 0, 0, *map(int, size.split("x"))))
    save(tabs, 3, "dialog")


if __name__ == "__main__":
    with virtual_display() as screen, tempfile.TemporaryDirectory() as scratch:
        of_the_window(screen)
        of_the_dialog(screen, Path(scratch))
