"""The maps' images and Jacobians at points, differentiated exactly."""

import numpy as np

from ifsviewer.engine.formulas.program import Program, apply_map
from ifsviewer.model.arrays import Floats
from ifsviewer.model.formulas.derivatives import derivative
from ifsviewer.model.formulas.map_tapes import Taped, taped
from ifsviewer.model.formulas.tape import Op, Step
from ifsviewer.model.system import System


class Derivatives:
    def __init__(self, system: System) -> None:
        self._system = system
        columns = []
        for item in system.resolved:
            # Differentiating writes on a tape, and the system's own are shared.
            tape, x, y = taped(item, system.values, system.pieces, system.domain)
            columns += [
                Taped(tape, derivative(tape, x, by), derivative(tape, y, by))
                for by in (tape.x, tape.y)
            ]
            # These mark a jump for enclosures. On either side of one they add nothing.
            for slot, step in enumerate(tape.steps):
                if step.op in (Op.CUT, Op.JUMP):
                    tape.steps[slot] = Step(Op.NUMBER, (), 0.0)
        self._program = Program(tuple(columns))

    def images(self, index: int, xs: Floats, ys: Floats) -> Floats:
        return np.array(apply_map(self._system, index, xs, ys))

    def jacobians(self, index: int, xs: Floats, ys: Floats) -> Floats:
        """Shape (4, points): a b c d."""
        (a, c), (b, d) = (self._program.apply(2 * index + by, xs, ys) for by in (0, 1))
        return np.array([a, b, c, d])


def log_size(values: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(np.abs(values)))
