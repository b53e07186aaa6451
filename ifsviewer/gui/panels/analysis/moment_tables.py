"""Complex moments, and bounds on the moments of polynomial maps."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.jobs import Work
from ifsviewer.gui.panels.analysis.section import Section
from ifsviewer.gui.widgets.basics import Part
from ifsviewer.gui.widgets.results import ResultTable
from ifsviewer.model.system import System

Noted = tuple[list[list[object]], list[str]]


class Tabled(Section):
    name = ""
    digits = 7
    least_height = 300

    def build(self) -> tuple[Sequence[Part], Sequence[Part]]:
        self.grid = ResultTable(self.name)
        self.grid.setMinimumHeight(self.least_height)
        return (), [self.grid]

    def clear(self) -> None:
        super().clear()
        self.grid.show_rows([], [])

    def show_result(self, result: Any) -> None:
        """Unless overridden, the result is `Noted`."""
        table, notes = result
        self.show_table(table, notes, self.digits)

    def show_table(
        self, table: Sequence[Sequence[object]], notes: Sequence[str], digits: int
    ) -> None:
        self.table = table
        cells = [
            [f"{round(v, 14) + 0.0:.{digits}g}" if isinstance(v, float) else str(v) for v in row]
            for row in table
        ]
        self.grid.show_rows(cells[0], cells[1:])
        self.note.setText(" ".join(notes))


class ComplexMomentSection(Tabled):
    name = "Complex moments"
    about = "The means of zᵐ conj(z)ⁿ, where z = x + iy. Swapping m and n gives the conjugate."

    def work(self, system: System) -> Work:
        return partial(_complex_moments, system)


class BoundSection(Tabled):
    name = "Bounds on moments"
    about = "For polynomial maps of [0, 1], whose moments no recursion gives in full."
    digits = 9  # all that a bound has, so that none is rounded inward

    def work(self, system: System) -> Work:
        return partial(_bounds, system)


def _complex_moments(system: System, control: Control) -> Iterator[Noted]:
    from ifsviewer.analysis.moments.complex_table import complex_table  # these import numba
    from ifsviewer.analysis.moments.table import moments

    real = moments(system, control)
    yield complex_table(real), real.notes


def _bounds(system: System, control: Control) -> Iterator[Noted]:
    from ifsviewer.analysis.moments.hausdorff import moment_bounds

    found = moment_bounds(system, control)
    yield found.table, found.notes
