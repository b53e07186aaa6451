"""A map of any kind as a tape, exactly or as its piecewise-linear approximation."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ifsviewer.model.errors import FormulaError
from ifsviewer.model.formulas import xforms
from ifsviewer.model.formulas.derivatives import SeamlessTape
from ifsviewer.model.formulas.lowering import Lowering
from ifsviewer.model.formulas.tape import Op, Tape
from ifsviewer.model.maps import AffineMap, ComplexMap, FlameMap, Map
from ifsviewer.model.view import View

UNIT_SQUARE = View(0, 1, 0, 1)


class Taped(NamedTuple):
    """A function from the plane to the plane."""

    tape: Tape
    x: int
    y: int

    @property
    def uses_chance(self) -> bool:
        return any(self.tape.steps[s].op == Op.RANDOM for s in self.tape.needed([self.x, self.y]))


def piece_grid(domain: View | None) -> View:
    """The rectangle that is cut into pieces. The same pieces go on beyond it."""
    grid = domain or UNIT_SQUARE
    return grid if grid.height else grid._replace(ymax=grid.ymin + grid.width)


def taped(
    item: Map,
    parameters: Mapping[str, complex],
    pieces: int | None = None,
    domain: View | None = None,
) -> Taped:
    """A mistake is a FormulaError whose reason starts with the coordinate at fault.

    The caller may write more on the tape.
    """
    tape, x, y = _taped(item, tuple(parameters.items()), pieces, domain if pieces else None)
    return Taped(tape.copy(), x, y)


@lru_cache(maxsize=128)
def _taped(
    item: Map, values: tuple[tuple[str, complex], ...], pieces: int | None, domain: View | None
) -> Taped:
    """Kept, since every new system lowers its maps several times, and an edit changes one."""
    parameters = dict(values)
    tape = Tape() if isinstance(item, FlameMap) else SeamlessTape()
    if isinstance(item, AffineMap):
        x, y = (
            tape.add(tape.add(tape.times(a, tape.x), tape.times(b, tape.y)), tape.number(shift))
            for a, b, shift in ((item.a, item.b, item.e), (item.c, item.d, item.f))
        )
    elif isinstance(item, FlameMap):
        x, y = xforms.lowered(item, tape)
    elif isinstance(item, ComplexMap):
        x, y = _lowered(Lowering(tape, parameters, True, pieces), "z", item.z, tape.x, tape.y)
    else:
        lowering = Lowering(tape, parameters, False)
        x, y = (
            _interpolated(lowering, name, text, pieces, piece_grid(domain))
            for name, text in (("x", item.x), ("y", item.y))
        )
    return Taped(tape, x, y)


def _lowered(lowering: Lowering, name: str, text: str, x: int, y: int) -> tuple[int, int]:
    try:
        value = lowering.lower(text, x, y)
        if name != "z" and value[1] != lowering.tape.zero:
            raise FormulaError("the value is complex; use re or im, or a formula in z", 0)
    except FormulaError as error:
        raise FormulaError(f"{name}: {error.reason}", error.position) from None
    return value


def _interpolated(lowering: Lowering, name: str, text: str, pieces: int | None, grid: View) -> int:
    """Centore and Vrscay 4.1. In two variables, each square of the grid is two triangles."""
    tape = lowering.tape
    exact = _lowered(lowering, name, text, tape.x, tape.y)[0]
    if pieces is None:
        return exact
    used = tape.needed([exact])
    left, right, s = _piece(tape, tape.x, used, grid.xmin, grid.width, pieces)
    bottom, top, t = _piece(tape, tape.y, used, grid.ymin, grid.height, pieces)
    both = tape.zero if tape.zero in (s, t) else tape.apply(Op.MIN, s, t)
    value = base = _lowered(lowering, name, text, left, bottom)[0]
    for x, y, share in (
        (right, bottom, tape.subtract(s, both)),
        (left, top, tape.subtract(t, both)),
        (right, top, both),
    ):
        rise = tape.subtract(_lowered(lowering, name, text, x, y)[0], base)
        value = tape.add(value, tape.multiply(share, rise))
    return value


def _piece(
    tape: Tape, variable: int, used: list[int], start: float, length: float, pieces: int
) -> tuple[int, int, int]:
    """The ends of the piece that holds a variable, and how far along it the variable is."""
    if variable not in used:
        return variable, variable, tape.zero
    origin = tape.number(start)
    place = tape.times(pieces / length, tape.subtract(variable, origin))
    # The far end belongs to the last piece, since a formula may be undefined beyond it.
    index = tape.apply(Op.FLOOR, tape.times(1 - 1e-15, place))
    low, high = (
        tape.add(origin, tape.times(length, tape.divide(end, tape.number(pieces))))
        for end in (index, tape.add(index, tape.one))
    )
    return low, high, tape.subtract(place, index)
