"""Reading and writing files so that a failure names its cause and loses nothing."""

import contextlib
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from ifsviewer.model.errors import IFSError
from ifsviewer.model.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise IFSError(f"{path!r} is not a file name")
    return Path(os.path.expanduser(path))  # noqa: PTH111 (pathlib raises on ~name of no user)


def stem_for(name: str) -> str:
    """A system's name as the start of a file's."""
    return re.sub(r"\W+", "-", name.lower()).strip("-")[:60] or "system"


def listed(suffixes: Iterable[str]) -> str:
    """As a message gives a choice: ".a, .b or .c"."""
    *others, last = suffixes
    return " or ".join(filter(None, (", ".join(others), last)))


def with_known_suffix(name: PathLike, suffixes: Iterable[str]) -> Path:
    path, known = as_path(name), list(suffixes)
    if path.suffix.lower() not in known:
        raise IFSError(f"{path}: the name must end in {listed(known)}")
    return path


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device could block for ever
            raise IFSError(f"{path}: this is a folder or a device, not a file")
        with path.open("rb") as file:
            data = file.read(min(path.stat().st_size, MAX_FILE_BYTES) + 1)
    except OSError as error:
        raise IFSError(f"{path}: cannot read the file: {error.strerror or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise IFSError(f"{path}: the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    return data


def check_writable(path: Path) -> None:
    """What can be known without writing, so that a refusal may come before long work."""
    try:
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise OSError(f"there is no folder {target.parent}")
        if target.exists() and not target.is_file():
            raise IFSError(f"{path}: this is a folder or a device, not a file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError("it is read-only")
    except OSError as error:
        raise _unwritten(path, error) from None


def _unwritten(path: Path, error: OSError) -> IFSError:
    return IFSError(f"{path}: cannot write the file: {error.strerror or error}")


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is written in full."""
    partial = None
    try:
        check_writable(path)
        target = Path(os.path.realpath(path))
        partial = target.with_name(f".ifsviewer-{secrets.token_hex(6)}.part")
        with partial.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        _put_in_place(partial, target)
    except OSError as error:
        raise _unwritten(path, error) from None
    finally:
        if partial is not None:
            with contextlib.suppress(OSError):
                partial.unlink()


def _put_in_place(partial: Path, target: Path) -> None:
    """Windows refuses while another program holds either file, as a virus scanner briefly does."""
    for _ in range(5):
        with contextlib.suppress(PermissionError):
            partial.replace(target)
            return
        time.sleep(0.04)
    try:
        partial.replace(target)
    except PermissionError as error:
        raise OSError(f"{error.strerror}; it may be open in another program") from None


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as file:
        file.write(text.encode(encoding, "replace"))
