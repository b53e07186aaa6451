"""Writing pictures and mass arrays."""

from pathlib import Path

import numpy as np

from ifsviewer.model.arrays import Bytes, Floats
from ifsviewer.model.files import replacing


def write_png(path: Path, rgba: Bytes) -> None:
    from PIL import Image

    with replacing(path) as file:
        Image.fromarray(rgba).save(file, "PNG")


def write_mass(path: Path, mass: Floats) -> None:
    with replacing(path) as file:
        np.save(file, mass, allow_pickle=False)
