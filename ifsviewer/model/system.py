"""An iterated function system: the one value that a document holds."""

import copy
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from ifsviewer.model import limits
from ifsviewer.model.arrays import Floats
from ifsviewer.model.chain import Chain
from ifsviewer.model.errors import FormulaError, IFSError
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.flames.checks import LABEL_RANGES, check_camera, check_range
from ifsviewer.model.formulas.affine_form import affine_coefficients
from ifsviewer.model.formulas.map_tapes import Taped, taped
from ifsviewer.model.formulas.parser import RESERVED
from ifsviewer.model.formulas.xforms import check_variation, linear_coefficients
from ifsviewer.model.look import Look, check_colour
from ifsviewer.model.maps import AffineMap, ComplexMap, FlameMap, Map, RealMap
from ifsviewer.model.view import View

DEFAULT_COLOURS = (
    "#f2a03d",
    "#3fb66b",
    "#4b9bf0",
    "#e8577d",
    "#a47be8",
    "#2fc1c9",
    "#d4c433",
    "#e0703a",
    "#8fbf3f",
    "#d96fd0",
)
AREA_FLOOR = 0.01
"""The least share of the total area that a map counts as, so that a fern keeps its stem."""


@dataclass(frozen=True)
class Parameter:
    """A named number for formulas; `low` and `high` are the ends of its slider."""

    name: str
    value: float | complex
    low: float = -2.0
    high: float = 2.0
    extras: str = ""


