"""The results of spectrum, crossing and search. They are floating point and prove nothing."""
import math
from dataclasses import dataclass
from typing import Any

import numpy

from .fields import Table
from .reports import Report


@dataclass
class Eigenvalue:
    m: int
    parity: str
    value: complex  # a negative real part is unstable
    error: float = math.nan  # an estimate, where the program gives one


def optional_number(value: Any) -> float:
    return math.nan if value is None else float(value)


def parse_eigenvalue(mode: dict[str, Any]) -> Eigenvalue:
    return Eigenvalue(int(mode["m"]), mode["parity"], complex(mode["real"], mode["imaginary"]))


class Spectrum(Report):
    """The lowest eigenvalues of one profile. The arrays follow the order of `modes`."""

    @property
    def stability(self) -> str | None:
        """One of "stable", "unstable" and "unresolved"; None in a file too old to say."""
        return self.content.get("stability")

    @property
    def doubt(self) -> str | None:
        return self.content.get("doubt")

    @property
    def examined(self) -> str | None:
        """In words: the wavenumbers, and the part of the plane."""
        return self.content.get("examined")

    @property
    def modes(self) -> list[Eigenvalue]:
        """By rising real part."""
        if "modes" in self.content:
            modes = [Eigenvalue(int(mode["m"]), mode["parity"],
                                complex(mode["real"], mode["imaginary"]),
                                optional_number(mode.get("error")))
                     for mode in self.content["modes"]]
        else:
            modes = [Eigenvalue(0, parity, complex(real, imaginary)) for parity in ("odd", "even")
                     for real, imaginary in self.content[parity] or []]
        return sorted(modes, key=lambda mode: mode.value.real)

    @property
    def lowest(self) -> Eigenvalue | None:
        """None if no eigenvalue lies below the continuous spectrum."""
        return next(iter(self.modes), None)

    @property
    def eigenvalues(self) -> Table:
        return numpy.array([mode.value for mode in self.modes], dtype=complex)

    @property
    def errors(self) -> Table:
        return numpy.array([mode.error for mode in self.modes], dtype=float)

    @property
    def wavenumbers(self) -> Table:
        return numpy.array([mode.m for mode in self.modes], dtype=int)

    def summary(self) -> str:
        if self.lowest is None:
            return f"{self.stability}, with no eigenvalue below 1/4"
        return f"{self.stability}, lowest {self.lowest.value:.5g} at m = {self.lowest.m}"


class Crossing(Spectrum):
    """Where an eigenvalue crosses zero, with the spectrum there."""

    @property
    def factor(self) -> float:
        """Of the far field that was given."""
        return float(self.content["factor"])

    @property
    def error(self) -> float:
        """An estimate, in the factor."""
        return optional_number(self.content.get("factor_error"))

    @property
    def is_threshold(self) -> bool | None:
        """False if another mode was seen to grow there already; None if that is in doubt."""
        return self.content.get("is_threshold")

    @property
    def m(self) -> int:
        return int(self.content.get("m", 0))

    @property
    def imaginary(self) -> float:
        return float(self.content.get("imaginary", 0))

    def summary(self) -> str:
        return f"m = {self.m} at the factor {self.factor:.6g} +- {self.error:.1g}"
