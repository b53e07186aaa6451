"""The public rendering: an algorithm's result, which can also be shown and saved."""

import zlib
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Unpack

import numpy as np

from ifsviewer.algorithms.registry import ALGORITHMS, draw, surveyed
from ifsviewer.api.restyling import LookOptions, Restyling
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.flame_picture import flame_strips
from ifsviewer.formats.carried import chunk_for
from ifsviewer.imaging import png
from ifsviewer.imaging.colouring import Style, on_ground
from ifsviewer.imaging.pictures import write_mass
from ifsviewer.imaging.profile import shades_of
from ifsviewer.model import rendering
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.files import PathLike, replacing, with_known_suffix

if TYPE_CHECKING:
    from PIL.Image import Image


@dataclass(frozen=True, eq=False, kw_only=True)
class Rendering(rendering.Rendering):
    """What `render` returns. A notebook shows it as a picture.

    `mass` has shape (height, width), with row 0 at the top, and covers `view`. `error_bound` is in
    pixels, and None unless proved. When `complete` is false, `notices` say why.

    >>> result = ifsviewer.render(ifsviewer.load("barnsley-fern"), size=(60, 90))
    >>> result.mass.shape, result.complete
    ((90, 60), True)
    """

    algorithm: str
    _request: Request = field(repr=False)

    @classmethod
    def _drawn(cls, algorithm: str, request: Request) -> "Rendering":
        return cls(**vars(draw(algorithm, request)), algorithm=algorithm, _request=request)

    def image(self, *, transparent: bool = False, **look: Unpack[LookOptions]) -> "Image":
        """A Pillow image in the system's own look: RGB, or RGBA when `transparent`.

        `colour_by` is "density", "map" or "address"; the last two draw the system again.
        `palette` is a name, or a .map or .ugr file. `ground` is like "#102030". `brightness`,
        `gamma` and `line_weight` are numbers. In short, `colours` names a palette for density,
        `light` gives a white ground, and `by_map` colours by the last map applied.

        >>> result = ifsviewer.render(ifsviewer.load("barnsley-fern"), size=(60, 90))
        >>> result.image(colours="leaf", light=True).getpixel((0, 0))
        (255, 255, 255)
        """
        from PIL import Image

        return Image.fromarray(self._pixels(self._style(look), transparent))

    def save(
        self, path: PathLike, *, transparent: bool = False, **look: Unpack[LookOptions]
    ) -> None:
        """Write the mass as .npy, or `image` as a .png that carries the system's code.

        >>> ifsviewer.render(ifsviewer.load("barnsley-fern"), size=(60, 90)).save("fern.png")
        >>> len(ifsviewer.load("fern.png").maps)
        4
        """
        target, style = with_known_suffix(path, (".png", ".npy")), self._style(look)
        if target.suffix.lower() == ".npy":
            write_mass(target, self.mass)
        else:
            with replacing(target) as file:
                file.write(self._png(style, transparent))

    def _repr_png_(self) -> bytes:
        return self._png(self._style({}), False)

    def _style(self, look: LookOptions) -> Style:
        return Restyling(**look).style_for(self._request.system)

    def _pixels(self, style: Style, transparent: bool) -> Bytes:
        system = self._request.system
        request = replace(style.dress(self._request), turned=self._request.turned)
        if style.look.tone and not ALGORITHMS[self.algorithm].draws_set:
            plan = request.planned(self.view, ALGORITHMS[self.algorithm].tolerance)
            if self.algorithm == "random":
                plan = replace(plan, points=self.points)
            strips = flame_strips(self.algorithm, plan, style.look.tone, style.ground, Control())
            rgba = np.vstack([pixels for pixels, _ in strips])
            return rgba if transparent else on_ground(rgba, style)
        picture = self if request == self._request else draw(self.algorithm, request)
        shades = shades_of(
            picture, ALGORITHMS[self.algorithm].draws_set, surveyed(system).on_a_line
        )
        rgba = shades.colour(None, style)
        return rgba if transparent else on_ground(rgba, style)

    def _png(self, style: Style, transparent: bool) -> bytes:
        pixels = self._pixels(style, transparent)
        system = self._request.system
        look = system.look if style == Style.of(system) else style.look
        # A saved view is of the plane as the camera turns it, and ours is not.
        view = system.view if system.camera and system.camera.rotate else self.view
        return (
            png.header(self.size, pixels.shape[2])
            + png.chunk(*chunk_for(replace(system, view=view, look=look)))
            + png.chunk(b"IDAT", zlib.compress(png.scanlines(pixels)))
            + png.chunk(b"IEND")
        )
