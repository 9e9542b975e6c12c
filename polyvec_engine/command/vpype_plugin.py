"""The vpype command `polyvec`. Only vpype imports this module."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click
import vpype
import vpype_cli

from ..errors import TraceError
from ..geometry.shapes import Fill, Stroke
from ..lengths import CSS_PIXEL
from ..options import DEFAULT_PRESET, PRESETS, SETTINGS, Options
from ..process import printable
from .arguments import number

NOT_LINES = ("paint", "stages", "mark_doubts", "varying_width")  # a pen cannot draw what they add


def _with_settings(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, setting in reversed(SETTINGS.items()):
        if name not in NOT_LINES:
            flag, switch = "--" + name.replace("_", "-"), setting.default is False
            command = click.option(flag, is_flag=switch, default=None, help=setting.help)(command)
    return command


@click.command()
@click.argument("image", type=vpype_cli.PathType(dir_okay=False))
@click.option("--preset", type=click.Choice(list(PRESETS)), default=DEFAULT_PRESET)
@_with_settings
@vpype_cli.global_processor
def polyvec(document: vpype.Document, image: str, preset: str, **flags: Any) -> vpype.Document:
    """Trace the line drawing in IMAGE, with a new layer for each pen."""
    from .. import trace
    from ..output.pens import by_pen
    from ..output.polylines import flattened, marks

    given = {name: value for name, value in flags.items() if value not in (None, False)}
    settings = {name: number(x) if SETTINGS[name].limits else x for name, x in given.items()}
    try:
        drawing = trace(image, Options.from_preset(preset, **settings))
    except TraceError as error:
        raise click.ClickException(printable(f"{image}: {error}")) from None
    for note in drawing.notes:
        click.echo(printable(f"{image}: {note}"), err=True)

    scale = (drawing.pixel_size or CSS_PIXEL) / CSS_PIXEL
    for color, shapes in by_pen(drawing).items():
        strokes = [each for each in shapes if isinstance(each, Stroke)]
        lines = [line for stroke in strokes for line in marks(stroke)]
        lines += [flattened(ring) for x in shapes if isinstance(x, Fill) for ring in x.rings]
        layer = vpype.LineCollection([line * scale for line in lines])
        layer.set_property(vpype.METADATA_FIELD_COLOR, vpype.Color(color))
        layer.set_property(vpype.METADATA_FIELD_NAME, color)
        if widths := sorted(stroke.width for stroke in strokes):
            layer.set_property(vpype.METADATA_FIELD_PEN_WIDTH, widths[len(widths) // 2] * scale)
        document.add(layer, document.free_id(), with_metadata=True)
    document.extend_page_size((drawing.width * scale, drawing.height * scale))
    return document


polyvec.help_group = "Input"  # type: ignore[attr-defined]
