"""An integral split by state, which is the map applied last (Wang and Liu 3.2)."""

import math
from dataclasses import replace

import numpy as np

from ifsviewer.analysis.integrals.estimated.estimates import estimates
from ifsviewer.analysis.integrals.integral import Integral, number_of
from ifsviewer.analysis.integrals.integrands import Integrand
from ifsviewer.analysis.integrals.integration import prepared
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.system import System


def with_states(
    whole: Integral, system: System, integrand: Integrand, accuracy: float, control: Control
) -> Integral:
    """With estimates in `by_state`, or a notice of why there are none."""

    def noting(notice: str) -> Integral:
        return replace(whole, notices=(*whole.notices, notice))

    found = prepared(system, control)
    if found.flame:
        return noting("A flame's integral is not split by state.")
    if not whole.finite:
        return noting(f"The integral is {whole.text}, so it is not split by state.")
    history, change, refuted = [], math.inf, False
    for estimate in estimates(system, found, integrand.values, control):
        history.append(estimate.sums)
        refuted = bool(estimate.refuted.any())
        # The parts are watched, since by symmetry their total may settle long before they do.
        if len(history) > 2 and np.isfinite(history[-3:]).all():
            change = float(np.abs(np.diff(history[-3:], axis=0)).max())
            if change < accuracy:
                break
    if refuted or math.isinf(change) or not np.isfinite(history[-1]).all():
        return noting("The parts by state did not settle, so they are left out.")
    noted = noting(
        f"The parts by state are estimates; the last refinements differ by {change:.0e}."
    )
    return replace(noted, by_state=tuple(map(number_of, history[-1])))
