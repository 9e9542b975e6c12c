"""One run of the extension: a document in, and the document with one more layer out."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from ..command import outputs
from ..command.arguments import number
from ..errors import TraceError
from ..options import Options
from ..process import cause
from .lifetime import INKSCAPES_COPY, Abandoned, remove_leftovers
from .messages import say
from .parameters import PARAMETERS, as_hex, settings_from
from .request import Task


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise TraceError(message)


def main(argv: Sequence[str]) -> int:
    """Writing nothing leaves Inkscape's document as it was."""
    try:
        arguments = parse(argv)
        failures = _restyle(arguments) if arguments.restyle else _run(arguments)
    except Abandoned:
        return 1
    except KeyboardInterrupt:
        failures = ["Interrupted; nothing was changed."]
    except Exception as error:
        failures = [cause(error)]
    for failure in failures:
        say(_as_sentence(failure))
    return 1 if failures else 0


def _run(arguments: argparse.Namespace) -> list[str]:
    settings = settings_from(vars(arguments))
    colorless = {name: x for name, x in settings.items() if not name.endswith("color")}
    Options.from_preset(arguments.preset, **colorless)  # colours need Pillow
    try:
        from .tracing import trace_document
    except ImportError as error:
        raise TraceError(_lacks(error.name or "inkex")) from error

    for_inkscape = _is_inkscapes(arguments.drawing)
    try:
        document, failures = trace_document(
            _read(arguments.drawing),
            arguments.id,
            _link_folders(arguments.drawing),
            Task(
                arguments.preset, settings, arguments.hide_image, arguments.window, arguments.shot
            ),
            for_inkscape=for_inkscape,
        )
    except Abandoned:
        if for_inkscape:
            remove_leftovers(arguments.drawing)
        raise
    if document is not None:
        outputs.write(arguments.output, document)
    return failures


def _restyle(arguments: argparse.Namespace) -> list[str]:
    weight = Options(weight=arguments.weight).weight
    try:
        from .layer import Document
        from .restyling import restyle
        from .tracing import mend_links
    except ImportError as error:
        raise TraceError(_lacks(error.name or "inkex")) from error

    color = as_hex(arguments.color) if arguments.recolor else ""
    for_inkscape = _is_inkscapes(arguments.drawing)
    document = Document(_read(arguments.drawing), forgiving=for_inkscape)
    restyle(document, arguments.id, weight, color, for_inkscape)
    if for_inkscape:
        mend_links(document, _link_folders(arguments.drawing))
    outputs.write(arguments.output, document.to_xml())
    return []


def _is_inkscapes(drawing: Path | None) -> bool:
    return bool(drawing and drawing.name.startswith(INKSCAPES_COPY))


def _lacks(module: str) -> str:
    if module.startswith("inkex"):
        return (
            "This Python has no inkex: run the script from Inkscape, or put Inkscape's extensions "
            "folder on PYTHONPATH (on Linux, PYTHONPATH=/usr/share/inkscape/extensions)"
        )
    package = module.partition(".")[0]
    return (
        f"Inkscape's Python has no {package}, which all extensions need (on Debian and Ubuntu, "
        f"run: sudo apt install python3-{package})"
    )


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(description="Trace the images of an SVG document.", allow_abbrev=False)
    add = parser.add_argument
    add("drawing", nargs="?", type=Path, help="an SVG file (default: stdin)")
    add("--id", action="append", default=[], help="an image or a touch-up; may be repeated")
    add("--output", type=Path, default=outputs.STDOUT, help="(default: stdout)")
    add("--tab", "--selected-nodes", help=argparse.SUPPRESS)  # Inkscape passes these too
    add("--window", type=boolean, default=False, help="choose the settings in the preview window")
    add("--restyle", type=boolean, help="give the selected strokes --weight, and trace nothing")
    add("--recolor", type=boolean, help="with --restyle, give them --color too")
    for name, setting in PARAMETERS.items():
        switch = isinstance(setting.default, bool)
        kind: Any = number if setting.limits else boolean if switch else str
        spellings = dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"])
        add(*spellings, type=kind, default=setting.default, help=setting.help)
    return parser.parse_args(argv)


def boolean(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise argparse.ArgumentTypeError(f"it must be true or false, not {text!r}")
    return text.lower() == "true"


def _read(drawing: Path | None) -> bytes:
    try:
        return drawing.read_bytes() if drawing else sys.stdin.buffer.read()
    except OSError as error:
        raise TraceError(f"Cannot read {drawing}: {cause(error)}") from error


def _link_folders(drawing: Path | None) -> list[Path]:
    """Inkscape rewrites relative links for its temporary copy, so that one's folder is first."""
    documents = [drawing, os.environ.get("DOCUMENT_PATH")]
    return [Path(each).absolute().parent for each in documents if each] or [Path.cwd()]


def _as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") or "\n" in text else ".")
