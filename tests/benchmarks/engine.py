"""How fast the two algorithms are, as ratios within one run."""

import math
import operator
import os
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from dataclasses import replace
from functools import partial, reduce

import numba
import numpy as np

from ifsviewer import load, render
from ifsviewer.algorithms.registry import renderings, surveyed
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.threads import share_out
from ifsviewer.engine.survey import survey
from ifsviewer.formats.flame.writer import as_flame
from ifsviewer.imaging.chart import log_chart
from ifsviewer.imaging.pictures import write_png
from ifsviewer.model.view import View
from tests.reference import tv

SIZE = (1024, 1024)
REFERENCE_POINTS = 2 * 10**9
SEVEN = (
    *(f"drakopoulos-{name}" for name in ("triangle", "dendrite", "dendrite-2", "spiral")),
    *("barnsley-fern", "drakopoulos-maple-leaf", "heighway-dragon"),
)
FLAME = "fire-curl"
OTHERS = (
    "recurrent-pinwheel",
    "wang-liu-1a",
    "five-fold-wreath",
    "julia-spirals",
    "mirrored-sprig",
    "overlapping-squares",
)


def timed(work, repeats=5):
    """The best wall time, and the result. Work that takes long is repeated less."""
    best, began = math.inf, time.perf_counter()
    for _ in range(repeats):
        survey.forget()
        started = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - started)
        if time.perf_counter() - began > 1:
            break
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


def plain_loop():
    ours, plain = against_plain_loop()
    yield (
        "`random` over a plain numba loop, fern",
        f"{ours / plain:.1f} ({ours / 1e6:.0f} M points/s)",
    )


