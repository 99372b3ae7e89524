"""The errors that name their cause, and so need no traceback."""
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class InputError(Exception):
    """A file that cannot be used; the message says why."""

    path: Path | None = None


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
