"""The shape in a picture file, as a target for a collage."""

import io
import warnings
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from ifsviewer.model.arrays import Mask
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import read_bytes

SIDE = 400
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF")


def read_silhouette(path: Path) -> Mask:
    """What is opaque, or else what differs from the border's colour; cropped to the shape."""
    data = read_bytes(path)
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            image = ImageOps.exif_transpose(Image.open(io.BytesIO(data), formats=_FORMATS))
        if image.mode.startswith("I"):  # converting 16 bits would clip them
            image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
        image = image.convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise IFSError(f"{path}: the picture has too many pixels") from None
    except (OSError, ValueError, SyntaxError):
        raise IFSError(
            f"{path}: this is not a whole picture in {', '.join(_FORMATS)} form"
        ) from None
    image.thumbnail((SIDE, SIDE))
    pixels = np.asarray(image).astype(np.int64)
    border = np.median(np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]]), axis=0)
    contrast = pixels[..., 3] if border[3] < 128 else np.abs(pixels - border).max(axis=2)
    mask = contrast > max(24, 0.25 * contrast.max())
    if not mask.any():
        raise IFSError(f"{path}: no shape stands out from the picture's background")
    rows, columns = np.nonzero(mask)
    return np.asarray(mask[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1])