def race(system, reference, most=REFERENCE_POINTS // 2):
    """The tree's time and TV, and the time that random iteration takes to reach that TV.

    Random iteration is given at most `most` points, which can only flatter it.
    """
    size = reference.shape[::-1]
    seconds, tree = timed(lambda: render(system, size=size, threads=1), 9)
    goal, points = tv(tree.mass, reference), 10**7
    for _ in range(3):  # the error falls about as one over the square root of the points
        error = tv(render(system, "random", size, points=points).mass, reference)
        points = min(max(int(points * (error / max(goal, 1e-9)) ** 2), 1000), most)
        if points == most or abs(error - goal) < 0.03 * goal:
            break
    rival, _ = timed(lambda: render(system, "random", size, points=points, threads=1), 3)
    return seconds, goal, rival


def reference_for(name):
    return render(load(name), "random", SIZE, points=REFERENCE_POINTS, seed=99).mass


def races():
    ratios = []
    for name in SEVEN + OTHERS:
        render(load(name), size=(64, 64))  # compiles
        seconds, error, rival = race(load(name), reference_for(name))
        ratios.append(rival / seconds)
        yield (
            f"Sooner to equal TV: {name}",
            f"{ratios[-1]:.1f} (TV {error:.3f} in {seconds * 1e3:.1f} ms)",
        )
    yield "Geometric mean of the first seven", f"{statistics.geometric_mean(ratios[:7]):.1f}"


def flam3():
    """Two runs' difference, which leaves out flam3's start and its colouring."""
    if not shutil.which("flam3-render"):
        yield "`random` over flam3-render", "flam3 is not installed"
        return
    fern = load("barnsley-fern")
    with tempfile.TemporaryDirectory() as folder:

        def run(quality):
            flame = as_flame(replace(fern, view=fern.view or surveyed(fern).view)).replace(
                'quality="50"', f'quality="{quality}"'
            )
            settings = {"nthreads": "1", "ss": "1.28", "out": f"{folder}/a.png", "verbose": "0"}
            command = {
                "input": flame.encode(),
                "env": os.environ | settings,
                "capture_output": True,
            }
            return timed(lambda: subprocess.run(["flam3-render"], check=True, **command), 3)[0]

        theirs = 40 * 1024**2 / (run(45) - run(5))
    ours = 10**8 / timed(lambda: render(fern, "random", SIZE, points=10**8, threads=1))[0]
    yield (
        "`random` over flam3-render, fern",
        f"{ours / theirs:.1f} ({ours / 1e6:.0f} and {theirs / 1e6:.1f} M points/s)",
    )


@numba.njit(nogil=True)
def _arithmetic(_worker, rounds):
    values = np.ones(256)
    for _ in range(rounds):
        for j in range(len(values)):
            values[j] = 0.999 * values[j] + 0.001 * j
    return values.sum()


def _gain(work):
    """Turn about, since the machine's speed drifts."""
    work(threads=2)  # compiles
    turns = [[timed(partial(work, threads=n), 1)[0] for n in (1, 2)] for _ in range(11)]
    one, two = np.array(turns).T
    return f"{np.median(one / two):.2f} (of {np.median(one) * 1e3:.0f} ms)"


def threads():
    yield (
        "Two threads over one: bare vector arithmetic",
        _gain(lambda threads: share_out(_arithmetic, [10**7] * 2, threads)),
    )
    for name, algorithm, options in (
        ("barnsley-fern", "random", {"points": 10**8}),
        ("barnsley-fern", "power-domain", {"tolerance": 0.1}),
        ("drakopoulos-maple-leaf", "power-domain", {"tolerance": 0.4}),
        ("wang-liu-1a", "random", {"points": 5 * 10**7}),
        ("wang-liu-1a", "power-domain", {"tolerance": 0.2}),
        ("julia-spirals", "power-domain", {"tolerance": 0.3}),
        (FLAME, "random", {"points": 3 * 10**7}),
        (FLAME, "power-domain", {"tolerance": 0.6}),
    ):
        work = partial(render, load(name), algorithm, SIZE, **options)
        yield f"Two threads over one: `{algorithm}`, {name}", _gain(work)


def zoom():
    """At nine points of each attractor, since overlap differs from place to place."""
    cases = [(name, name, ()) for name in (*SEVEN[:4], SEVEN[6])]
    cases += [
        ("barnsley-fern, off its stems", SEVEN[4], ()),
        ("barnsley-fern, on a stem", SEVEN[4], (0,)),
    ]
    for name, preset, ending in cases:
        system, generator = load(preset), random.Random(0)
        chances = system.probabilities * [item.determinant != 0 for item in system.maps]
        whole = render(system, size=(600, 600)).view
        words = (
            generator.choices(system.maps, chances, k=30) + [system.maps[n] for n in ending]
            for _ in range(9)
        )
        points = (reduce(operator.matmul, word).fixed_point for word in words)
        runs = []
        for view in (
            whole,
            *(View.around(*p, whole.width / 1e9, whole.width / 1e9) for p in points),
        ):
            seconds, result = timed(
                partial(render, system, size=(600, 600), view=view, threads=1), 3
            )
            runs.append((seconds, np.count_nonzero(result.mass)))
        seconds, lit = np.array(runs[1:]).T
        ratios = seconds / lit / (runs[0][0] / runs[0][1])
        frame = f"{np.median(seconds) * 1e3:.0f} ms for {np.median(lit):,.0f} lit pixels"
        yield (
            f"Cost a lit pixel at zoom 10^9 over 1: {name}",
            f"median {np.median(ratios):.1f}, worst {ratios.max():.1f} ({frame})",
        )
    maple = load(SEVEN[5])
    view = View.around(*(maple.maps[0] @ maple.maps[1] @ maple.maps[3]).fixed_point, 1e-6, 1e-6)
    request = Request(maple, (600, 600), view, threads=1, progressive=True)
    first, *_, last = [frame.seconds for frame in renderings("power-domain", request)]
    yield "Maple leaf at zoom 10^6", f"first picture {first:.2f} s, last {last:.2f} s"


def plot(path):
    """Error against time, on an affine, a non-contracting and a nonlinear system."""
    curves = {}
    for name, title in (
        ("barnsley-fern", "fern"),
        ("five-fold-wreath", "wreath"),
        ("wang-liu-1a", "Wang-Liu"),
    ):
        system, reference = load(name), reference_for(name)
        for algorithm, settings in (
            ("power-domain", [{"tolerance": t} for t in (4, 2, 1, 0.5, 0.25)]),
            ("random", [{"points": 10**6 * 3**n} for n in range(6)]),
        ):
            runs = [
                timed(partial(render, system, algorithm, SIZE, threads=1, **s), 3) for s in settings
            ]
            curves[f"{title}, {algorithm}"] = (
                [t for t, _ in runs],
                [tv(r.mass, reference) for _, r in runs],
            )
    title = "Error against time at 1024 x 1024 on one thread. Lower and further left is better."
    write_png(path, log_chart(curves, title, "Time in seconds", "Error (total variation)"))
