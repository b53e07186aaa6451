"""Run ifsviewer from a checkout, setting up whatever is missing on the way.

    python3 main.py [ARGUMENTS]    the same as the ifsviewer command
    python3 main.py --test         run the tests

Python packages go into .venv beside this file, unless this Python already has them.
"""

import hashlib
import importlib.metadata
import importlib.util
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
COMMANDS = (
    "presets",
    "info",
    "render",
    "compare",
    "integrate",
    "animate",
    "morph",
    "convert",
    "fit",
)


def requirements(testing: bool) -> list[str]:
    import tomllib  # after the version check

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [
        *project["dependencies"],
        *(project["optional-dependencies"]["test"] if testing else ()),
    ]


def is_installed(requirement: str) -> bool:
    name, least = re.findall(r"^([\w-]+)(?:>=([0-9.]+))?", requirement)[0]
    try:
        version = importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:
        return False
    have, need = ([int(part) for part in re.findall("[0-9]+", text)] for text in (version, least))
    return have >= need


def apt_install(packages: list[str]) -> None:
    """Where this cannot be done, the program says later what is missing."""
    sudo = [] if not hasattr(os, "geteuid") or os.geteuid() == 0 else ["sudo"]
    if not packages or not all(map(shutil.which, [*sudo, "apt-get"])):
        return
    names = " ".join(packages)
    if sudo and sys.stdin is not None and sys.stdin.isatty():
        print(f"ifsviewer needs these system packages: {names}", file=sys.stderr)
        print("Install them with sudo apt-get? [y/N] ", end="", file=sys.stderr, flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            return
    elif sudo:
        sudo.append("-n")  # there is nobody to give a password
    print(f"Installing system packages: {names}", file=sys.stderr)
    for arguments in (["update"], ["install", "-y", "--no-install-recommends", *packages]):
        subprocess.call([*sudo, "apt-get", "-qq", *arguments], stdout=sys.stderr)


def install_qt_libraries() -> None:
    if sys.platform.startswith("linux"):
        known = runpy.run_path(str(ROOT / "ifsviewer" / "gui" / "startup" / "x_libraries.py"))
        apt_install(known["missing_packages"](known["DRAWING_LIBRARIES"] | known["X_LIBRARIES"]))


def private_version() -> "str | None":
    """That of the Python which made .venv, as in 3.11."""
    try:
        settings = (VENV / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
    found = re.search(r"(?m)^version(?:_info)? *= *([0-9]+\.[0-9]+)", settings)
    return found[1] if found else None


def private_python(needed: list[str]) -> Path:
    python = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    version = "{}.{}".format(*sys.version_info)
    digest = hashlib.sha256(" ".join(needed).encode()).hexdigest()[:12]
    stamp = VENV / f"installed-{version}-{digest}"
    if stamp.exists() and python.exists():
        return python
    print(f"Installing Python packages into {VENV}; this happens once.", file=sys.stderr)
    if importlib.util.find_spec("ensurepip") is None:
        apt_install(["python3-venv"])
    # Otherwise venv would keep the links to the other Python, and the packages built for it.
    stale = (
        private_version() not in (None, version) and Path(sys.prefix).resolve() != VENV.resolve()
    )
    for command in (
        [sys.executable, "-m", "venv", *(["--clear"] if stale else []), str(VENV)],
        [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *needed],
    ):
        if subprocess.call(command, stdout=sys.stderr):
            sys.exit(f"Set-up failed at: {' '.join(command)}")
    stamp.touch()
    return python


def leave_the_console(arguments: list[str]) -> bool:
    """On Windows, open the window from pythonw, so that no console has to stay behind it."""
    windowed = Path(sys.executable).with_name("pythonw.exe")
    # Whoever has redirected the output means to read it, and to wait.
    if os.name != "nt" or sys.stderr is None or not sys.stderr.isatty() or not windowed.exists():
        return False
    if windowed == Path(sys.executable):  # NUL passes for a terminal
        return False
    subprocess.Popen(
        [str(windowed), str(ROOT / "main.py"), *arguments],
        creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
    )
    return True


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this is the check)
        sys.exit("ifsviewer needs Python 3.11 or newer.")
    testing = arguments[:1] == ["--test"]
    needs_qt = not set(arguments[:1]) & {*COMMANDS, "--help", "-h", "--version"}
    if needs_qt:
        install_qt_libraries()
    needed = requirements(testing)
    if not all(map(is_installed, needed)) and Path(sys.prefix).resolve() != VENV:
        command = [str(private_python(needed)), str(ROOT / "main.py"), *arguments]
        if os.name == "nt":
            sys.exit(subprocess.call(command))
        os.execv(command[0], command)
    if testing:
        if not all(map(is_installed, needed)):
            private_python(needed)
        # Each worker has its own Qt and kernels, so more than a few would only cost memory.
        pytest = [sys.executable, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4"]
        sys.exit(subprocess.call([*pytest, "--dist=worksteal", *arguments[1:]], cwd=ROOT))
    if needs_qt and leave_the_console(arguments):
        return
    from ifsviewer.cli import main as run

    run(arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
