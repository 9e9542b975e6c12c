"""Real Inkscape, in a profile of its own."""

import os
import re
import subprocess
from contextlib import contextmanager
from functools import cached_property

import numpy as np
from PIL import Image

from tests.programs import environment, run, wait_until
from tests.screen import window_named, xdotool

# The Python of most Inkscape builds lacks these, and this machine's may have them.
WITHOUT_LIBRARIES = "import sys\nsys.modules.update(scipy=None, skimage=None, PIL=None)\n"
TITLE = "PolyVector Trace"
CHANGED, UNCHANGED = r"\*.* - Inkscape", "[^*].* - Inkscape"  # the titles of its own window
# Places in the preview window, at its first size.
BUTTONS = {"Apply": (1112, 774), "Cancel": (994, 774), "hide": (700, 774), "plotter": (1040, 50)}


class Inkscape:
    def __init__(self, display, folder, libraries=False):
        self.profile = folder / "profile"
        self.extensions = self.profile / "extensions"
        self.extensions.mkdir(parents=True)
        self.log = folder / "messages.txt"
        if not libraries:
            (folder / "sitecustomize.py").write_text(WITHOUT_LIBRARIES)
        self.command = ["inkscape", f"--app-id-tag=test{os.getpid()}"]
        self.variables = {
            "DISPLAY": display,
            "INKSCAPE_PROFILE_DIR": self.profile,
            "PYTHONPATH": folder,
            "POLYVEC_TRACE_LOG": self.log,
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "GDK_BACKEND": "x11",
            "LANGUAGE": "en",
        }

    @cached_property
    def version(self):
        said = run([*self.command, "--version"], **self.variables).stdout
        return tuple(map(int, re.search(r"Inkscape (\d+)\.(\d+)", said).groups()))

    def trace(self, drawing, ids=(), then=(), variables=None, **settings):
        """The saved document, and all that the extension said."""
        self.set_preferences(**settings)
        self.log.unlink(missing_ok=True)
        select = [f"select-by-id:{','.join(ids)}"] if ids else []
        svg = self.act(drawing, *select, "org.polyvec.trace.noprefs", *then, **variables or {})
        assert self.log.exists(), "the extension did not run"
        return svg, self.log.read_text(encoding="utf-8")

    def act(self, drawing, *actions, **variables):
        result = drawing.with_name(drawing.stem + "-traced.svg")
        steps = ";".join([*actions, f"export-filename:{result}", "export-do"])
        command = [*self.command, drawing, "--batch-process", f"--actions={steps}"]
        done = run(command, **self.variables, **variables)
        assert result.exists() and "Exception during LPE" not in done.stderr, done.stderr
        return result.read_bytes()

    @contextmanager
    def opened(self, drawing, action):
        """With its own window, as a user has it."""
        self.log.unlink(missing_ok=True)
        command = [*self.command, "--with-gui", drawing, f"--actions={action}"]
        with subprocess.Popen(command, env=environment(**self.variables)) as process:
            try:
                yield
            finally:
                process.kill()

    def window(self, title):
        def found():
            assert not (self.log.exists() and self.log.read_text())
            return window_named(self.variables["DISPLAY"], title)

        return wait_until(found)

    def click(self, *names):
        """In the preview window. The last click must close it."""
        display, window = self.variables["DISPLAY"], self.window(TITLE)
        for name in names:
            xdotool(display, "mousemove", "--window", window, *BUTTONS[name], "click", 1)
        wait_until(lambda: window_named(display, TITLE) != window)

    def press(self, *keys):
        window = self.window(".* - Inkscape")
        xdotool(self.variables["DISPLAY"], "windowfocus", "--sync", window, "key", *keys)

    def saved(self, drawing):
        """Waits for a change, and saves it."""
        self.window(CHANGED)
        self.press("ctrl+s")
        self.window(UNCHANGED)
        return drawing.read_bytes()

    def set_preferences(self, entry="trace", **settings):
        values = " ".join(f'org.polyvec.{entry}.{name}="{v}"' for name, v in settings.items())
        (self.profile / "preferences.xml").write_text(
            f'<inkscape version="1"><group id="extensions" {values}/></inkscape>'
        )

    def ink(self, drawing):
        """Where Inkscape's own rendering of the page is dark."""
        picture = drawing.with_suffix(".rendered.png")
        export = ["--export-area-page", "--export-background=white", f"--export-filename={picture}"]
        run([*self.command, drawing, *export], **self.variables)
        with Image.open(picture) as image:
            return np.asarray(image.convert("L")) < 128
