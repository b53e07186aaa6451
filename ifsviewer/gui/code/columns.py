"""What each column of the table shows, and what typing in it does."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ifsviewer.model.editing import edits
from ifsviewer.model.editing.parts import affine_part, variations_text
from ifsviewer.model.formulas.parser import FUNCTIONS
from ifsviewer.model.geometry import Geometry
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.numbers import ratio_text
from ifsviewer.model.system import System


@dataclass(frozen=True)
class Column:
    title: str
    hint: str
    read: Callable[[System, int], float | str | None]
    write: Callable[[System, int, float], System] | None = None
    step: float | None = 0.002
    """For each pixel of a drag; None for a shift, whose scale the system sets."""
    short: str = ""
    """The title in a narrow column, if it is another."""


def _coefficient(letter: str, system: System, row: int) -> float | None:
    value: float | None = getattr(affine_part(system.maps[row]), letter, None)
    return value


def _set_coefficient(letter: str, system: System, row: int, value: float) -> System:
    item = affine_part(system.maps[row])
    assert item is not None
    numbers = dict(zip("abcdef", item.coefficients, strict=True)) | {letter: value}
    return edits.with_numbers(system, row, item.with_coefficients(*numbers.values()))


def _measure(name: str, system: System, row: int) -> float | None:
    item = affine_part(system.maps[row])
    return None if item is None else float(f"{getattr(Geometry.of(item), name):.14g}")


def _set_measure(name: str, system: System, row: int, value: float) -> System:
    item = affine_part(system.maps[row])
    assert item is not None
    if name in "ef":  # which must leave the matrix exactly as it is
        return _set_coefficient(name, system, row, value)
    return edits.with_numbers(
        system, row, Geometry.of(item)._replace(**{name: value}).applied_to(item)
    )


def _fixed_point(system: System, row: int) -> str | None:
    point = getattr(system.resolved[row], "fixed_point", None)
    return point and "{:.4g}, {:.4g}".format(*(round(value, 12) + 0.0 for value in point))


def _weight(system: System, row: int) -> float:
    return float((system.probabilities if system.is_recurrent else system.weights)[row])


def _ratio(system: System, row: int) -> str | None:
    item = system.resolved[row]
    return ratio_text(item.ratio)[1] if isinstance(item, AffineMap) else None


def _variations(system: System, row: int) -> str | None:
    item = system.maps[row]
    if affine_part(item) is None:
        return None
    return variations_text(item) + f"; opacity {item.opacity:.3g}" * (item.opacity != 1)


VARIATIONS = Column(
    "Variations", "They bend the result of the six numbers. Double-click to edit them.", _variations
)
COLOUR = Column("Colour", "Double-click a colour to change it.", lambda system, row: None)
WEIGHT = Column(
    "p",
    "The chance that the map is picked. Weights are relative: they need not add up to 1.",
    _weight,
    edits.with_weight,
)
RATIO = Column(
    "Ratio",
    "The most that the map stretches any distance, rounded up. Below 1, it contracts.",
    _ratio,
)
FORMULA_HINT = (
    "One formula in z, as in sqrt(z - c); or those for x and y, as in x^2/3; tanh(y).\n\n"
    f"Use + - * / ^, i, pi and {', '.join(FUNCTIONS)}. Any other letter becomes a parameter."
)
_TYPING = "Type 0.5, 0,5, 1/3 or sqrt(3)/2; or drag sideways across the cell."
_FORMULA = f"x′ = a x + b y + e\ny′ = c x + d y + f\n\n{_TYPING}"
FIXED_POINT = Column("Fixed point", "The point that the map leaves where it is.", _fixed_point)
_MATRIX = tuple(
    Column(
        letter,
        _FORMULA,
        partial(_coefficient, letter),
        partial(_set_coefficient, letter),
        None if letter in "ef" else 0.002,
    )
    for letter in "abcdef"
)
_SHAPE = tuple(
    Column(
        title,
        f"{hint}\n\n{_TYPING}",
        partial(_measure, name),
        partial(_set_measure, name),
        step,
        short,
    )
    for name, title, short, hint, step in (
        ("scale_x", "Scale x", "Sx", "The factor for widths.", 0.002),
        ("scale_y", "Scale y", "Sy", "The factor for heights; negative for a reflection.", 0.002),
        ("rotation", "Rotation", "Turn", "Degrees anticlockwise, after scaling and shearing.", 0.5),
        ("shear", "Shear", "", "How far x moves for each unit of y.", 0.002),
        ("e", "Shift x", "Δx", "Added to x last.", None),
        ("f", "Shift y", "Δy", "Added to y last.", None),
    )
)
MATRIX_FORM = (COLOUR, *_MATRIX, WEIGHT, RATIO, FIXED_POINT, VARIATIONS)
GEOMETRIC_FORM = (COLOUR, *_SHAPE, WEIGHT, RATIO, FIXED_POINT, VARIATIONS)
