"""Where the package finds its own data and keeps the user's."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(name: str) -> Path:
    """`presets` or `resources`: inside a wheel, or beside the package in a checkout."""
    installed = _PACKAGE / "data" / name
    return installed if installed.exists() else _PACKAGE.parent / name


def cache_folder() -> Path:
    """For what can be made again: compiled kernels and thumbnails."""
    return Path(os.environ.get("IFSVIEWER_CACHE") or platformdirs.user_cache_dir("ifsviewer"))


def user_folder() -> Path:
    """For settings, the personal gallery, unsaved work and the log."""
    return Path(os.environ.get("IFSVIEWER_HOME") or platformdirs.user_data_dir("ifsviewer"))
