"""Starting the application."""

import builtins
import contextlib
import ctypes
import gc
import signal
import sys
import threading
from functools import partial

from PySide6.QtCore import QAbstractEventDispatcher, Qt
from PySide6.QtWidgets import QApplication

from ifsviewer.engine.runtime import kernel_cache
from ifsviewer.formats.entry import Entry
from ifsviewer.formats.presets import DEFAULT_PRESET, presets
from ifsviewer.gui.startup.plotting import load_plotting
from ifsviewer.gui.widgets.icons import application_icon
from ifsviewer.model.files import as_path

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_LARGE = 16 * 2**20


def run(source: str | None, entries: list[Entry] | None) -> int:
    """`source` is the file that `entries` were read from; or a preset's name, or a picture."""
    # Kernels hand the GIL back and forth; at the default 5 ms each hand-over would stall one.
    sys.setswitchinterval(0.0005)
    threading.stack_size(16 * 2**20)  # numba recurses deeply, and macOS gives threads little
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()
    _tune_heap()
    # PySide reads the source of every module imported after it, for a feature we do not use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    from ifsviewer.gui.startup.faults import Faults
    from ifsviewer.gui.window import MainWindow

    application = QApplication(sys.argv[:1])
    application.setApplicationName("ifsviewer")
    application.setDesktopFileName("ifsviewer")
    application.setWindowIcon(application_icon())
    window = MainWindow(source if source in presets() else DEFAULT_PRESET)
    Faults(window.banner)
    if source and entries is not None:
        window.files.show_entries(as_path(source), entries)
    elif source and source not in presets():
        window.files.open(as_path(source))
    # The other kernels are then ready before the first formula is typed.
    compile_rest = partial(kernel_cache.compile_ahead, kernel_cache.LATER)
    for later in (_start_collecting, compile_rest, partial(load_plotting, window)):
        window.stage.settled.connect(later, Qt.ConnectionType.SingleShotConnection)
    window.show()
    return application.exec()


def _tune_heap() -> None:
    """glibc gives each thread a heap of its own, and each would keep its largest pictures.

    Large arrays stay out of the heap. Most are barely touched, but they would stretch it, and later
    pictures would make all of it resident. Enough is kept spare for an edit to need no new pages.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):
            set_option = ctypes.CDLL(None).mallopt
            set_option(_M_ARENA_MAX, 1)
            set_option(_M_MMAP_THRESHOLD, _LARGE)
            set_option(_M_TRIM_THRESHOLD, _LARGE)


def _start_collecting() -> None:
    """What the start has made lives for good."""
    gc.freeze()
    QAbstractEventDispatcher.instance().aboutToBlock.connect(_collect_garbage)


def _collect_garbage() -> None:
    """Collect only on this thread: on a worker, a collection could destroy Qt objects."""
    young, middle, old = gc.get_count()
    if young > 50_000:
        gc.freeze()  # an import; what it made lives for good, and would take long to scan
    elif young > 2000:
        gc.collect(2 if old > 10 else 1 if middle > 10 else 0)
