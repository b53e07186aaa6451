"""The chunks of a PNG file. Pillow would need a whole picture or animation in memory."""

import struct
import zlib

import numpy as np

from ifsviewer.model.arrays import Bytes
from ifsviewer.model.view import Size

SIGNATURE = b"\x89PNG\r\n\x1a\n"


def chunk(kind: bytes, data: bytes = b"") -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def header(size: Size, channels: int) -> bytes:
    kind = 6 if channels == 4 else 2
    return SIGNATURE + chunk(b"IHDR", struct.pack(">IIBBBBB", *size, 8, kind, 0, 0, 0))


def scanlines(pixels: Bytes) -> bytes:
    """Unfiltered, which packs a picture of few colours best."""
    return np.pad(pixels.reshape(len(pixels), -1), [(0, 0), (1, 0)]).tobytes()
