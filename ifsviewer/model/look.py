"""How a system is coloured. None of it changes a picture's mass or bound."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

from ifsviewer.model.errors import IFSError

COLOUR_MODES = ("density", "map", "address")
MAX_COLOURS = 256
LOOK_RANGES = {"brightness": (0.05, 20), "gamma": (0.1, 10), "line_weight": (0, 8)}
TONE_RANGES = {
    "brightness": (0, 1e9),
    "gamma": (1e-3, 1e6),
    "gamma_threshold": (0, 1e6),
    "vibrancy": (-1e3, 1e3),
    "highlight_power": (-1e3, 1e3),
    "quality": (1e-3, 1e9),
    "supersample": (1, 16),
    "filter": (0, 50),
    "estimator_radius": (0, 100),
    "estimator_minimum": (0, 100),
    "estimator_curve": (0, 100),
}


@dataclass(frozen=True)
class FlameTone:
    """flam3's way from points to pixels, with its names and defaults."""

    brightness: float = 4.0
    gamma: float = 4.0
    gamma_threshold: float = 0.01
    vibrancy: float = 1.0
    highlight_power: float = -1.0
    quality: float = 1.0
    """Points for each pixel."""
    supersample: int = 1
    filter: float = 0.5
    estimator_radius: float = 9.0
    estimator_minimum: float = 0.0
    estimator_curve: float = 0.4

    def __post_init__(self) -> None:
        _check_ranges(self, TONE_RANGES, "the flame's")
        if not isinstance(self.supersample, int):
            raise IFSError(f"the flame's supersample must be whole, not {self.supersample!r}")


@dataclass(frozen=True)
class Look:
    colour_by: str = "density"
    """One of `COLOUR_MODES`."""
    palette: str | tuple[str, ...] = "Viridis"
    """The name of one of ours, or colours as #rrggbb at even steps."""
    blend: bool = True
    """Whether a colour coordinate between two of the palette's 256 entries mixes them."""
    ground: str | None = None
    """As #rrggbb. None leaves it to whoever shows the picture."""
    brightness: float = 1.0
    gamma: float = 1.0
    line_weight: float = 1.0
    flame: FlameTone | None = None
    """See `tone` for when it applies."""

    def __post_init__(self) -> None:
        if self.colour_by not in COLOUR_MODES:
            raise IFSError(
                f"the look's colour_by must be one of {', '.join(COLOUR_MODES)}, "
                f"not {self.colour_by!r}"
            )
        if not isinstance(self.palette, str):
            if not isinstance(self.palette, tuple) or not 1 <= len(self.palette) <= MAX_COLOURS:
                raise IFSError(f"the look's palette must be a name, or 1 to {MAX_COLOURS} colours")
            for number, colour in enumerate(self.palette, 1):
                check_colour(colour, f"colour {number} of the palette")
        if not isinstance(self.blend, bool):
            raise IFSError(f"the look's blend must be true or false, not {self.blend!r}")
        if self.ground is not None:
            check_colour(self.ground, "the look's ground")
        _check_ranges(self, LOOK_RANGES, "the look's")

    @property
    def tone(self) -> FlameTone | None:
        """What takes the place of our own scale. A flame keeps it while coloured by density."""
        return None if self.colour_by == "density" else self.flame


def check_colour(colour: object, place: str) -> None:
    if not isinstance(colour, str) or not re.fullmatch(r"#[0-9a-fA-F]{6}", colour):
        raise IFSError(f"{place} must look like #3fb66b, not {colour!r:.42}")


def _check_ranges(values: object, ranges: Mapping[str, tuple[float, float]], owner: str) -> None:
    for name, (low, high) in ranges.items():
        value = getattr(values, name)
        if (
            isinstance(value, bool)
            or not isinstance(value, Real)
            or not low <= float(value) <= high
        ):
            raise IFSError(f"{owner} {name} must be from {low:g} to {high:g}, not {value!r}")
