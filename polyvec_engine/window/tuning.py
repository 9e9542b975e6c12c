"""The settings that the window shows, remembers, and spells as a command."""

from __future__ import annotations

import json
import os
import re
import shlex
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ..command.arguments import PROGRAM
from ..inkscape.folders import profile_folder
from ..inkscape.placing import Subject, options_in_document
from ..options import DEFAULT_PRESET, PRESETS, SETTINGS, Options

MEMORY = "polyvec-trace-window.json"  # in Inkscape's profile
# The settings that matter for each kind of job. All have the threshold and the pens too.
FEW = {
    "line-art": "smoothing weight close_gaps min_length regions paint remove_ruling straighten",
    "sketch": "merge close_gaps smoothing weight min_length varying_width regions",
    "brush": "smoothing weight close_gaps min_length regions paint",
    "technical": "min_length order dashes remove_ruling straighten paper_size",
    "plotter": "smoothing min_length solids hatch_spacing order remove_ruling",
    "handwriting": "smoothing weight min_length order right_to_left remove_ruling straighten",
    "embroidery": "smoothing close_gaps min_length solids hatch_spacing hatch_angle",
}


@dataclass
class Tuning:
    preset: str = DEFAULT_PRESET
    changes: dict[str, Any] = field(default_factory=dict)  # laid over the preset
    hide_image: bool = False

    @classmethod
    def remembered(cls) -> Tuning:
        """As it was last applied. A file that is missing or damaged gives the defaults."""
        with suppress(OSError, ValueError, TypeError, KeyError, AttributeError):
            stored = json.loads((profile_folder() / MEMORY).read_bytes())
            tuning = cls(stored["preset"], {}, bool(stored["hide_image"]))
            tuning.changes = {n: x for n, x in stored["changes"].items() if n in tuning.shown}
            tuning.options()
            return tuning
        return cls()

    def remember(self) -> None:
        with suppress(OSError):  # A profile that cannot be written must not cost the trace.
            (profile_folder() / MEMORY).write_text(json.dumps(asdict(self)), encoding="utf-8")

    @property
    def shown(self) -> list[str]:
        return ["threshold", *FEW[self.preset].split()]

    def value(self, name: str) -> Any:
        return self.changes.get(
            name, PRESETS[self.preset].settings.get(name, SETTINGS[name].default)
        )

    def options(self) -> Options:
        return options_in_document(self.preset, self.changes)

    def choose(self, preset: str) -> None:
        """A change stays only if it is still in sight, and the new kind has no value of its own."""
        self.preset = preset
        kept = {*self.shown, "drop_color"} - set(PRESETS[preset].settings)
        self.changes = {name: value for name, value in self.changes.items() if name in kept}

    def command(self, subject: Subject) -> str:
        """No flag turns a switch off, so the window shows none that its kind of job turns on."""
        image, usual = subject.file or "image.png", options_in_document(self.preset, {})
        words = [PROGRAM, image, "-o", f"{Path(image).with_suffix('')}-traced.svg"]
        words += [f"--preset={self.preset}"] * (self.preset != DEFAULT_PRESET)
        for name, value in asdict(self.options()).items():
            if value != getattr(usual, name):
                text = str(value).removesuffix(".0")
                words.append("--" + name.replace("_", "-") + ("" if value is True else f"={text}"))
        return " ".join(map(_for_windows if os.name == "nt" else shlex.quote, words))


def _for_windows(word: str) -> str:
    """No name of a file holds a double quote there. Only outside of quotes can % be escaped."""
    return word if re.fullmatch(r"[\w.=:\\/-]+", word) else '"' + word.replace("%", '"^%"') + '"'
