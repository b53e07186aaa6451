"""Options that several commands share."""

import functools
import re
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from ifsviewer.algorithms.registry import ALGORITHMS
from ifsviewer.api.restyling import Restyling
from ifsviewer.formats.entry import Entry
from ifsviewer.formats.reading import entries_of, pick
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import check_writable, with_known_suffix
from ifsviewer.model.look import COLOUR_MODES
from ifsviewer.model.named_palettes import COLOUR_MAPS
from ifsviewer.model.system import System
from ifsviewer.model.view import Size, View


def _size(_context: click.Context, _option: click.Parameter, text: str | None) -> Size | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,9})[xX×]([0-9]{1,9})", text)
    if match is None:
        raise click.BadParameter(f"{text!r} is not WIDTHxHEIGHT, such as 800x600")
    return int(match[1]), int(match[2])


def _view(_context: click.Context, _option: click.Parameter, values: View | None) -> View | None:
    return View.checked(values) if values else None


def _count(_context: click.Context, _option: click.Parameter, value: float | None) -> int | None:
    if value is not None and not value.is_integer():
        raise click.BadParameter(f"{value} is not a whole number")
    return None if value is None else int(value)


def size(
    default: str | None, shown: str | bool = True
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--size",
        default=default,
        metavar="WxH",
        callback=_size,
        show_default=shown,
        help="In pixels.",
    )


entry = click.option("--entry", help="Which entry of a collection: a name, or an index from 0.")
columns = click.option(
    "--columns",
    metavar="ORDER",
    help='What the numbers of a map are, such as "a b e c d f p" or "r s theta phi e f".',
)
view = click.option(
    "--view",
    nargs=4,
    type=float,
    callback=_view,
    metavar="XMIN XMAX YMIN YMAX",
    help="The part of the plane to draw.  [default: the whole attractor]",
)
algorithm = click.option(
    "--algorithm", type=click.Choice(list(ALGORITHMS)), default="power-domain", show_default=True
)
tolerance = click.option("--tolerance", type=float, help="In pixels, for the tree algorithms.")
points = click.option(
    "--points",
    type=float,
    callback=_count,
    metavar="N",
    help="For random iteration.  [default: 1e7, more for a large PNG, or a flame's own]",
)
seed = click.option("--seed", type=int, help="For random iteration.  [default: 0]")
threads = click.option("--threads", type=int, help="[default: every core]")
as_json = click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")


_LOOK = (
    click.option(
        "--colour-by", type=click.Choice(COLOUR_MODES), help="[default: the system's own]"
    ),
    click.option("--palette", metavar="NAME|FILE", help="One of ours, or a .map or .ugr file."),
    click.option("--ground", metavar="RRGGBB", help="The colour behind the picture."),
    click.option("--brightness", type=float, help="Usually 1; for a flame, flam3's, usually 4."),
    click.option("--gamma", type=float, help="Usually 1; for a flame, flam3's, usually 4."),
    click.option("--line-weight", type=float, help="Usually 1. Not for flames."),
    click.option(
        "--colours",
        type=click.Choice(list(COLOUR_MAPS), case_sensitive=False),
        help="Colour by density, with this palette.",
    ),
    click.option("--light", is_flag=True, help="On a white ground."),
    click.option("--by-map", is_flag=True, help="Colour by the last map applied."),
)


def look(command: Callable[..., None]) -> Callable[..., None]:
    """The options that change a look, which reach the command as one `restyling`."""

    @functools.wraps(command)
    def restyled(**given: Any) -> None:
        changes = {field.name: given.pop(field.name) for field in fields(Restyling)}
        command(restyling=Restyling(**changes), **given)

    return functools.reduce(lambda inner, option: option(inner), reversed(_LOOK), restyled)


def chosen(entries: list[Entry], name: str | None, source: str) -> tuple[System, tuple[str, ...]]:
    """A system and the notices from reading it. Digits are an index unless they are a name."""
    index = re.fullmatch("[0-9]{1,9}", name or "") and all(item.name != name for item in entries)
    item = pick(entries, int(name or 0) if index else name, source)
    if item.system is None:
        raise IFSError(f"{source}: entry {item.name!r}: {item.error}")
    return item.system, item.notices


def opened(source: str, name: str | None, columns: str | None) -> tuple[System, tuple[str, ...]]:
    return chosen(entries_of(source, columns=columns), name, source)


def output_path(name: str, suffixes: Iterable[str]) -> Path:
    """Refuses before the work, and not after it."""
    check_writable(path := with_known_suffix(name, suffixes))
    return path
