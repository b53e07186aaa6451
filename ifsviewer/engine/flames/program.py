"""A system as the tables that the flame kernel reads."""

import math
from functools import lru_cache

import numpy as np

from ifsviewer.engine.flames.flame_kernels import Choices
from ifsviewer.engine.flames.instructions import Operand, instructions
from ifsviewer.engine.flames.interpreter import ROW, Code
from ifsviewer.engine.flames.steps import MASS_UNIT, Rules
from ifsviewer.engine.runtime.aligned import aligned
from ifsviewer.engine.runtime.packs import WIDTH
from ifsviewer.model.arrays import Floats
from ifsviewer.model.formulas.tape import Op
from ifsviewer.model.system import System


class FlameProgram:
    def __init__(self, system: System) -> None:
        final = [] if system.final_tape is None else [system.final_tape]
        parts, outputs = zip(*map(instructions, (*system.tapes, *final)), strict=True)
        lines = [line for part in parts for line in part]
        self._first_constant = ROW * (1 + max((line.to for line in lines), default=1))
        constants: list[float] = []

        def place(operand: Operand) -> int:
            if isinstance(operand, int):
                return ROW * operand
            constants.append(operand)
            return self._first_constant + WIDTH * (len(constants) - 1)

        rows = [(line.op, *map(place, line[1:4])) for line in lines]
        self._lines = np.array(rows, dtype=np.int64).reshape(-1, 4)
        self._numbers = np.array([line.numbers for line in lines], dtype=np.float64).reshape(-1, 3)
        self._starts = np.cumsum([0, *map(len, parts)], dtype=np.int64)
        self._outputs = ROW * np.array(outputs, dtype=np.int64)
        self._constants = np.repeat(constants, WIDTH)
        self.rules, self.choices = _rules(system), _choices(system)
        self.has_chance = [any(line.op == Op.RANDOM for line in part) for part in parts]
        """For each map, whether it draws random numbers."""
        lengths = np.diff(self._starts)
        self.effort = 1 + float(lengths[: len(system.maps)].max() + lengths[-1] * len(final)) / 100
        """About how many times longer a point may take than under affine maps."""

    def code(self, seed: int, stream: int, *, stratified: bool) -> Code:
        """For one thread, with registers of its own. `stream` tells apart those of one seed."""
        registers = aligned(self._first_constant + len(self._constants))
        registers[self._first_constant :] = self._constants
        counter = np.zeros(16, dtype=np.uint64)[8:9]  # on a line of the cache that is its own
        counter[:] = np.random.SeedSequence(seed, spawn_key=(stream,)).generate_state(1, np.uint64)
        tables = self._lines, self._numbers, self._starts, self._outputs
        return Code(*tables, self._first_constant, registers, counter, stratified)


@lru_cache(maxsize=16)
def flame_program(system: System) -> FlameProgram:
    return FlameProgram(system)


def _rules(system: System) -> Rules:
    final = system.final
    shade, pull = (0, 0) if final is None or final.shade is None else (final.shade, final.pull)
    seen = np.array([item.opacity for item in system.maps], dtype=np.float64) ** math.log2(10)
    return Rules(
        np.append(system.shades, float(shade)),
        np.append([item.pull for item in system.maps], float(pull)),
        np.append(np.rint(seen / MASS_UNIT) * MASS_UNIT, final.opacity if final else 0.0),
    )


def _choices(system: System) -> Choices:
    if system.transitions is None:
        rows = system.probabilities[None]
    else:
        # As in flam3, the first map goes by the weights. That decides where a chain is trapped.
        weighed = any(item.weight for item in system.maps)
        rows = np.vstack([system.transitions, system.weights if weighed else system.probabilities])
        rows /= rows.sum(axis=1, keepdims=True)
    limits, aliases = zip(*map(_alias_row, rows), strict=True)
    return Choices(rows, rows.max(axis=0), np.array(limits), np.array(aliases, dtype=np.int64))


def _alias_row(chances: Floats) -> tuple[list[float], list[int]]:
    """A draw from k to k + 1 picks map k if it is below limit k, and else alias k."""
    scaled = (chances * len(chances)).tolist()
    limits = [index + float(share > 0) for index, share in enumerate(scaled)]
    aliases = [int(chances.argmax())] * len(scaled)
    small = [index for index, share in enumerate(scaled) if share < 1]
    large = [index for index, share in enumerate(scaled) if share >= 1]
    while small and large:
        light, heavy = small.pop(), large[-1]
        limits[light], aliases[light] = light + scaled[light], heavy
        scaled[heavy] -= 1 - scaled[light]
        if scaled[heavy] < 1:
            small.append(large.pop())
    return limits, aliases
