"""The depth and the number of values that Edalat's section 5 asks for."""

import math

import numpy as np

from ifsviewer.algorithms.forecast import Forecast, contraction, forecast
from ifsviewer.analysis.integrals.integrands import Formula
from ifsviewer.engine.formulas.enclosures import cells_of
from ifsviewer.engine.survey.survey import survey
from ifsviewer.model.system import System


def integral_forecast(system: System, formula: Formula, accuracy: float) -> Forecast | None:
    """None unless every map contracts and the formula has a bounded slope."""
    if (found := contraction(system, survey(system))) is None:
        return None
    ratio, box = found
    with np.errstate(all="ignore"):
        slopes = np.abs(formula.derivatives(cells_of(box, 64))[: 2 if box.height else 1])
        slope = float(np.sqrt((slopes.max(axis=2) ** 2).sum(axis=(0, 1))).max())
    if not (0 < slope < math.inf and accuracy / slope > 1e-200):
        return None
    depth = forecast(len(system.maps), ratio, box.diagonal, accuracy / slope, 1).depth
    return Forecast(depth, depth * math.log10(len(system.maps)))
