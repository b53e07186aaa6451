"""What each column of the table shows, and what typing in it does."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ifsviewer.model import edits
from ifsviewer.model.formula import FUNCTIONS
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System


@dataclass(frozen=True)
class Column:
    title: str
    hint: str
    read: Callable[[System, int], float | str | None]
    write: Callable[[System, int, float], System] | None = None


def _coefficient(letter: str, system: System, row: int) -> float | None:
    value: float | None = getattr(system.maps[row], letter, None)
    return value


def _set_coefficient(letter: str, system: System, row: int, value: float) -> System:
    return edits.with_map(system, row, replace(system.maps[row], **{letter: value}))  # type: ignore[arg-type]


def _weight(system: System, row: int) -> float:
    return float((system.probabilities if system.is_recurrent else system.weights)[row])


def _ratio(system: System, row: int) -> str | None:
    item = system.maps[row]
    return f"{item.ratio:.4g}" if isinstance(item, AffineMap) else None


COLOUR = Column("Colour", "Double-click a colour to change it.", lambda system, row: None)
WEIGHT = Column(
    "p",
    "How often the map is used. Weights are relative: they need not add up to 1.",
    _weight,
    edits.with_weight,
)
RATIO = Column(
    "Ratio", "The most that the map stretches any distance. Below 1, it contracts.", _ratio
)
FORMULA_HINT = (
    "One formula in z, as in sqrt(z - c); or those for x and y, as in x^2/3; tanh(y).\n\n"
    f"Use + - * / ^, i, pi and {', '.join(FUNCTIONS)}. Any other letter becomes a parameter."
)
_FORMULA = "x′ = a x + b y + e\ny′ = c x + d y + f\n\nType 0.5, 0,5, 1/3 or sqrt(3)/2."
MATRIX_FORM = (
    COLOUR,
    *(
        Column(letter, _FORMULA, partial(_coefficient, letter), partial(_set_coefficient, letter))
        for letter in "abcdef"
    ),
    WEIGHT,
    RATIO,
)
