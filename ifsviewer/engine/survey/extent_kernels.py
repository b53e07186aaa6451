"""Chasing the outermost points of an attractor."""

from typing import NamedTuple

import numpy as np

from ifsviewer.engine.formulas.interpreter_kernels import BLOCK, Code, run_lines
from ifsviewer.engine.runtime.compiler import kernel, light_helper
from ifsviewer.engine.runtime.signatures import Cube, IntegerRow, Table

DIRECTIONS = 24
_TURN = np.linspace(0, 2 * np.pi, DIRECTIONS, endpoint=False)
_COSINES, _SINES = np.cos(_TURN), np.sin(_TURN)


class Maps(NamedTuple):
    coefficients: Table
    """It has no rows when the maps are run from their code."""
    states: IntegerRow
    """The state that each map leads to."""
    allowed: Table
    """Positive where a state, in its row, may take a map."""


@light_helper
def _offer(tips: Cube, state: int, x: float, y: float) -> None:
    if abs(x) < 1e120 and abs(y) < 1e120:
        for k in range(DIRECTIONS):
            reach = _COSINES[k] * x + _SINES[k] * y
            if reach > tips[state, k, 2]:
                tips[state, k, 0], tips[state, k, 1], tips[state, k, 2] = x, y, reach


@light_helper
def _offer_images(code: Code, maps: Maps, points: Table, tips: Cube) -> None:
    (lines, numbers, starts, registers), (coefficients, states, allowed) = code, maps
    for index in range(len(states)):
        for start in range(0, len(points), BLOCK):
            count = 0
            for j in range(start, min(start + BLOCK, len(points))):
                if allowed[int(points[j, 2]), index] > 0:
                    registers[count], registers[BLOCK + count] = points[j, 0], points[j, 1]
                    count += 1
            if not len(coefficients):
                run_lines(lines, numbers, starts[index], starts[index + 1], registers, count)
            for j in range(count):
                x, y = registers[j], registers[BLOCK + j]
                if len(coefficients):
                    m = coefficients[index]
                    x, y = m[0] * x + m[1] * y + m[4], m[2] * x + m[3] * y + m[5]
                _offer(tips, states[index], x, y)


@kernel
def push_out(code: Code, maps: Maps, points: Table, rounds: int, tips: Cube) -> None:
    """For each state and direction, `tips` keeps the furthest point: x, y and how far it reaches.

    `points` are rows of x, y and state. They and their images are offered, and then for so many
    rounds the images of the tips.
    """
    for j in range(len(points)):
        _offer(tips, int(points[j, 2]), points[j, 0], points[j, 1])
    _offer_images(code, maps, points, tips)
    found = np.empty((len(tips) * DIRECTIONS, 3))
    for _ in range(rounds):
        count = 0
        for state in range(len(tips)):
            for k in range(DIRECTIONS):
                x, y = tips[state, k, 0], tips[state, k, 1]
                fresh = k == 0 or x != tips[state, k - 1, 0] or y != tips[state, k - 1, 1]
                if fresh and tips[state, k, 2] > -np.inf:
                    found[count, 0], found[count, 1], found[count, 2] = x, y, state
                    count += 1
        _offer_images(code, maps, found[:count], tips)
