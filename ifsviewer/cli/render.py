"""ifsviewer render"""

from pathlib import Path
from typing import Any

import click

from ifsviewer.algorithms.registry import ALGORITHMS, draw
from ifsviewer.algorithms.request import Request
from ifsviewer.cli import options, output
from ifsviewer.imaging.colouring import Shades, Style, on_ground
from ifsviewer.imaging.pictures import write_mass, write_png
from ifsviewer.model.errors import IFSError


@click.command("render")
@click.argument("source")
@click.option(
    "-o", "--output", "out", required=True, metavar="OUT", help=".png, or .npy for the mass."
)
@options.entry
@click.option("--algorithm", type=click.Choice(list(ALGORITHMS)), default="power-domain")
@options.size("1024x1024")
@options.view
@options.tolerance
@options.points
@options.seed
@options.threads
@options.as_json
def command(
    source: str, out: str, entry: str | None, algorithm: str, as_json: bool, **settings: Any
) -> None:
    """Draw a system to a file."""
    path = Path(out)
    if path.suffix.lower() not in (".png", ".npy"):
        raise IFSError(f"{out}: the name must end in .png or .npy")
    system, notices = options.opened(source, entry)
    with output.progress_bar("Drawing") as control:
        rendering = draw(algorithm, Request(system, **settings), control)
    if path.suffix.lower() == ".npy":
        write_mass(path, rendering.mass)
    else:
        write_png(path, on_ground(Shades.of(rendering).colour(None, Style()), Style()))
    output.print_notices(notices + rendering.notices)
    if as_json:
        output.print_json({"output": out, "algorithm": algorithm} | output.facts(rendering))
    else:
        output.print_line(f"{out}: {output.summary(rendering, ALGORITHMS[algorithm].depth_label)}")
