"""Putting one system into a file of several, and leaving every other byte as it is."""

import codecs
import os.path
import re
from pathlib import Path

from ifsviewer.formats.entry import Entry
from ifsviewer.formats.reading import read, read_text
from ifsviewer.formats.record import Format
from ifsviewer.formats.registry import FORMATS
from ifsviewer.formats.text import decode
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import read_bytes
from ifsviewer.model.system import System

_ENTRY = re.compile(rb"\{|<flame\b", re.I)


def entries_in(path: Path, kind: Format) -> list[Entry]:
    """Those of the collection at `path`; none if it holds anything else, or is not there.

    A file that may be a collection, but cannot be read, is refused.
    """
    try:
        entries = read(path)
    except IFSError as error:
        if kind.insert and _may_hold_several(path):
            raise IFSError(
                f"{error}. It may hold systems, which saving would destroy; choose another name, "
                "or delete it first"
            ) from None
        return []
    return entries if len(entries) > 1 else []


def _may_hold_several(path: Path) -> bool:
    if not os.path.isfile(path):  # noqa: PTH113 (pathlib raises on a name that is too long)
        return False
    try:
        return len(_ENTRY.findall(read_bytes(path).replace(b"\0", b""))) > 1
    except IFSError:
        return True


def merged(path: Path, kind: Format, entries: list[Entry], system: System) -> tuple[bytes, str]:
    """The new file, and what was done. The system replaces its namesake, or is added."""
    data = read_bytes(path)
    encoding = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(
        data[:2], "latin-1"
    )
    text, mark, padding = data.decode(encoding).partition("\x1a")
    names = [entry.name for entry in entries]
    index = names.index(system.name) if names.count(system.name) == 1 else None
    marks = (other.mark for other in FORMATS if other.insert and other.mark)
    if kind.insert and kind.mark is next((sign for sign in marks if sign.search(text)), None):
        for place in dict.fromkeys((index, None)):
            changed = kind.insert(text, system, place, names)
            result = (changed + mark + padding).encode(encoding)
            if _keeps_the_others(
                entries, read_text(decode(result), path.stem, path.suffix.lower()), place
            ):
                done = (
                    "is added to its entries"
                    if place is None
                    else "replaces the entry of that name"
                )
                return (
                    result,
                    f"{path.name} is a collection: the system {done}, and the others are kept.",
                )
    raise IFSError(
        f"{path}: it holds {len(entries)} systems, which saving would destroy; choose another name"
    )


def _keeps_the_others(before: list[Entry], after: list[Entry], place: int | None) -> bool:
    ours = len(before) if place is None else place
    if len(after) != len(before) + (place is None) or after[ours].system is None:
        return False
    return all(
        old.system == new.system
        for n, (old, new) in enumerate(zip(before, after, strict=False))
        if n != place
    )
