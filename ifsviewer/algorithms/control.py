"""How a caller watches and stops a computation."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from ifsviewer.model.errors import Cancelled


def _ignore(_: object) -> None:
    return None


@dataclass
class Control:
    on_progress: Callable[[float], None] = _ignore
    on_compiling: Callable[[bool], None] | None = None
    """When set, kernels compile in a child process, which leaves this one responsive."""
    deadline: float = math.inf

    def cancel(self, after: float = 0.0) -> None:
        self.deadline = min(self.deadline, time.monotonic() + after)

    def check(self) -> None:
        if time.monotonic() >= self.deadline:
            raise Cancelled

    def progress(self, fraction: float) -> None:
        self.check()
        self.on_progress(min(fraction, 1.0))
