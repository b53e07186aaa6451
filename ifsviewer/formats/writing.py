"""Saving a system in the format that a file's suffix names."""

from ifsviewer.formats import native
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import PathLike, as_path, write_text
from ifsviewer.model.system import System


def save(system: System, path: PathLike) -> None:
    """Write `system` to `path`, whole or not at all."""
    file = as_path(path)
    if file.suffix.lower() != ".toml":
        raise IFSError(f"{file}: the name must end in .toml")
    write_text(file, native.write(system))
