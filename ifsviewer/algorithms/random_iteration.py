"""Random iteration (Heesterbeek 4; Edalat 1.2 and 1.3): count where random orbits land."""

import math
from collections.abc import Iterator
from types import ModuleType

import numpy as np

from ifsviewer.engine.flames.chaos_game import play
from ifsviewer.engine.flames.histogram import Histogram
from ifsviewer.engine.flames.swarm import DROPPED
from ifsviewer.engine.formulas import interpreter_kernels
from ifsviewer.engine.formulas.program import program_of
from ifsviewer.engine.orbits import orbit_kernels
from ifsviewer.engine.orbits.orbits import kernels_for
from ifsviewer.engine.raster.dye import dye_for
from ifsviewer.engine.raster.request import DEFAULT_POINTS, Plan, Request
from ifsviewer.engine.raster.sheets import Sheet, gather
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.threads import share_out
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Floats
from ifsviewer.model.numbers import count_text
from ifsviewer.model.rendering import Rendering

LANES = 16
SINGLE_ORBIT = 20_000
"""Up to this many points come from one orbit, as in the textbook, so it can be watched."""
_FIRST_CHUNK = 2**18
_LARGEST_CHUNK = 2**22
_FEW = 1000


def kernels(request: Request) -> list[ModuleType]:
    return [kernels_for(request.system)]


def run(plan: Plan, survey: Survey, control: Control) -> Iterator[Rendering]:
    return (_of_flame if survey.flame else _of_maps)(plan, survey, control)


def _of_flame(plan: Plan, survey: Survey, control: Control) -> Iterator[Rendering]:
    wanted, histogram = int(plan.points or DEFAULT_POINTS), Histogram(plan)
    for done in play(plan, wanted, histogram, control):
        mass, tint = histogram.picture(done)
        notices = _notices(plan, survey, mass, done, 0) if mass.any() else ()
        method = "random orbits, restarted as in flam3"
        yield Rendering(
            mass, plan.view, DROPPED, done, 0, None, done == wanted, notices, method, tint
        )


def _of_maps(plan: Plan, survey: Survey, control: Control) -> Iterator[Rendering]:
    """Each chunk of points has its own orbits, so the picture is the same on any threads."""
    wanted = int(plan.points or DEFAULT_POINTS)
    burn_in = survey.burn_in(plan.pixel)
    system = plan.system
    lanes = (
        1 if wanted <= SINGLE_ORBIT else LANES if system.is_affine else interpreter_kernels.BLOCK
    )
    effort = 1 if system.is_affine else 4 * program_of(system).effort
    piece = orbit_kernels.BLOCK * math.ceil(_LARGEST_CHUNK / effort / orbit_kernels.BLOCK)
    sheets: dict[int, Sheet] = {}
    banked: list[Sheet] = []
    lost: list[int] = []
    done = unbanked = 0

    def plot(worker: int, chunk: tuple[int, int]) -> None:
        first, count = chunk
        control.progress(first / wanted)
        if worker not in sheets:
            sheets[worker] = Sheet(plan, np.uint32)
        orbits = survey.orbits(system, int(plan.seed or 0), first, lanes)
        if plan.by_address:
            orbits.carry(dye_for(plan))
        for steps in _pieces(burn_in, piece // lanes):
            control.check()
            orbits.skip(steps)
        orbits.lost[:] = 0
        for points in _pieces(count, piece):
            control.check()
            orbits.plot(points, sheets[worker])
        lost.append(int(orbits.lost.sum()))

    for chunks in _rounds(wanted, plan, 4 * lanes * burn_in):
        added = sum(count for _, count in chunks)
        if unbanked + added >= 2**32:
            _bank(plan, sheets, banked)
            unbanked = 0
        share_out(plot, chunks, plan.workers)
        done, unbanked = done + added, unbanked + added
        if plan.progressive or done == wanted:
            mass, tint = gather([*banked, *sheets.values()], 1 / done, plan.tint_kind)
            notices = _notices(plan, survey, mass, done, sum(lost))
            method = "one random orbit" if lanes == 1 else "interleaved random orbits"
            yield Rendering(
                mass, plan.view, burn_in, done, 0, None, done == wanted, notices, method, tint
            )


def _pieces(total: int, piece: int) -> Iterator[int]:
    """Long formulas are slow, and must not hold up a stop."""
    return (min(piece, total - start) for start in range(0, total, piece))


def _rounds(wanted: int, plan: Plan, least: int) -> Iterator[list[tuple[int, int]]]:
    """Chunks as (first point, count), grouped into the rounds between two pictures."""
    done, due = 0, _FIRST_CHUNK if plan.progressive else 2**30
    chunks: list[tuple[int, int]] = []
    while done < wanted:
        # Sizes double every eight chunks, which keeps threads evenly loaded.
        size = min(max(_FIRST_CHUNK, 1 << (done // 16).bit_length()), _LARGEST_CHUNK)
        count = min(max(size, least), wanted - done)
        chunks.append((done, count))
        done += count
        if done >= min(due, wanted):
            yield chunks
            chunks, due = [], done + (min(9 * done, 2**26) if plan.progressive else 2**30)


def _bank(plan: Plan, sheets: dict[int, Sheet], banked: list[Sheet]) -> None:
    """Move the counts to floating point before 32 bits can overflow."""
    if not banked:
        banked.append(Sheet(plan))
    for sheet in sheets.values():
        banked[0].cells += sheet.cells
        sheet.cells[:] = 0


def _notices(plan: Plan, survey: Survey, mass: Floats, done: int, lost: int) -> tuple[str, ...]:
    notices = []
    if lost:
        notices.append(f"{lost:,} orbits met a pole or an undefined value, or escaped.")
    window = plan.view
    if window.union(survey.box) != window and (seen := round(mass.sum() * done)) < min(
        _FEW, done / 20
    ):
        share = f"Only {seen:,}" if seen else "None"
        notices.append(
            f"{share} of {count_text(done)} points landed in this view. Random orbits roam the "
            "whole attractor, so they seldom find any small part of it that is here."
        )
    return tuple(notices)
