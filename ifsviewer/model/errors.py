"""The exceptions that the package raises on purpose."""


class IFSError(Exception):
    """A refusal. The message names the cause and the place."""


class FormulaError(IFSError):
    """A mistake in a formula, `position` characters from its start."""

    def __init__(self, reason: str, position: int) -> None:
        super().__init__(reason, position)
        self.reason = reason
        self.position = position

    def __str__(self) -> str:
        return f"{self.reason} (at character {self.position + 1})"


class Cancelled(Exception):
    """Unwinds a computation whose result is no longer wanted."""
