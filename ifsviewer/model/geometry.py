"""An affine map as a stretch and a shear, followed by a turn and a shift."""

import math
from typing import NamedTuple

from ifsviewer.model.maps import AffineMap


class Geometry(NamedTuple):
    """The matrix is R(rotation) times [[scale_x, shear], [0, scale_y]].

    A reflection has a negative `scale_y`. Unlike a polar form, this suits singular maps too.
    """

    scale_x: float
    scale_y: float
    rotation: float
    """In degrees, anticlockwise."""
    shear: float
    e: float
    f: float

    @classmethod
    def of(cls, item: AffineMap) -> "Geometry":
        a, b, c, d, e, f = item.coefficients
        scale = math.hypot(a, c)
        if scale == 0:
            return cls(0.0, math.hypot(b, d), math.degrees(math.atan2(0.0 - b, d + 0.0)), 0.0, e, f)
        cosine, sine = a / scale, c / scale
        height, shear = _cleaned(cosine * d - sine * b, cosine * b + sine * d)
        return cls(scale, height, math.degrees(math.atan2(c + 0.0, a)), shear, e, f)

    def applied_to(self, item: AffineMap) -> AffineMap:
        """A map of this shape, with the weight and colour of `item`."""
        cosine, sine = direction(self.rotation)
        b, d = _cleaned(
            cosine * self.shear - sine * self.scale_y, sine * self.shear + cosine * self.scale_y
        )
        return item.with_coefficients(
            cosine * self.scale_x, b, sine * self.scale_x, d, self.e, self.f
        )


def direction(degrees: float) -> tuple[float, float]:
    """Cosine and sine, exact at right angles."""
    angle = math.radians(degrees % 360)
    return _cleaned(math.cos(angle), math.sin(angle))


def _cleaned(first: float, second: float) -> tuple[float, float]:
    """A pair without the rounding that shows as 6e-17."""
    noise = 1e-15 * math.hypot(first, second)
    return first * (abs(first) > noise) + 0.0, second * (abs(second) > noise) + 0.0
