"""The data of a figure as one table, with a row for each point of each panel."""
import csv
import math
from pathlib import Path
from typing import Any

import numpy

from ..atomic import replacing
from ..fields import Table
from .sheet import Sheet, letter


def columns_of(sheet: Sheet, letters: str | None) -> dict[str, list[Any]]:
    """None stands where a row has no such value. The panels are lettered as in the figure."""
    rows = [{"panel": letter(index)} | row
            for index, panel in enumerate(sheet.choose(letters)) for row in panel.rows()]
    names = dict.fromkeys(["panel", *(name for row in rows for name in row)])
    return {name: [row.get(name) for row in rows] for name in names}


def as_array(values: list[Any]) -> Table:
    if any(isinstance(value, str) for value in values):
        return numpy.array([value or "" for value in values])
    return numpy.array([math.nan if value is None else value for value in values])


def cell(value: Any) -> Any:
    if isinstance(value, (float, numpy.floating)):
        return "" if math.isnan(value) else repr(float(value))
    return value


def write_table(sheet: Sheet, letters: str | None, path: Path) -> None:
    columns = columns_of(sheet, letters)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(map(cell, row) for row in zip(*columns.values()))
