"""The public functions that open and save systems."""

import warnings
from dataclasses import replace

from ifsviewer.algorithms.registry import surveyed
from ifsviewer.formats import reading
from ifsviewer.formats.entry import Entry
from ifsviewer.formats.registry import NATIVE
from ifsviewer.formats.writing import Saving, planned
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import PathLike
from ifsviewer.model.limits import MAX_FILE_BYTES
from ifsviewer.model.system import System
from ifsviewer.model.view import View


class ReadingWarning(UserWarning):
    """The numbers could be read in another way. Give `columns=` to say which is meant.

    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=ifsviewer.ReadingWarning):
    ...     sure = ifsviewer.parse("0.5 0 0 0.5 0 0", columns="a b c d e f")
    """


def load(source: PathLike, entry: str | int | None = None, columns: str | None = None) -> System:
    """The system in a file, or the preset of that name.

    `entry` picks from a collection, by name or by index from 0. Without it, the first entry
    that can be drawn is taken. `columns` is as for `parse`.

    >>> len(ifsviewer.load("sierpinski-triangle").maps)
    3
    """
    return _system_of(reading.load_entry(source, entry, columns=columns))


def parse(text: str, columns: str | None = None) -> System:
    """The system in any text that can be pasted: a table, source code, JSON or equations.

    The text is never executed. `columns` gives the order of the numbers, such as "p a b c d e f"
    or "r s theta phi e f". A reading that is in doubt gives a `ReadingWarning`, and the system's
    `notices` say so too.

    >>> ifsviewer.parse("0.5, 0, 0, 0.5, 1, 2", columns="a b c d e f").coefficients.tolist()
    [[0.5, 0.0, 0.0, 0.5, 1.0, 2.0]]
    """
    if not isinstance(text, str):
        raise IFSError(f"parse() reads text, not {type(text).__name__}; see load() and affine()")
    if not text.strip():
        raise IFSError("the text is empty")
    if len(text) > MAX_FILE_BYTES:
        raise IFSError(f"the text is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    return _system_of(first_of(reading.read_text(text, "Untitled", columns=columns)))


def read(path: PathLike, columns: str | None = None) -> list[Entry]:
    """Every entry of a file. One that cannot be drawn has an `error` in place of a `system`.

    >>> _ = ifsviewer.save(ifsviewer.load("barnsley-fern"), "fern.ifs")
    >>> [(len(entry.system.maps), entry.error) for entry in ifsviewer.read("fern.ifs")]
    [(4, None)]
    """
    return [
        replace(entry, system=entry.system and entry.system.with_notices(_notices(entry)))
        for entry in reading.read(path, columns=columns)
    ]


def first_of(entries: list[Entry]) -> Entry:
    """For pasted text, where no entry can be named. A notice says if others were passed over."""
    entry = reading.pick(entries, None, "the text")
    if len(entries) == 1:
        return entry
    notice = f"Of {len(entries)} systems only {entry.name!r} is taken; open a file to get them all."
    return replace(entry, notices=(*entry.notices, notice))


def _system_of(entry: Entry) -> System:
    if entry.system is None:
        raise IFSError(str(entry.error))
    if entry.readings:
        choices = "; ".join(f"columns={item.columns!r}" for item in entry.readings)
        message = f"The reading is in doubt, and the first of these was taken: {choices}."
        warnings.warn(f"{message} Commands take --columns.", ReadingWarning, stacklevel=3)
    return entry.system.with_notices(_notices(entry))


def _notices(entry: Entry) -> tuple[str, ...]:
    """A notice that names the commands' flag names Python's keyword too."""
    return tuple(
        f"{text} In Python, give columns=."
        if "--columns" in text and "columns=" not in text
        else text
        for text in entry.notices
    )


def save(system: System, path: PathLike) -> tuple[str, ...]:
    """Write `system` as .toml, .ifs, .csv, .flame or .tex, whole or not at all.

    A format that would change the picture is refused. The result says what else was not kept.
    In a collection, the other entries stay as they are.

    >>> ifsviewer.save(ifsviewer.load("barnsley-fern"), "fern.toml")
    ()
    """
    saving = prepare_saving(system, path)
    if saving.harms:
        harms = " ".join(saving.harms)
        raise IFSError(f"{saving.path}: {harms} Use {NATIVE.saves[0]}, which keeps everything.")
    saving.write()
    return saving.notices


def prepare_saving(system: System, path: PathLike) -> Saving:
    """For callers that ask the user before they write."""
    return planned(system, path, _fitted_view)


def _fitted_view(system: System) -> View | None:
    try:
        return surveyed(system).view
    except IFSError:  # a system that cannot be drawn can still be saved
        return None
