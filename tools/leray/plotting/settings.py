"""The options of a figure, which the command line and Python share."""
import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from matplotlib.cbook import is_math_text
from matplotlib.mathtext import MathTextParser

WIDTHS = {"column": 3.4, "page": 7.0}  # inches
INCHES = {"": 1, "in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4}


class BadOption(ValueError):
    def __init__(self, option: str, cause: str) -> None:
        super().__init__(f"{option}: {cause}")
        self.option, self.cause = option, cause


def check_number(option: str, value: Any, least: float = -math.inf, most: float = math.inf,
                 whole: bool = False) -> None:
    kind = "a whole number" if whole else "a finite number"
    if not isinstance(value, numbers.Integral if whole else numbers.Real):
        raise BadOption(option, f"give {kind}, not {value!r}")
    if not (least <= float(value) <= most and math.isfinite(value)):
        span = f" from {least:g} to {most:g}" if math.isfinite(least) else ""
        raise BadOption(option, f"give {kind}{span}, not {value}")


def check_text(option: str, text: Any) -> None:
    if not isinstance(text, str):
        raise BadOption(option, f"give a string, not {text!r}")
    try:
        if is_math_text(text):
            MathTextParser("path").parse(text)
    except ValueError:
        raise BadOption(option, f"matplotlib cannot set the formula in {text!r}") from None


def parse_size(size: Any) -> tuple[float | None, float | None]:
    """The width and the height in inches, of "column", "86mm", "7x3", 3.4 or (7, 3)."""
    if size is None:
        return None, None
    if not isinstance(size, str):
        lengths = list(size) if isinstance(size, Iterable) else [size]
    elif size in WIDTHS:
        lengths = [WIDTHS[size]]
    elif match := re.fullmatch(r"(\d*\.?\d+)(?:x(\d*\.?\d+))?(in|cm|mm|)", size):
        lengths = [round(float(word) * INCHES[match[3]], 9) for word in match.group(1, 2) if word]
    else:
        lengths = []
    if len(lengths) not in (1, 2):
        raise BadOption("size", "give column, page, a width such as 3.4 or 86mm, or a width and a "
                                f"height such as 7x3, not {size!r}")
    for length in lengths:
        check_number("size", length)
        if not 1 <= length <= 50:
            raise BadOption("size", f"a side must have 1 to 50 inches, not {length:g}")
    return lengths[0], lengths[1] if len(lengths) == 2 else None


def parse_parameter(text: str) -> tuple[str, float]:
    """NAME or NAME=UNIT: the parameter's name, and its value at the factor 1."""
    name, equals, unit = text.partition("=")
    try:
        value = float(unit) if equals else 1.0
    except ValueError:
        value = math.nan
    if not name.strip() or not value or not math.isfinite(value):
        raise BadOption("parameter", f"give NAME or NAME=NUMBER, with no zero, not {text!r}")
    return name.strip(), value


@dataclass
class Settings:
    """docs/pictures.md#figures-for-a-paper says what they mean. A bad one raises BadOption."""

    size: Any = None
    panels: str | None = None
    columns: int | None = None
    font_size: float | None = None
    title: str | None = None
    name: str | None = None
    parameter: str | None = None
    width: float = 32
    height: float = 12
    sigma: Any = ()  # a number, or several
    slice: float | None = None
    until: float | None = None
    frames: int = 41

    def __post_init__(self) -> None:
        parse_size(self.size)
        self.check_words()
        check_number("width", self.width, 1e-3, 1e6)
        check_number("height", self.height, 1e-3, 1e6)
        check_number("frames", self.frames, 2, 500, whole=True)
        if self.columns is not None:
            check_number("columns", self.columns, 1, 12, whole=True)
        if self.font_size is not None:
            check_number("font_size", self.font_size, 4, 40)
        if self.until is not None:
            check_number("until", self.until)
        if self.slice is not None:
            check_number("slice", self.slice)
            if abs(self.slice) > self.height:
                raise BadOption("slice", "it is outside the window, so raise the height")
        self.sigma = list(self.sigma) if isinstance(self.sigma, Iterable) else [self.sigma]
        if len(self.sigma) > 12:
            raise BadOption("sigma", "give at most 12 numbers")
        for each in self.sigma:
            check_number("sigma", each)

    def check_words(self) -> None:
        for option in "title", "name", "parameter":
            if getattr(self, option) is not None:
                check_text(option, getattr(self, option))
        if self.parameter is not None:
            parse_parameter(self.parameter)
        if self.panels is not None:
            if not isinstance(self.panels, str) or not re.fullmatch("([a-z],?)+", self.panels):
                raise BadOption("panels", f"give letters, such as a,c, not {self.panels!r}")
            self.panels = self.panels.replace(",", "")
            if len(set(self.panels)) < len(self.panels):
                raise BadOption("panels", "give each letter once")
