"""Tapes as the instruction lists that the formula kernels run."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ifsviewer.engine.formulas import interpreter_kernels
from ifsviewer.engine.formulas.interpreter_kernels import BLOCK, STORE, Code
from ifsviewer.engine.runtime.aligned import aligned
from ifsviewer.model.arrays import Floats, Integers
from ifsviewer.model.formulas.map_tapes import Taped
from ifsviewer.model.formulas.tape import Op
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System

_STAGGER = 40
_Instruction = tuple[int, int, int, int, float]


class Program:
    def __init__(self, functions: Sequence[Taped]) -> None:
        parts = [_instructions(function) for function in functions]
        lines = [line for part in parts for line in part]
        self._lines: Integers = np.array([line[:4] for line in lines], dtype=np.int64)
        # Registers exactly 4 KB apart would compete for the same lines of the cache.
        self._lines[:, 1:] *= BLOCK + _STAGGER * (self._lines[:, 1:] > 1)
        self._numbers = np.array([line[4] for line in lines])
        self._starts = np.cumsum([0, *map(len, parts)], dtype=np.int64)
        self._room = max(2 * BLOCK, int(self._lines[:, 1].max()) + BLOCK)
        slow = sum(
            Op.EXP <= line[0] <= Op.TANH or line[0] in (Op.POWER, Op.ARGUMENT) for line in lines
        )
        self.effort = max(1.0, (len(lines) + 60 * slow) / (40 * len(parts)))
        """About how many times longer a point takes than under a short formula."""

    def code(self) -> Code:
        """For one call of a kernel, with registers of its own."""
        return Code(self._lines, self._numbers, self._starts, aligned(self._room + 8))

    def apply(self, index: int, xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
        xs, ys = np.array(xs, dtype=np.float64), np.array(ys, dtype=np.float64)
        interpreter_kernels.map_points(self.code(), index, xs, ys)
        return xs, ys


@lru_cache(maxsize=16)
def program_of(system: System) -> Program:
    return Program(system.tapes)


def no_code() -> Code:
    """For a kernel that is given affine maps in its place. It has the registers for x and y."""
    starts = np.zeros(0, dtype=np.int64)
    return Code(starts.reshape(0, 4), np.zeros(0), starts, np.empty(2 * BLOCK))


def apply_map(system: System, index: int, xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    item = system.resolved[index]
    return item(xs, ys) if isinstance(item, AffineMap) else program_of(system).apply(index, xs, ys)


def _instructions(function: Taped) -> list[_Instruction]:
    """Registers are reused, to stay in the cache; never in place, which would not vectorise."""
    tape, *outputs = function
    order = tape.needed(outputs)
    last_use = {operand: slot for slot in order for operand in tape.steps[slot].operands}
    places, taken = {tape.x: 0, tape.y: 1}, 2
    free: list[int] = []
    lines: list[_Instruction] = []
    for slot in (slot for slot in order if slot not in (tape.x, tape.y)):
        op, operands, number = tape.steps[slot]
        places[slot], taken = (free.pop(), taken) if free else (taken, taken + 1)
        sources = [places[operand] for operand in operands] or [0]
        lines.append((op, places[slot], sources[0], sources[-1], number))
        done = (o for o in set(operands) if last_use[o] == slot and o not in outputs)
        free += [places[operand] for operand in done if places[operand] > 1]
    return [*lines, (STORE, 0, places[outputs[0]], places[outputs[1]], 0.0)]
