"""The lessons, in order. A record's place in the menu and in the bar follows from it."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt

from ifsviewer.analysis.fitting.ball_cover import ball_maps
from ifsviewer.formats.presets import preset_system
from ifsviewer.gui.docks import Docks
from ifsviewer.gui.lessons.lesson import Lesson, Side
from ifsviewer.gui.lessons.scene import compare_panel
from ifsviewer.gui.panels.registry import COLLAGE, COMPARE
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets.basics import reveal
from ifsviewer.model.editing.edits import with_weights
from ifsviewer.model.system import System
from ifsviewer.model.view import View


def _start_race(workspace: Workspace, docks: Docks) -> None:
    race = compare_panel(docks).race
    race.start(("power-domain", "random"))
    reveal(race.reference)
    once = Qt.ConnectionType.SingleShotConnection
    race.task.runner.finished.connect(partial(reveal, race.verdict), once)


def _offer_a_picture(workspace: Workspace, docks: Docks) -> None:
    docks.show_collage().source.take(preset_system("barnsley-fern"), "Fern from a picture")


def _covered_by_balls(fern: System) -> System:
    maps, points = fern.affine_maps, [(0.0, 0.0)]
    for index in np.random.default_rng(0).choice(len(maps), 5000, p=fern.probabilities):
        points.append(maps[index](*points[-1]))
    cover = ball_maps(np.array(points).T, 0.35)
    return replace(fern, maps=cover, name="A fern covered by balls", description="", source="")


LESSONS = (
    Lesson(
        "What an IFS is",
        "An iterated function system (IFS) is a few maps that each shrink and move the plane: "
        "here three, one for each colour. The left pane (“deterministic”) has applied them "
        "all once to a square; "
        "press Play to repeat that until it becomes the fractal on the right, which is three "
        "small copies of itself. Any start shape ends the same way, but change a number in the "
        "table (Ctrl+T) and the fractal changes.",
        "sierpinski-triangle",
        (Side("deterministic", step=1), Side("power-domain")),
        by_map=True,
        table=True,
    ),
    Lesson(
        "How the power domain works",
        "One piece starts with all the mass (think of ink), and each step splits a piece into a "
        "smaller copy for each map, sharing its mass by the maps' chances: press Play on the "
        "left. Splitting stops where a piece is within the tolerance, and a fine tolerance gives "
        "the picture on the right, with nothing left to luck. “Proved” under it is a mathematical "
        "guarantee that no mass is drawn more than that many pixels from its true place; an "
        "“estimate” has none.",
        "barnsley-fern",
        (Side("power-domain", tolerance=16, step=1), Side("power-domain")),
        by_map=True,
    ),
    Lesson(
        "The chaos game, and why chances matter",
        "Random iteration, or the chaos game, picks a map by its chance p, moves one point with "
        "it, marks the spot and repeats: press Play on the left (the first, grey jumps are "
        "not counted). This fern's four chances are "
        "equal, so even the million points on the right miss its tip, which takes map 2 many "
        "times in a row. Choose Edit > Weights by area (“p by area”), and the same maps fill "
        "the fern.",
        "barnsley-fern",
        (Side("random", step=45), Side("random", points=10**6)),
        change=partial(with_weights, weights=(1, 1, 1, 1)),
    ),
    Lesson(
        "Zooming in",
        "This is a tiny part of the fern, much magnified. The power domain (left) drops the "
        "pieces outside the view and splits only the rest, so it stays sharp; the chaos game "
        "(right) still wanders over the whole fern, and almost all of its points miss the view. "
        "Scroll to zoom further, or press Fit (Ctrl+0) to see the two agree again.",
        "barnsley-fern",
        view=View.around(-0.009, 1.99, 0.2, 0.2),
    ),
    Lesson(
        "The race: which is better?",
        "The race in the panel plots each algorithm's error against its time, so the lower curve "
        "wins: for an accurate fern that is the power domain, since halving random error takes "
        "four times the points. Random iteration needs no preparation, so it is the better "
        "choice for a quick, rough look at a system whose maps do not all shrink, such as the "
        "gallery's five-fold wreath. Zoom in and press Race to see the gap widen.",
        "barnsley-fern",
        panel=COMPARE,
        start=_start_race,
    ),
    Lesson(
        "The published action tree's bias",
        "The action tree of Drakopoulos et al. (left) draws the right shape with the wrong "
        "shading: the two lowest leaves are far brighter than on the right, where they have "
        "their true share. It favours the maps that shrink most, which is harmless when all "
        "shrink equally. A smaller tolerance does not cure it, but choosing Power domain on the "
        "left does.",
        "barnsley-fern",
        (Side("action-tree"), Side("random")),
    ),
    Lesson(
        "Any shape, from a cover by balls",
        "Heesterbeek's recipe fits any shape: cover it with small balls, and give each a map that "
        "shrinks one big ball round the shape into it. Here balls 0.7 wide cover points of a fern "
        "10 tall; the left pane shows a box in each, and Play fills it with a copy "
        "of the whole. The fractal "
        "(right) is guaranteed to be within 0.7 of those points, but takes over 100 maps: the "
        "next lesson finds a code with only a few.",
        "barnsley-fern",
        (Side("deterministic", step=1), Side("power-domain")),
        change=_covered_by_balls,
        by_map=True,
    ),
    Lesson(
        "From a picture to its code",
        "The panel holds a picture of a fern, and nothing of its maps; the panes still show a "
        "triangle. Press Find the code: it looks for a few small copies of the shape that "
        "together cover it, and the collage theorem says that their fractal must then look like "
        "the shape. Zoom in for detail that the picture never had, or press Clear and draw a "
        "shape of your own.",
        "sierpinski-triangle",
        panel=COLLAGE,
        start=_offer_a_picture,
    ),
)
