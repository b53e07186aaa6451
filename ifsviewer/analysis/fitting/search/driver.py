"""Short runs of annealing on two threads, with a polish for each that shows promise."""

import math
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from ifsviewer.analysis.fitting.search import annealing_kernels, attractor_kernels
from ifsviewer.analysis.fitting.search.polishing import Candidate, refine
from ifsviewer.analysis.fitting.search.schedule import Run, Schedule
from ifsviewer.analysis.fitting.search.target import Target
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.errors import IFSError

KERNELS = (attractor_kernels, annealing_kernels)
_SEARCH_SIDE = 256
_THREADS = 2
_FAIR_TRY = 24
"""Runs that fewer maps get once a fit is exact."""

_Outcome = tuple[Run, Floats, float, Candidate | None]


def search(
    mask: Array,
    *,
    counts: Iterable[int] = range(2, 13),
    similarities: bool = False,
    kept: Floats | None = None,
    seed: int = 0,
    deadline: float = math.inf,
    control: Control | None = None,
) -> Iterator[Candidate]:
    """Yield each improvement for each number of maps: at least one, however near the deadline.

    `deadline` is by `time.monotonic`, and is put off by any time spent compiling. `kept` are maps
    to start from, improve and add to. A seed gives one sequence, which the deadline cuts short.
    """
    control = control or Control()
    began = time.monotonic()
    prepare(*KERNELS, control=control)
    deadline += time.monotonic() - began
    target = Target(mask, _SEARCH_SIDE)
    start = target.from_pixels(_checked(np.empty((0, 6)) if kept is None else kept))
    possible = [count for count in counts if count >= max(len(start), 1)]
    if not possible:
        raise IFSError(f"the number of maps must be at least {max(len(start), 1)}")
    schedule = Schedule(target.lit, possible, similarities, start, seed)
    flaws: dict[int, float] = {}
    runs_left = math.inf

    def work(run: Run, promising: float) -> _Outcome:
        maps = np.zeros((run.count, 6))
        maps[: len(run.start)] = run.start
        energy = annealing_kernels.anneal(
            target.field, target.net(2.0), samples, maps,
            len(run.start), len(start), run.similar, run.most, run.moves, run.seed,
        )  # fmt: skip
        polished = refine(target, maps, similarities, 16) if energy <= promising else None
        return run, maps, energy, polished

    samples = target.samples
    # Outcomes are taken in the order of asking, so the threads' timing changes nothing.
    running: deque[Future[_Outcome]] = deque()
    pool = ThreadPoolExecutor(_THREADS, "ifsviewer-kernel")
    try:
        while schedule.counts and runs_left > 0 and (time.monotonic() < deadline or not flaws):
            control.check()
            while len(running) < 2 * _THREADS:
                run = schedule.next_run()
                rival = min(schedule.energy(count) for count in range(run.count + 1))
                running.append(pool.submit(work, run, 1.08 * rival))
            run, maps, energy, found = running.popleft().result()
            runs_left -= 1
            if run.count in schedule.counts:
                schedule.record(run, maps, energy)
            if found is not None and found.flaw < flaws.get(run.count, math.inf):
                flaws[run.count] = found.flaw
                yield found
                if found.is_exact and run.count in schedule.counts:
                    schedule.stay_below(run.count)
                    runs_left = _FAIR_TRY * max(run.count - 3, 1)
    finally:
        pool.shutdown(cancel_futures=True)


def _checked(maps: Floats) -> Floats:
    if not np.all(np.abs(maps) < 1e9):
        raise IFSError("the maps to start from have a number that is too large or not finite")
    return maps
