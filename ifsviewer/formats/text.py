"""From bytes to lines of text, the same way for every format."""

import codecs
import re

from ifsviewer.model.errors import IFSError
from ifsviewer.model.limits import MAX_LINE_LENGTH, MAX_SYSTEM_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PICTURE = re.compile(rb"(?s)GIF8[79]a|\xff\xd8\xff|BM.{4}\0{4}|RIFF.{4}WEBP|II\*\0|MM\0\*")
_TRACE = "this is a picture, not a code; to trace it, load it in the Collage panel"
NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_TYPESET = str.maketrans({"−": "-", "–": "-", "\u200b": None, "\ufeff": None})
_MIXED = re.compile(
    r"(?<![\w.^])(?<!sqrt )([0-9]{1,9}) ?"
    r"\\[dt]?frac(?:\{([0-9]{1,9})\}\{([0-9]{1,9})\}|([0-9])([0-9]))"
)


def decode(data: bytes) -> str:
    """By a byte-order mark, else strict UTF-8, else Windows-1252. Lines end in \\n."""
    if _PICTURE.match(data):
        raise IFSError(_TRACE)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked(data))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            name = encoding.removesuffix("-sig").upper()
            raise IFSError(f"byte {error.start + 1} is not valid {name} text") from None
        text = data.decode("cp1252", "replace")
    # DOS ends a file at Ctrl-Z, and what follows is padding.
    text = text.partition("\x1a")[0].rstrip("\0")
    if "\0" in text:
        raise IFSError("this is not a text file")
    return plain_lines(text)


def plain_lines(text: str) -> str:
    """With no byte-order mark, and one kind of line end."""
    return text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(data: bytes) -> str:
    """UTF-16 without a mark shows as zeros in every other byte."""
    even, odd = data[:400:2], data[1:400:2]
    if len(odd) > 4 and len(data) % 2 == 0:
        if odd.count(0) > 0.8 * len(odd) and not even.count(0):
            return "utf-16-le"
        if even.count(0) > 0.8 * len(even) and not odd.count(0):
            return "utf-16-be"
    return "utf-8"


def plain_signs(text: str) -> str:
    """Without the typeset minus signs and invisible characters of web pages."""
    return text if text.isascii() else text.translate(_TYPESET)


def without_mixed_numbers(latex: str) -> str:
    """A whole number before a proper fraction is added to it, so the two become one fraction."""

    def joined(match: re.Match[str]) -> str:
        whole, above, below = map(int, filter(None, match.groups()))
        return rf"\frac{{{whole * below + above}}}{{{below}}}" if above < below else match[0]

    return _MIXED.sub(joined, latex)


def quoted(text: str) -> str:
    """A piece of a file, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def check_line(line: str, number: int) -> None:
    if len(line) > MAX_LINE_LENGTH:
        raise IFSError(f"line {number} is longer than the limit of {MAX_LINE_LENGTH:,} characters")


def check_size(text: str, kind: str) -> None:
    """For the formats that hold one system, or a few."""
    if len(text) > MAX_SYSTEM_BYTES:
        raise IFSError(f"{kind} may be at most {MAX_SYSTEM_BYTES >> 20} MB")
