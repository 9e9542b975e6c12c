"""The vpype command `polyvec`. Only vpype imports this module."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import vpype
import vpype_cli

from ..drawing import Drawing
from ..errors import TraceError
from ..geometry.shapes import Fill, Stroke
from ..lengths import CSS_PIXEL
from ..options import DEFAULT_PRESET, PRESETS, SETTINGS, Options
from ..process import cause, printable
from . import jobs
from .arguments import number
from .pages import Pages

NOT_LINES = ("paint", "stages", "mark_doubts", "varying_width")  # a pen cannot draw what they add
TEXT = vpype_cli.TextType()  # in which vpype expands its %expressions% and {properties}


def _with_settings(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, setting in reversed(SETTINGS.items()):
        if name not in NOT_LINES:
            kind: dict[str, Any] = {"is_flag": True} if setting.default is False else {"type": TEXT}
            flag = "--" + name.replace("_", "-")
            command = click.option(flag, default=None, help=setting.help, **kind)(command)
    return command


@click.command()
@click.argument("image", type=vpype_cli.PathType(dir_okay=False))
@click.option("--preset", type=click.Choice(list(PRESETS)), default=DEFAULT_PRESET)
@click.option("--pages", type=TEXT, help="The pages to trace: all, or such as 3 or 2-5.")
@_with_settings
@vpype_cli.global_processor
def polyvec(
    document: vpype.Document, image: str, preset: str, pages: str | None, **flags: Any
) -> vpype.Document:
    """Trace the line drawing in IMAGE, with a new layer for each pen of each page."""
    given = {name: value for name, value in flags.items() if value not in (None, False)}
    settings = {name: number(x) if SETTINGS[name].limits else x for name, x in given.items()}
    try:
        traced = _trace(Path(image), pages, Options.from_preset(preset, **settings))
    except (TraceError, OSError) as error:
        raise click.ClickException(printable(f"{image}: {cause(error)}")) from None
    for job, drawing in traced:
        for note in drawing.notes:
            _say(job, note)
        _add_layers(document, drawing, f"page {job.page} " if job.page else "")
    return document


def _trace(image: Path, pages: str | None, options: Options) -> list[tuple[jobs.Job, Drawing]]:
    """Each page that has lines. Any other failure stops the plot."""
    todo = [jobs.Job(image, image)]
    if pages:
        whole = todo[0]
        todo, note = jobs.page_jobs(whole, Pages.parse(pages), numbered=False)
        if note:
            _say(whole, note)
    drawn, blank = {}, []
    for job in todo:
        try:
            drawn[job] = jobs.draw(options, None, job)
        except TraceError as error:
            blank.append(job)
            if not jobs.is_blank(error) or len(blank) == len(todo):
                raise
    for job in blank:
        _say(job, jobs.SKIPPED)
    return list(jobs.share_pens(drawn))


def _say(job: jobs.Job, note: str) -> None:
    click.echo(printable(f"{job.name}: {note}"), err=True)


def _add_layers(document: vpype.Document, drawing: Drawing, prefix: str) -> None:
    from ..curves.cubic import flattened
    from ..output.pens import layers_of
    from ..output.polylines import marks

    scale = (drawing.pixel_size or CSS_PIXEL) / CSS_PIXEL
    for own in layers_of(drawing):
        color, shapes = own.color, own.shapes
        strokes = [each for each in shapes if isinstance(each, Stroke)]
        lines = [line for stroke in strokes for line in marks(stroke)]
        lines += [flattened(ring) for x in shapes if isinstance(x, Fill) for ring in x.rings]
        layer = vpype.LineCollection([line * scale for line in lines])
        layer.set_property(vpype.METADATA_FIELD_COLOR, vpype.Color(color))
        layer.set_property(vpype.METADATA_FIELD_NAME, prefix + color + " lettering" * own.lettering)
        if widths := sorted(stroke.width for stroke in strokes):
            layer.set_property(vpype.METADATA_FIELD_PEN_WIDTH, widths[len(widths) // 2] * scale)
        document.add(layer, document.free_id(), with_metadata=True)
    document.extend_page_size((drawing.width * scale, drawing.height * scale))


polyvec.help_group = "Input"  # type: ignore[attr-defined]