@dataclass(frozen=True)
class System:
    """Maps with weights or transitions. A system that exists has passed its checks.

    Systems are shared and cached, so every array that one hands out is a copy, or read-only.
    A notebook shows a system as a small picture.

    >>> fern = ifsviewer.load("barnsley-fern")
    >>> fern.coefficients.shape, fern.probabilities.round(2).tolist(), fern.notices
    ((4, 6), [0.01, 0.85, 0.07, 0.07], ())
    """

    maps: tuple[Map, ...]
    """As typed. See `resolved` for what they are."""
    name: str = "Untitled"
    transitions: tuple[tuple[float, ...], ...] | None = None
    """Row i weighs the map that follows map i. Weights then play no part."""
    domain: View | None = None
    """The space X. It proves nothing until it is checked to map into itself."""
    parameters: tuple[Parameter, ...] = ()
    pieces: int | None = None
    """When set, formula maps give way to their piecewise-linear approximations."""
    view: View | None = None
    """Where the window looks when the system is opened."""
    description: str = ""
    source: str = ""
    extras: str = ""
    """Keys of the file that this version does not know, as TOML, to be written back."""
    final: Map | None = None
    """Applied to each point as it is plotted, and never fed back."""
    look: Look | None = None
    """None leaves it to whoever shows the picture."""
    camera: FlameCamera | None = None
    """Only a flame has one."""
    _read_notices: tuple[str, ...] = field(default=(), init=False, compare=False, repr=False)
    """No part of the value: `replace` leaves them behind."""
    portrait: ClassVar[Callable[["System"], bytes | None]]
    """Draws for a notebook. The public interface supplies it, since a model cannot draw."""

    def __post_init__(self) -> None:
        if not 1 <= len(self.maps) <= limits.MAX_MAPS:
            raise IFSError(f"a system needs 1 to {limits.MAX_MAPS} maps, not {len(self.maps)}")
        if self.pieces is not None and not 1 <= self.pieces <= limits.MAX_PIECES:
            raise IFSError(f"pieces must be from 1 to {limits.MAX_PIECES}, not {self.pieces}")
        every = (*self.maps, self.final) if self.final else self.maps
        if sum(len(m.variations) for m in every if isinstance(m, FlameMap)) > limits.MAX_VARIATIONS:
            raise IFSError(f"a system may have at most {limits.MAX_VARIATIONS:,} variations")
        length = sum(len(text) for item in every for text in formulas_of(item).values())
        if length > limits.MAX_TOTAL_FORMULA_LENGTH:
            raise IFSError(
                f"the formulas may have at most {limits.MAX_TOTAL_FORMULA_LENGTH:,} "
                "characters in all"
            )
        if len(self.parameters) > limits.MAX_PARAMETERS:
            raise IFSError(f"a system may have at most {limits.MAX_PARAMETERS} parameters")
        for parameter in self.parameters:
            _check_parameter(parameter)
        values = self.values
        for number, item in enumerate(self.maps, 1):
            _check_map(item, f"map {number}", values)
        if self.final is not None:
            _check_map(self.final, "the final map", values)
        if self.camera is not None:
            check_camera(self.camera)
        if self.transitions is not None:
            _check_transitions(self.transitions, len(self.maps))
            object.__setattr__(self, "transitions", tuple(map(tuple, self.transitions)))
        for name in ("maps", "parameters"):  # a caller's list could change, and has no hash
            object.__setattr__(self, name, tuple(getattr(self, name)))
        _ = self.chain

    def __hash__(self) -> int:
        return self._hash

    def __getstate__(self) -> dict[str, object]:
        """Without the kept hash, since strings hash differently in each process."""
        return {name: value for name, value in vars(self).copy().items() if name != "_hash"}

    @cached_property
    def _hash(self) -> int:
        """Kept, since caches look a system up many times in a frame."""
        return hash((self.maps, self.transitions, self.parameters, self.pieces))

    @cached_property
    def resolved(self) -> tuple[Map, ...]:
        """The maps, with each formula that is affine at these parameters as an AffineMap."""
        values = self.values
        return tuple(_resolved(item, values) for item in self.maps)

    @cached_property
    def is_affine(self) -> bool:
        return all(isinstance(item, AffineMap) for item in self.resolved)

    @property
    def has_formulas(self) -> bool:
        """Whether any map is typed as a formula, affine or not."""
        return not all(isinstance(item, AffineMap) for item in self.maps)

    @cached_property
    def needs_flame_engine(self) -> bool:
        """Whether the picture is more than the invariant measure of maps without chance."""
        return self.final is not None or any(
            isinstance(item, FlameMap) or item.opacity != 1 for item in self.resolved
        )

    @property
    def shades(self) -> Floats:
        """Each map's place on the palette."""
        even = np.linspace(0, 1, len(self.maps))
        return np.array([even[k] if m.shade is None else m.shade for k, m in enumerate(self.maps)])

    @property
    def is_recurrent(self) -> bool:
        return self.transitions is not None

    @property
    def affine_maps(self) -> tuple[AffineMap, ...]:
        return tuple(item for item in self.resolved if isinstance(item, AffineMap))

    @property
    def coefficients(self) -> Floats:
        """Shape (maps, 6): a b c d e f, with NaN for a map that is not affine."""
        return self._coefficients.copy()

    @cached_property
    def _coefficients(self) -> Floats:
        blank = (np.nan,) * 6
        rows = [m.coefficients if isinstance(m, AffineMap) else blank for m in self.resolved]
        return np.array(rows, dtype=np.float64)

    @property
    def values(self) -> dict[str, complex]:
        """The parameters' values, by name."""
        return {parameter.name: parameter.value for parameter in self.parameters}

    @cached_property
    def tapes(self) -> tuple[Taped, ...]:
        values = self.values
        return tuple(taped(item, values, self.pieces, self.domain) for item in self.resolved)

    @cached_property
    def final_tape(self) -> Taped | None:
        return None if self.final is None else taped(self.final, self.values)

    @property
    def colours(self) -> tuple[str, ...]:
        return tuple(
            item.colour or DEFAULT_COLOURS[index % len(DEFAULT_COLOURS)]
            for index, item in enumerate(self.maps)
        )

    @property
    def weights(self) -> Floats:
        """The weights as typed. One that is missing counts as 1; with none, they go by area."""
        if all(item.weight is None for item in self.maps):
            return self.area_weights
        return np.array([1.0 if item.weight is None else float(item.weight) for item in self.maps])

    @property
    def area_weights(self) -> Floats:
        """Chances in proportion to |det|. Maps typed as formulas each get an equal share."""
        shares = np.ones(len(self.maps))
        areas = np.array(
            [abs(item.determinant) for item in self.maps if isinstance(item, AffineMap)]
        )
        if areas.sum() > 0:
            areas = np.maximum(areas / areas.sum(), min(AREA_FLOOR, 0.1 / len(areas)))
            shares[[isinstance(item, AffineMap) for item in self.maps]] = areas / areas.mean()
        return shares / len(shares)

    @cached_property
    def chain(self) -> Chain:
        if self.transitions is not None:
            return Chain.from_rows(np.array(self.transitions, dtype=np.float64))
        weights = self.weights
        if not weights.any():
            raise IFSError("every weight is zero; at least one map needs a positive weight")
        return Chain.independent(weights / weights.sum())

    @property
    def probabilities(self) -> Floats:
        """The share of the mass for which each map is the outermost one."""
        return self.chain.stationary.copy()

    @property
    def chain_notices(self) -> tuple[str, ...]:
        return self.chain.notices if self.is_recurrent else ()

    @property
    def notices(self) -> tuple[str, ...]:
        """What was changed, left out or in doubt on reading, and what is odd in the transitions."""
        return tuple(dict.fromkeys((*self._read_notices, *self.chain_notices)))

    def with_notices(self, notices: tuple[str, ...]) -> "System":
        """An equal system that remembers the notices from reading it."""
        noted = copy.copy(self)
        object.__setattr__(noted, "_read_notices", notices)
        return noted

    def _repr_png_(self) -> bytes | None:
        return System.portrait(self)


