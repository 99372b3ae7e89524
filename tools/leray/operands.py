"""Gives a program a far field or a saved profile, whichever object stands for it."""
import hashlib
import os
import re
import tempfile
from contextlib import ExitStack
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

    A table lies beside the output, and is named after its content. So the same call gives the same
    command line, on which a batch's folders, `skip_finished` and a certificate's SHA-256 depend."""

    def __init__(self, output: str | None = None) -> None:
        self.clean_up = ExitStack()
        self.folder = None if output is None else Path(output).parent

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
        folder = self.folder
        if folder is None or not (folder.is_dir() and os.access(folder, os.W_OK)):
            folder = Path(self.clean_up.enter_context(tempfile.TemporaryDirectory()))
        path = folder / name
        if not path.exists():
            self.clean_up.callback(path.unlink, missing_ok=True)
        far_field.save(path)
        return path


def choice_of_profile(source: Source, options: dict[str, Any]) -> dict[str, Any]:
    """The options, with --profile if the source is a later profile of its file."""
    if not isinstance(source, VectorField) or source.saved is None:
        return options
    if options.get("profile") is not None:
        raise TypeError("profile cannot be given with a source that is one profile already")
    index = source.saved[1]
    return options | {"profile": index + 1 if index else None}
