"""Moments and the contraction disc: questions that need no input."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ifsviewer.analysis.geometry.discs import DiscTest, disc_test
from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.jobs import Work
from ifsviewer.gui.panels.analysis.moment_tables import Tabled
from ifsviewer.gui.panels.analysis.section import Section
from ifsviewer.model.system import System

if TYPE_CHECKING:
    from ifsviewer.analysis.moments.table import Moments


class MomentSection(Tabled):
    name = "Moments"
    about = "The cross is the centroid, and the ellipse is one standard deviation around it."
    least_height = 370

    def work(self, system: System) -> Work:
        return partial(_moments, system)

    def show_result(self, result: "Moments") -> None:
        table = result.table(self.stage.shown.is_recurrent)
        self.show_table(table, result.notes, 10 if result.change is None else 7)
        if result.has_ellipse:
            self.marks.mark([result.ellipse], (result.of(1, 0), result.of(0, 1)))
        else:
            self.marks.mark()


class DiscSection(Section):
    about = (
        "A map a zⁿ + b contracts within r of the origin. Wang and Liu's test asks whether all "
        "the maps keep to one such disc, which is drawn."
    )

    def work(self, system: System) -> Work:
        return partial(_discs, system)

    def show_result(self, result: DiscTest) -> None:
        self.table = result.rows
        self.facts.show_rows(result.rows[-22:])
        turn = np.linspace(0, 2 * np.pi, 181)
        self.marks.mark([result.radius * np.array([np.cos(turn), np.sin(turn)])], (0, 0))


def _moments(system: System, control: Control) -> Iterator["Moments"]:
    from ifsviewer.analysis.moments.table import moments  # imports numba

    yield moments(system, control)


def _discs(system: System, control: Control) -> Iterator[DiscTest]:
    yield disc_test(system)
