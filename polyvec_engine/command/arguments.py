"""The command line, with one flag for each setting."""

from __future__ import annotations

import argparse
import glob
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from ..errors import TraceError
from ..options import DEFAULT_PRESET, PRESETS, SETTINGS, Options, Setting
from ..shots.order import natural
from ..version import VERSION
from .outputs import STDOUT
from .pages import Pages
from .suffixes import FORMATS, format_for

PROGRAM = "polyvec-trace"
USAGE = """%(prog)s IMAGE -o OUT.svg|OUT.dxf [settings]
       %(prog)s IMAGE... --out-dir DIR [--jobs N] [settings]
       %(prog)s FRAME... --sequence -o SHOT.svg|--out-dir DIR [settings]
       %(prog)s --install-extension | --uninstall-extension"""
USUAL_FPS, FPS_LIMITS = 12, (0.01, 1000)  # animation is mostly drawn for every other frame of 24
ASCII_SPELLING = str.maketrans({"é": "e"})  # help must print in any terminal's encoding


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise TraceError(f"{message} (see {PROGRAM} --help)")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog=PROGRAM,
        usage=USAGE,
        description="Trace line drawings into the strokes of the pen, as SVG or DXF.",
        allow_abbrev=False,
    )
    _add_files(parser)
    _add_shots(parser)
    _add_settings(parser)
    words = None if argv is None else list(argv)
    arguments = _parse_in_any_order(parser, words)
    arguments.images = [match for image in arguments.images for match in _expanded(image)]
    arguments.sequence |= bool(arguments.colors_from)
    if arguments.sequence:
        arguments.images.sort(
            key=lambda image: natural(str(image.with_suffix("") if image.name else image))
        )
    arguments.pages = None if arguments.pages is None else Pages.parse(arguments.pages)
    arguments.format = format_for(arguments.output, arguments.format)
    if problem := _misuse(arguments):
        parser.error(problem)
    arguments.fps = arguments.fps or USUAL_FPS
    return arguments


def options_from(arguments: argparse.Namespace) -> Options:
    given = {name: value for name, value in vars(arguments).items() if name in SETTINGS}
    if arguments.format == "dxf" and not given.get("dpi"):
        given["dpi"] = "auto"
    return Options.from_preset(arguments.preset, **given)


def _expanded(image: Path) -> list[Path]:
    """Windows leaves * and ? to the program. Brackets stay plain, as they are there."""
    name = str(image)
    if not {"*", "?"} & set(name) or os.path.lexists(name):
        return [image]
    matches = map(Path, sorted(glob.glob(name.replace("[", "[[]"))))  # noqa: PTH207
    return [match for match in matches if not match.is_dir()] or [image]


def _parse_in_any_order(parser: _Parser, words: list[str] | None) -> argparse.Namespace:
    """Images may stand between flags. Intermixed parsing loses `--`, so it is the second try."""
    arguments, left_over = parser.parse_known_args(words)
    return parser.parse_intermixed_args(words) if left_over else arguments


def _add_files(parser: _Parser) -> None:
    add = parser.add_argument
    add(
        "images",
        nargs="*",
        type=Path,
        metavar="IMAGE",
        help="PNG, JPEG, TIFF, PDF, HEIC, AVIF, WebP, GIF, BMP, TGA or Netpbm",
    )
    add_task = parser.add_mutually_exclusive_group().add_argument
    add_task(
        "-o", "--output", type=Path, metavar="OUT", help="the result, as .svg or .dxf; - is stdout"
    )
    add_task("--out-dir", type=Path, metavar="DIR", help="write DIR/STEM.svg for each image")
    add_task("--install-extension", action="store_true", help="add the extension to Inkscape")
    add_task("--uninstall-extension", action="store_true", help="remove it again")
    add(
        "--format",
        type=str.lower,
        choices=FORMATS,
        metavar="|".join(FORMATS),
        help="the format for --out-dir and stdout (default: svg)",
    )
    add(
        "--pages",
        metavar="all|2-5",
        help="trace these pages of a PDF or TIFF, or frames of an animation, to a numbered file "
        "each (default: only the first)",
    )
    add("--jobs", type=int, metavar="N", help="the number of cores to use (default: all)")
    add(
        "--edits",
        type=Path,
        metavar="IMAGE",
        help="touch-ups laid over each image: white erases ink, other colours add it, and "
        "transparent pixels change nothing",
    )
    add("--version", action="version", version=f"{PROGRAM} {VERSION}")


def _add_shots(parser: _Parser) -> None:
    add = parser.add_argument_group("shots").add_argument
    add(
        "--sequence",
        action="store_true",
        help="trace the images, and all their pages, as the frames of one shot, 2 before 10: lines "
        "hold still and strokes carry over. With -o, one SVG plays them all",
    )
    add("--fps", type=number, metavar="N", help=f"its frames in a second (default: {USUAL_FPS})")
    add(
        "--colors-from",
        type=Path,
        metavar="IMAGE",
        help="a coloured copy of the first frame, whose colours the regions take and keep; implies "
        "--sequence and --regions",
    )


def _add_settings(parser: _Parser) -> None:
    add = parser.add_argument_group("settings").add_argument
    add(
        "--preset",
        default=DEFAULT_PRESET,
        metavar="|".join(PRESETS),
        help=f"Values for the settings that you do not give. (default: {DEFAULT_PRESET})",
    )
    for name, setting in SETTINGS.items():
        add("--" + name.replace("_", "-"), default=argparse.SUPPRESS, **_flag(setting))


def _flag(setting: Setting) -> dict[str, Any]:
    text = setting.help.translate(ASCII_SPELLING)
    if setting.limits:
        low, high = setting.limits
        text += f" ({low:g} to {high:g}, default: {setting.default:g})"
        return {"type": number, "metavar": "N", "help": text}
    if setting.choices:
        text += f" (default: {setting.default})"
        return {"metavar": "|".join(setting.choices), "help": text}
    if setting.default is False:
        return {"action": "store_true", "help": text}
    if setting.repeats:
        return {"action": "append", "metavar": setting.metavar, "help": text + " (may be repeated)"}
    return {"metavar": setting.metavar, "help": text}


def number(text: str) -> float | str:
    """What is no number is left for `Options` to refuse, in its own words."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def _misuse(arguments: argparse.Namespace) -> str | None:
    if arguments.install_extension or arguments.uninstall_extension:
        return "trace images and install in separate runs" if arguments.images else None
    if not arguments.images:
        return "name an image to trace"
    if not (arguments.output or arguments.out_dir):
        return "say where the result goes, with -o OUT.svg or --out-dir DIR"
    if arguments.jobs is not None and arguments.jobs < 1:
        return f"jobs must be 1 or more, not {arguments.jobs}"
    if (fps := arguments.fps) is not None:
        if not (arguments.sequence and arguments.output):
            return "--fps is the speed of a shot in one file, so give --sequence and -o SHOT.svg"
        if isinstance(fps, str) or not FPS_LIMITS[0] <= fps <= FPS_LIMITS[1]:
            return "fps must be a number from {} to {}, not {!r}".format(*FPS_LIMITS, fps)
    if arguments.sequence:
        is_one_dxf = arguments.output and arguments.format == "dxf"
        return "a DXF file has no frames, so use --out-dir DIR" if is_one_dxf else None
    if arguments.output and len(arguments.images) > 1:
        return "-o takes one image, so use --out-dir DIR for several"
    if arguments.output == STDOUT and arguments.pages and not arguments.pages.single:
        return "standard output takes one page, so use --out-dir DIR for several"
    return None
