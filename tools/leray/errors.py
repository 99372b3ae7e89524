"""The errors that name their cause, and so need no traceback."""
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


class InputError(Exception):
    """A file or an option that cannot be used; the message says why."""

    path: Path | None = None


class ComputationError(Exception):
    """A program took its input but failed. The message is its own."""

    def __init__(self, message: str, status: int = 1, result: Any = None) -> None:
        super().__init__(message)
        self.status = status  # the exit status, or minus the signal that ended it
        self.result = result  # what there is of it, such as the steps of a branch that stalled


class ProgramNotFound(Exception):
    """leray-solve or leray-verify is not installed; the message says how to get it."""


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns whatever a damaged file causes into an InputError that names it."""
    try:
        yield
        return
    except InputError as error:
        if error.path:
            raise
        cause = str(error)
    except OSError as error:
        cause = str(error.strerror or error)
    except KeyError as error:
        cause = f"malformed: {error} is missing or unknown"
    except (AttributeError, IndexError, TypeError, ValueError, RuntimeError) as error:
        cause = f"malformed: {error}"
    named = InputError(f"{path}: {cause}")
    named.path = path
    raise named
