"""Results without fields. Each keeps the program's own keys, and gives them types."""
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy

from .atomic import replacing
from .drawable import Drawable
from .far_field import FarField, from_parities, read_table
from .fields import Table
from .invocation import PathLike, path_word


@dataclass(repr=False)
class Report(Drawable):
    """A file without fields. The rows of a table are under the key "steps" or "cases"."""

    kind: str  # "history", "spectrum", "verification" or "batch"
    content: dict[str, Any]
    folder: Path

    @property
    def command(self) -> str:
        return str(self.content.get("command", ""))

    @cached_property
    def far_field(self) -> FarField | None:
        """None if the file records none, as a batch and a spectrum of release 1.0 do not."""
        if "far_field" not in self.content or self.content.get("problem") == "poisson":
            return None
        return from_parities(self.content["far_field"], self.content.get("far_field_odd", []))

    def save(self, path: PathLike) -> None:
        """As JSON, which leray.open and leray-plot read."""
        with replacing(Path(path_word("path", path))) as temporary:
            temporary.write_text(json.dumps(self.content, indent=2) + "\n")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    def summary(self) -> str:
        return self.kind


def column(rows: list[dict[str, Any]], name: str) -> Table:
    """With NaN for an unknown value."""
    return numpy.array([numpy.nan if row[name] in (None, "") else float(row[name]) for row in rows])


class History(Report):
    """The steps of a search."""

    @property
    def eigenvalues(self) -> Table:
        return column(self.content["steps"], "lambda")

    @property
    def degrees(self) -> list[int]:
        return [int(name[1:]) for row in self.content["steps"][:1] for name in row
                if name.startswith("c") and name[1:].isdigit()]

    @property
    def far_fields(self) -> list[FarField]:
        degrees = self.degrees
        return [FarField({degree: float(row[f"c{degree}"]) for degree in degrees})
                for row in self.content["steps"]]

    @cached_property
    def far_field(self) -> FarField | None:
        """That of the last step."""
        return self.far_fields[-1] if self.content["steps"] else None

    def summary(self) -> str:
        return f"{len(self.content['steps'])} steps"


class Batch(Report):
    """The summary of batch or reverify, with an entry for each case: see docs/batches.md."""

    @property
    def cases(self) -> list[dict[str, Any]]:
        return list(self.content["cases"])

    @property
    def verdicts(self) -> list[str]:
        return [case["verdict"] for case in self.cases]

    @property
    def amplitudes(self) -> Table:
        return column(self.cases, "amplitude")

    @property
    def eigenvalues(self) -> Table:
        """The real parts; NaN where there is none."""
        return column(self.cases, "lambda")

    @property
    def far_fields(self) -> list[FarField | None]:
        """None where the case's folder is not beside the summary."""
        paths = [self.folder / case["case"] / "far-field.csv" for case in self.cases]
        return [read_table(path) if path.is_file() else None for path in paths]

    def summary(self) -> str:
        verdicts = self.verdicts
        return ", ".join(f"{verdicts.count(each)} {each}" for each in dict.fromkeys(verdicts))
