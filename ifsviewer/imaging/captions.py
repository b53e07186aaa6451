"""The readouts under an exported picture."""

import numpy as np

from ifsviewer.model.arrays import Bytes
from ifsviewer.model.view import Size


def captions(lines: list[str], size: Size, dark: bool) -> list[Bytes]:
    """RGBA on a clear ground, all in the largest type that fits."""
    from PIL import Image, ImageDraw, ImageFont

    lines = [line.replace("≤", "within") for line in lines]  # the built-in font lacks the sign
    longest = max(ImageFont.load_default(100).getlength(line) for line in lines)
    font = ImageFont.load_default(max(1, min(0.6 * size[1], 96 * size[0] / longest)))
    ink, strips = (223, 227, 234) if dark else (42, 47, 56), []
    for line in lines:
        image = Image.new("RGBA", size, (*ink, 0))
        ImageDraw.Draw(image).text((size[0] / 2, size[1] / 2), line, ink, font, "mm")
        strips.append(np.asarray(image))
    return strips
