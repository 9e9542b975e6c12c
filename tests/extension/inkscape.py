"""Real Inkscape, in a profile of its own."""

import os

import numpy as np
from PIL import Image

from tests.programs import run

# The Python of most Inkscape builds lacks these, and this machine's may have them.
WITHOUT_LIBRARIES = "import sys\nsys.modules.update(scipy=None, skimage=None, PIL=None)\n"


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

    def trace(self, drawing, ids=(), then=(), **settings):
        """The saved document, and all that the extension said."""
        self.set_preferences(**settings)
        self.log.unlink(missing_ok=True)
        result = drawing.with_name(drawing.stem + "-traced.svg")
        select = [f"select-by-id:{','.join(ids)}"] if ids else []
        actions = [*select, "org.polyvec.trace.noprefs", *then]
        actions += [f"export-filename:{result}", "export-do"]
        command = [*self.command, drawing, "--batch-process", f"--actions={';'.join(actions)}"]
        done = run(command, **self.variables)
        assert self.log.exists(), f"the extension did not run: {done.stderr}"
        return result.read_bytes(), self.log.read_text(encoding="utf-8")

    def set_preferences(self, **settings):
        values = " ".join(f'org.polyvec.trace.{name}="{v}"' for name, v in settings.items())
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
