"""Changes to a system's look, as commands and `Rendering.image` take them."""

import os
import re
from dataclasses import dataclass, replace
from typing import Any, TypedDict

from ifsviewer.formats.palettes import PALETTE_SUFFIXES, read_palettes
from ifsviewer.imaging.colouring import LIGHT, Style
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import PathLike
from ifsviewer.model.named_palettes import COLOUR_MAPS
from ifsviewer.model.system import System

_GROUNDS = {"black": "#000000", "white": LIGHT}


class LookOptions(TypedDict, total=False):
    colours: str | None
    light: bool
    by_map: bool
    colour_by: str | None
    palette: PathLike | None
    ground: str | None
    brightness: float | None
    gamma: float | None
    line_weight: float | None


@dataclass(frozen=True)
class Restyling:
    """What is not given stays as the system has it."""

    colours: str | None = None
    """A palette's name, for our own scale of density."""
    light: bool = False
    by_map: bool = False
    colour_by: str | None = None
    palette: PathLike | None = None
    ground: str | None = None
    brightness: float | None = None
    gamma: float | None = None
    line_weight: float | None = None

    def style_for(self, system: System) -> Style:
        """The first three options are shorthands, and give way to the others."""
        style = Style.of(system)
        if self.colours is not None:
            style = style.but(colour_by="density", palette=_named(self.colours), flame=None)
        if self.light:
            style = style.but(ground=LIGHT)
        if self.by_map:
            style = style.but(colour_by="map")
        if self.colour_by == "density":
            style = style.but(flame=None)
        if self.palette is not None:
            style = style.but(palette=_palette(self.palette))
        if self.ground is not None:
            style = style.but(ground=_ground(self.ground))
        style = style.but(**_given(colour_by=self.colour_by, line_weight=self.line_weight))
        tone = _given(brightness=self.brightness, gamma=self.gamma)
        if style.look.tone is None:
            return style.but(**tone)
        return style.but(flame=replace(style.look.tone, **tone))


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _named(name: object, also: str = "") -> str:
    names = {known.lower(): known for known in COLOUR_MAPS}
    if not isinstance(name, str) or name.lower() not in names:
        raise IFSError(f"unknown colours {name!r}; choose from {', '.join(names)}{also}")
    return names[name.lower()]


def _palette(source: PathLike) -> str | tuple[str, ...]:
    if isinstance(source, os.PathLike) or str(source).lower().endswith(PALETTE_SUFFIXES):
        return read_palettes(source)[0].colours
    return _named(source, ", or give a .map or .ugr file")


def _ground(colour: str) -> str:
    """The # may be left out, since a shell takes it for a comment."""
    if isinstance(colour, str) and re.fullmatch("[0-9a-fA-F]{6}", colour):
        return f"#{colour}"
    return _GROUNDS.get(str(colour).lower(), colour)
