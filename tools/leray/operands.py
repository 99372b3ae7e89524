"""Gives a program a far field or a saved profile, whichever object stands for it."""
import hashlib
import os
import re
import tempfile
from contextlib import ExitStack, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from .branches import Station
from .far_field import FarField
from .invocation import PathLike, path_word
from .neutral_curves import NeutralPoint
from .points import VectorField
from .solutions import Solutions
from .verification import Proof

Source = FarField | PathLike | Solutions | Station | NeutralPoint | Proof | VectorField


class Operands:
    """The words for the sources of one command. The tables that it writes last as long as it does.

    They lie in a hidden folder beside the output, and are named after their content. So the same
    call gives the same command line, on which the names of a batch's cases, `skip_finished` and a
    certificate's SHA-256 depend, and calls with different outputs share no file."""

    def __init__(self, output: str | None = None) -> None:
        self.clean_up = ExitStack()
        self.output = None if output is None else Path(output)

    def __enter__(self) -> "Operands":
        return self

    def __exit__(self, *_: object) -> None:
        self.clean_up.close()

    def word(self, name: str, source: Source) -> str:
        if isinstance(source, FarField):
            return path_word(name, self.table(source))
        if isinstance(source, (Solutions, Station, NeutralPoint, Proof)) and source.file:
            return path_word(name, source.file)
        if isinstance(source, VectorField) and source.saved is not None:
            return path_word(name, source.saved[0])
        if isinstance(source, (str, os.PathLike)):
            return path_word(name, source)
        raise TypeError(f"{name} must be a FarField, a path or a saved profile, "
                        f"not {type(source).__name__}")

    def table(self, far_field: FarField) -> Path:
        stem = re.sub(r"[^A-Za-z0-9]+", "-", far_field.name).strip("-")[:40] or "far-field"
        name = f"{stem}-{hashlib.sha256(far_field.text().encode()).hexdigest()[:10]}.csv"
        path = self.folder / name
        self.clean_up.callback(path.unlink, missing_ok=True)
        far_field.save(path)
        return path

    @cached_property
    def folder(self) -> Path:
        # Where the output cannot be written, the program is the one to say so.
        with suppress(OSError):
            if self.output is not None:
                folder = self.output.parent / f".{self.output.name}.tables"
                folder.mkdir(exist_ok=True)
                self.clean_up.callback(remove_if_empty, folder)
                return folder
        return Path(self.clean_up.enter_context(tempfile.TemporaryDirectory()))


def remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def choice_of_profile(source: Source, options: dict[str, Any]) -> dict[str, Any]:
    """The options, with --profile if the source is a later profile of its file."""
    if not isinstance(source, VectorField) or source.saved is None:
        return options
    if options.get("profile") is not None:
        raise TypeError("profile cannot be given with a source that is one profile already")
    index = source.saved[1]
    return options | {"profile": index + 1 if index else None}