def formulas_of(item: Map) -> dict[str, str]:
    """A map's formulas by the coordinate that each gives."""
    if isinstance(item, ComplexMap):
        return {"z": item.z}
    return {"x": item.x, "y": item.y} if isinstance(item, RealMap) else {}


def _resolved(item: Map, values: dict[str, complex]) -> Map:
    if isinstance(item, AffineMap):
        return item
    if isinstance(item, FlameMap):
        numbers = linear_coefficients(item)
    else:
        numbers = affine_coefficients(taped(item, values))
    if numbers is None or max(map(abs, numbers)) > limits.MAX_COEFFICIENT:
        return item
    return AffineMap(*numbers, **item.labels)


def _check_number(value: complex, place: str) -> None:
    if not abs(value) <= limits.MAX_COEFFICIENT:
        raise IFSError(f"{place} must be finite and at most {limits.MAX_COEFFICIENT:g} in size")


def _check_weight(value: float, place: str) -> None:
    _check_number(value, place)
    if value < 0:
        raise IFSError(f"{place} must not be negative, but is {value:g}")


def _check_map(item: Map, place: str, values: dict[str, complex]) -> None:
    if isinstance(item, AffineMap):
        for letter, value in zip("abcdef", item.coefficients, strict=True):
            _check_number(value, f"{place}: {letter}")
    elif isinstance(item, FlameMap):
        _check_map(item.before, place, values)
        _check_map(item.after, f"{place}: post", values)
        for variation in item.variations:
            check_variation(variation, place)
            for name, value in (("amount", variation.amount), *variation.parameters):
                _check_number(value, f"{place}: {variation.name}: {name}")
    else:
        try:
            taped(item, values)
        except FormulaError as error:
            raise FormulaError(f"{place}, {error.reason}", error.position) from None
    if item.weight is not None:
        _check_weight(item.weight, f"{place}: the weight")
    if item.colour is not None:
        check_colour(item.colour, f"{place}: the colour")
    for name, ends in LABEL_RANGES.items():
        if (label := getattr(item, name)) is not None:
            check_range(label, *ends, f"{place}: the {name}")


def _check_parameter(parameter: Parameter) -> None:
    place = f"parameter {parameter.name!r}"
    if parameter.name in RESERVED or not re.fullmatch(r"[A-Za-z_][A-Za-z_0-9]*", parameter.name):
        raise IFSError(f"{place}: a name is letters and digits, and not x, y, z or a built-in")
    for value in (parameter.value, parameter.low, parameter.high):
        _check_number(value, place)
    if parameter.low >= parameter.high:
        raise IFSError(f"{place}: min must be below max")


def _check_transitions(rows: tuple[tuple[float, ...], ...], count: int) -> None:
    if count > limits.MAX_RECURRENT_MAPS:
        raise IFSError(f"transitions: at most {limits.MAX_RECURRENT_MAPS} maps, not {count}")
    if len(rows) != count:
        raise IFSError(f"transitions: {count} maps need {count} rows, not {len(rows)}")
    for number, row in enumerate(rows, 1):
        if len(row) != count:
            raise IFSError(f"transitions: row {number} needs {count} numbers, not {len(row)}")
        for column, value in enumerate(row, 1):
            _check_weight(value, f"transitions: row {number}, column {column}")
