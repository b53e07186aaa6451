"""ifsviewer render"""

from dataclasses import asdict, replace
from typing import Any

import click

from ifsviewer.algorithms.forecast import picture_forecast
from ifsviewer.algorithms.registry import ALGORITHMS, draw, surveyed
from ifsviewer.api.restyling import Restyling
from ifsviewer.cli import options, output
from ifsviewer.engine.raster.request import START_SHAPES, Request
from ifsviewer.exports.poster import Poster
from ifsviewer.imaging.pictures import write_mass
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import replacing, write_text
from ifsviewer.model.system import System
from ifsviewer.model.view import Size, View

_SIZE = (1024, 1024)


@click.command("render")
@click.argument("source")
@click.option(
    "-o",
    "--output",
    "out",
    required=True,
    metavar="OUT",
    help=".png; .npy for the mass; .svg for a deterministic level.",
)
@options.entry
@options.columns
@options.algorithm
@options.size(None, "1024x1024, or a flame's own")
@options.view
@options.tolerance
@options.points
@options.seed
@options.threads
@click.option(
    "--level", type=int, help="Stop the deterministic algorithm, or a tree, at this level."
)
@click.option(
    "--start", type=click.Choice(START_SHAPES), default="square", help="The shape at level 0."
)
@options.look
@click.option("--transparent", is_flag=True, help="With no ground.")
@options.as_json
def command(
    source: str,
    out: str,
    entry: str | None,
    columns: str | None,
    algorithm: str,
    restyling: Restyling,
    transparent: bool,
    as_json: bool,
    size: Size | None,
    view: View | None,
    **settings: Any,
) -> None:
    """Draw a system to a file."""
    path = options.output_path(out, (".png", ".npy", ".svg"))
    system, notices = options.opened(source, entry, columns)
    style = restyling.style_for(system)
    if path.suffix.lower() == ".png":
        request = _framed(system, size, view, **settings)
    else:
        colours = system.colours if style.by_map else None
        request = Request(system, size or _SIZE, view, colours=colours, **settings)
    if algorithm == "random" and request.level is not None:
        raise IFSError("random iteration has no levels; use --points")
    rendering = level = None
    with output.progress_bar("Drawing") as control:
        if path.suffix.lower() == ".svg":
            from ifsviewer.exports.svg import level_of, level_svg  # imports numba

            level = level_of(request)
            if request.level is None:
                notices += (f"This is level {level}; --level chooses another.",)
            write_text(path, level_svg(request, None if transparent else style.ground, control))
        elif path.suffix.lower() == ".npy":
            write_mass(path, (rendering := draw(algorithm, request, control)).mass)
        else:
            with replacing(path) as file:
                (rendering,) = Poster(
                    [(algorithm, request)], request.size, style, transparent
                ).write(file, control)
    output.print_notices(notices + (rendering.notices if rendering else ()))
    predicted = None
    if rendering and request.level is None:
        pixel = rendering.view.pixel(request.size)
        predicted = picture_forecast(algorithm, system, surveyed(system), pixel)
    if as_json:
        facts = (
            {"algorithm": algorithm} | output.facts(rendering) if rendering else {"level": level}
        )
        output.print_json(
            {"output": out} | facts | ({"predicted": asdict(predicted)} if predicted else {})
        )
    else:
        output.print_line(
            f"{out}: {rendering.summary(ALGORITHMS[algorithm].depth_label)}" if rendering else out
        )
        if predicted:
            output.print_line(predicted.text)


def _framed(system: System, size: Size | None, view: View | None, **settings: Any) -> Request:
    """A flame is seen through its camera, unless a part of the plane is asked for."""
    if (camera := system.camera) is None:
        return Request(system, size or _SIZE, view, **settings)
    if view is not None:
        system = replace(system, camera=replace(camera, rotate=0.0))
    request = Request(system, size or camera.size, view, turned=True, **settings)
    if system.view in (None, camera.view()):
        return replace(request, view=view or camera.view(request.size))
    return replace(request, view=view or system.view)  # that of an exported picture
