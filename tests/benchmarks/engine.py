"""How fast the two algorithms are, as ratios within one run."""

import math
import time

import numba
import numpy as np

from ifsviewer import load, render
from ifsviewer.algorithms import survey
from tests.reference import tv

SIZE = (1024, 1024)


def timed(work, repeats=5):
    """The best wall time, and the result."""
    best = math.inf
    for _ in range(repeats):
        survey.forget()
        started = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - started)
    return best, result


@numba.njit
def _plain_loop(maps, edges, view, points):
    counts = np.zeros(SIZE)
    x = y = 0.0
    for _ in range(points):
        draw, k = np.random.random(), 0
        while k < len(edges) - 1 and draw > edges[k]:
            k += 1
        m = maps[k]
        x, y = m[0] * x + m[1] * y + m[4], m[2] * x + m[3] * y + m[5]
        column = int((x - view[0]) / (view[1] - view[0]) * SIZE[0])
        row = int((view[3] - y) / (view[3] - view[2]) * SIZE[1])
        if 0 <= column < SIZE[0] and 0 <= row < SIZE[1]:
            counts[row, column] += 1
    return counts


def against_plain_loop(points=2 * 10**7):
    """Points a second: ours, and the loop that anyone would write."""
    fern = load("barnsley-fern")
    ours, result = timed(lambda: render(fern, "random", SIZE, points=points, threads=1))
    arguments = fern.coefficients, fern.probabilities.cumsum(), np.array(result.view), points
    plain, counts = timed(lambda: _plain_loop(*arguments), 3)
    assert tv(counts / points, result.mass) < 0.06
    return points / ours, points / plain


def race(system, reference_points):
    """The tree's time and TV, and the time that random iteration takes to reach that TV."""
    reference = render(system, "random", SIZE, points=reference_points, seed=99).mass
    seconds, tree = timed(lambda: render(system, size=SIZE, threads=1), 9)
    goal = tv(tree.mass, reference)
    points = 10**7
    for _ in range(3):  # the error falls about as one over the square root of the points
        error = tv(render(system, "random", SIZE, points=points).mass, reference)
        points = min(int(points * (error / goal) ** 2), reference_points // 2)
    rival, _ = timed(lambda: render(system, "random", SIZE, points=points, threads=1), 3)
    return seconds, goal, rival
