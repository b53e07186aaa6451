"""Opening a file of any format, told apart by its content."""

import difflib
import os.path
import re
from dataclasses import replace
from numbers import Integral
from pathlib import Path

from ifsviewer.formats.entry import Entry
from ifsviewer.formats.presets import presets
from ifsviewer.formats.record import Format
from ifsviewer.formats.registry import FORMATS
from ifsviewer.formats.tables.columns import parse_columns
from ifsviewer.formats.text import decode, plain_lines
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import PathLike, as_path, read_bytes
from ifsviewer.model.system import System

_COMMENT_SIGN = re.compile(r"(?m)^[ \t]*(?:#+|//+|%+|--|;+|!|'|REM\b)")


def read(path: PathLike, columns: str | None = None) -> list[Entry]:
    """Every entry of a file. One that cannot be drawn has an `error` in place of a `system`."""
    file = as_path(path)
    try:
        data = _unwrapped(file)
    except IFSError as error:
        raise IFSError(f"{file}: {error}") from None
    data = read_bytes(file) if data is None else data
    try:
        entries = read_text(decode(data), file.stem, file.suffix.lower(), columns)
    except IFSError as error:
        raise IFSError(f"{file}: {error}") from None
    for kind in FORMATS:
        entries = kind.complete(entries, file) if kind.complete else entries
    return entries


def _unwrapped(file: Path) -> bytes | None:
    for kind in FORMATS:
        if kind.unwrap and (data := kind.unwrap(file)) is not None:
            return data
    return None


def read_text(text: str, name: str, suffix: str = "", columns: str | None = None) -> list[Entry]:
    if columns is not None:
        parse_columns(columns)
    text = plain_lines(text)
    if not text.strip():
        raise IFSError("the file is empty")
    entries = _recognised(text, name, suffix, columns)
    if any(entry.system for entry in entries):
        return entries
    lines = [line for line in text.split("\n") if line.strip()]
    if all(map(_COMMENT_SIGN.match, lines)):
        bare = _COMMENT_SIGN.sub("", text)
        notice = "Every line is a comment, so the comments are read."
        if found := _recognised(bare, name, suffix, columns):
            return [replace(entry, notices=(*entry.notices, notice)) for entry in found]
    if entries:
        return entries
    for kind in FORMATS:
        if kind.read and kind.explains and suffix in kind.opens:
            return kind.read(text, name)
    if (count := len(re.findall(r"(?<![\w.])\.?\d[\d.]*", text))) >= 12:
        raise IFSError(
            f"no IFS code was found: the text has {count} numbers, but they could not be grouped "
            "into maps; give each map as a line a b c d e f p, or as equations in x and y"
        )
    raise IFSError("no IFS code was found: a map is a line of 6 or 7 numbers, a b c d e f p")


def _recognised(text: str, name: str, suffix: str, columns: str | None) -> list[Entry]:
    for kind in sorted(FORMATS, key=lambda kind: kind.mark is None):
        if kind.read is None or (kind.mark and not kind.mark.search(text)):
            continue
        entries = _entries(kind, text, name, columns)
        doubted = kind.guesses and suffix not in kind.opens
        if entries and (not doubted or _convince(entries)):
            return entries
    return []


def _entries(kind: Format, text: str, name: str, columns: str | None) -> list[Entry]:
    if columns is not None and kind.read_as:
        return kind.read_as(text, name, columns)
    entries = kind.read(text, name) if kind.read else []
    if columns is None:
        return entries
    notice = "This format fixes the meaning of its numbers, so the columns given are not used."
    return [replace(entry, notices=(*entry.notices, notice)) for entry in entries]


def _convince(entries: list[Entry]) -> bool:
    """After `name = {`, the comments between the rows would pass for the names of entries."""
    assigns = any(entry.name.endswith("=") and not entry.system for entry in entries)
    is_macro = any(entry.name.startswith("#define") for entry in entries)
    return not assigns and not is_macro and any(map(_convinces, entries))


def _convinces(entry: Entry) -> bool:
    """Braces in source code look like an entry, but what stands before them is no name."""
    return bool(entry.system or entry.needs) and not re.search(r"[=,\[\]]$|^line \d+$", entry.name)


def load(source: PathLike, entry: str | int | None = None, columns: str | None = None) -> System:
    """The system in a file, or the preset of that name.

    `entry` picks from a collection, by name or by index from 0. Without it, the first entry
    that can be drawn is taken.
    """
    system = load_entry(source, entry, columns).system
    assert system is not None
    return system


def load_entry(
    source: PathLike, entry: str | int | None = None, columns: str | None = None
) -> Entry:
    entries = entries_of(source, columns)
    chosen = pick(entries, entry, str(source))
    if chosen.system is None:
        raise IFSError(f"{source}: entry {chosen.name!r}: {chosen.error}")
    return chosen


def entries_of(source: PathLike, columns: str | None = None) -> list[Entry]:
    path = as_path(source)
    if os.path.isfile(path):  # noqa: PTH113 (pathlib raises on a name that is too long)
        return read(path, columns)
    if isinstance(source, str) and source in presets():
        system = presets()[source].system
        return [Entry(system.name, system, system.notices)]
    if not os.path.lexists(path):
        close = difflib.get_close_matches(str(source), presets(), 1, 0.5) if not path.suffix else []
        hint = f"; did you mean {close[0]}?" if close else ""
        raise IFSError(f"{source}: there is no such file or preset{hint}")
    return read(path, columns)


def pick(entries: list[Entry], entry: str | int | None, place: str) -> Entry:
    if entry is None:
        return next((item for item in entries if item.system is not None), entries[0])
    if isinstance(entry, Integral):
        if not 0 <= int(entry) < len(entries):
            raise IFSError(f"{place}: there is no entry {entry}; the last is {len(entries) - 1}")
        return entries[int(entry)]
    name = str(entry)
    exact = [item for item in entries if item.name == name]
    if found := exact or [item for item in entries if item.name.lower() == name.lower()]:
        return found[0]
    close = difflib.get_close_matches(name, [item.name for item in entries[:5000]], 1)
    hint = f"; did you mean {close[0]!r}?" if close else ""
    raise IFSError(f"{place}: there is no entry named {name!r}{hint}")
