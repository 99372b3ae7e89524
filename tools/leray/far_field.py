"""The far field A(theta) of a profile, which is also the initial velocity A / r of its solution."""
import csv
import math
import numbers
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import ArrayLike

from .atomic import replacing
from .errors import InputError, reading
from .fields import Table, legendre
from .invocation import PathLike, check, invoke, path_word

FAMILIES = ("poloidal", "toroidal")  # the one with mirror symmetry is FAMILIES[degree % 2]
LARGEST_DEGREE = 256
SAMPLES = 1441  # enough for the solver's fit to reach that degree

Term = tuple[int, str]  # a degree and a family


def as_term(key: object) -> Term:
    degree, family = key if isinstance(key, tuple) and len(key) == 2 else (key, None)
    if not isinstance(degree, numbers.Integral) or isinstance(degree, bool):
        raise TypeError(f"a degree must be a whole number, not {degree!r}")
    if not 1 <= int(degree) <= LARGEST_DEGREE:
        raise ValueError(f"a degree must be from 1 to {LARGEST_DEGREE}, not {degree}")
    if family is None:
        family = FAMILIES[int(degree) % 2]
    if family not in FAMILIES:
        raise ValueError(f"a family must be 'poloidal' or 'toroidal', not {family!r}")
    return int(degree), str(family)


def is_even(term: Term) -> bool:
    degree, family = term
    return family == FAMILIES[degree % 2]


def as_number(name: str, value: object) -> float:
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


class FarField:
    """Legendre coefficients, as in docs/researchers.md#far-fields. It never changes.

        FarField({2: -40})                          c_2 = -40
        FarField({2: -30, (1, "poloidal"): 0.2})    with a term that breaks the mirror symmetry

    Far fields can be added, subtracted and scaled, and far(theta) evaluates one. Figures call it
    by its `name`, if it has one."""

    __array_ufunc__ = None  # so that a NumPy number scales it as a float does

    def __init__(self, coefficients: Mapping[Any, float], name: str = "") -> None:
        if not isinstance(coefficients, Mapping):
            raise TypeError("coefficients must map degrees to numbers, as in {2: -40}; "
                            "FarField.load reads a file")
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {name!r}")
        terms: dict[Term, float] = {}
        for key, value in coefficients.items():
            term = as_term(key)
            if term in terms:
                raise ValueError(f"the {term[1]} coefficient of degree {term[0]} is given twice")
            terms[term] = as_number(f"the coefficient of degree {term[0]}", value)
        self._terms = {term: value for term, value in sorted(terms.items()) if value}
        self.name = name

    @staticmethod
    def load(path: PathLike) -> "FarField":
        """Whatever leray-solve takes as FAR, such as samples or "guillod-sverak:260"."""
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder) / "table.csv"
            check(invoke("leray-solve", ["table", path_word("path", path)], {"output": table},
                         json=False))
            return read_table(table)

    @staticmethod
    def from_function(function: Callable[[Any], Any], name: str = "",
                      samples: int = SAMPLES) -> "FarField":
        """Fits theta -> (A_r, A_theta, A_phi), at equal steps from 0 to pi, with leray-solve.

        The function is given one angle at a time. One that is not smooth and divergence-free
        raises an InputError, with the condition that it breaks."""
        if not callable(function):
            raise TypeError(f"function must be a function of theta, not {function!r}")
        if not isinstance(samples, numbers.Integral) or samples < 7:
            raise ValueError(f"samples must be a whole number of at least 7, not {samples!r}")
        rows = [sample_row(function, theta) for theta in numpy.linspace(0, numpy.pi, samples)]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "samples.txt"
            numpy.savetxt(path, rows, header="theta A_r A_theta A_phi")
            try:
                fitted = FarField.load(path).coefficients
            except InputError as error:
                raise InputError(str(error).replace(str(path), "the function's samples")) from None
        # Or a polynomial would come back with a tail of rounding errors, for the theorem to list.
        noise = 4 * sys.float_info.epsilon * max(abs(each) for each in [0.0, *fitted.values()])
        return FarField({term: value for term, value in fitted.items() if abs(value) > noise}, name)

    @property
    def coefficients(self) -> dict[Term, float]:
        """Those that are not zero, by degree and family."""
        return dict(self._terms)

    @property
    def is_even(self) -> bool:
        """Whether it has mirror symmetry in z."""
        return all(map(is_even, self._terms))

    @property
    def has_swirl(self) -> bool:
        return any(family == "toroidal" for _, family in self._terms)

    def __getitem__(self, key: int | Term) -> float:
        """far[2], or far[1, "poloidal"]."""
        return self._terms.get(as_term(key), 0.0)

    __iter__ = None  # or Python would try far[0], far[1], ...

    def __call__(self, theta: ArrayLike) -> Table:
        """(A_r, A_theta, A_phi) in the first index, at angles from the z axis in radians."""
        try:
            angles = numpy.asarray(theta, dtype=float)
        except (TypeError, ValueError):
            raise TypeError(f"theta must be an angle or an array of them, not {theta!r}") from None
        degrees = numpy.array([degree for degree, _ in self._terms], dtype=int)
        value, slope = legendre(degrees, angles.ravel())
        sizes = numpy.array(list(self._terms.values()))
        poloidal = sizes * [family == "poloidal" for _, family in self._terms]
        components = [(degrees * (degrees + 1) * poloidal) @ value, poloidal @ slope,
                      (sizes - poloidal) @ slope]
        return numpy.reshape(components, (3, *angles.shape))

    def __add__(self, other: "FarField") -> "FarField":
        if not isinstance(other, FarField):
            return NotImplemented
        return FarField({term: self[term] + other[term] for term in self._terms | other._terms})

    def __radd__(self, other: int) -> "FarField":
        """For sum(), which starts from 0."""
        if isinstance(other, int) and other == 0:
            return self
        return NotImplemented

    def __sub__(self, other: "FarField") -> "FarField":
        if not isinstance(other, FarField):
            return NotImplemented
        return self + -other

    def __neg__(self) -> "FarField":
        return self * -1

    def __mul__(self, factor: float) -> "FarField":
        factor = as_number("the factor of a far field", factor)
        return FarField({term: factor * value for term, value in self._terms.items()})

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "FarField":
        divisor = as_number("the divisor of a far field", divisor)
        return FarField({term: value / divisor for term, value in self._terms.items()})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FarField) and self._terms == other._terms

    def __hash__(self) -> int:
        return hash(tuple(self._terms.items()))

    def __repr__(self) -> str:
        short = {term[0] if is_even(term) else term: value for term, value in self._terms.items()}
        name = f", name={self.name!r}" if self.name else ""
        return f"FarField({short}{name})"

    def is_close(self, other: "FarField", tolerance: float = 1e-11) -> bool:
        """Whether each coefficient agrees to this share of the largest."""
        largest = max(abs(each) for each in [0.0, *self._terms.values(), *other._terms.values()])
        return all(abs(value) <= tolerance * largest for value in (self - other)._terms.values())

    def text(self) -> str:
        """The table that `save` writes. It reads back exactly."""
        terms = self._terms or {as_term(2): 0.0}  # a table needs a row
        return "degree,coefficient,family\n" + "".join(
            f"{degree},{value!r},{family}\n" for (degree, family), value in terms.items())

    def save(self, path: PathLike) -> None:
        with replacing(Path(path_word("path", path))) as temporary:
            temporary.write_text(self.text())


def sample_row(function: Callable[[Any], Any], theta: float) -> list[float]:
    # As a NumPy number, the angle 0 gives exp(-4 / tan(theta)**2) its limit and no exception.
    with numpy.errstate(divide="ignore", invalid="ignore"):
        values = function(numpy.float64(theta))
    if numpy.shape(values) != (3,):
        raise ValueError(f"function must return (A_r, A_theta, A_phi), not {values!r}")
    return [theta, *(as_number(f"{name} of the function at theta = {theta:g}", numpy.array(x)[()])
                     for name, x in zip(("A_r", "A_theta", "A_phi"), values))]


def read_table(path: os.PathLike[str]) -> FarField:
    """A table that leray-solve wrote. Any other is for FarField.load."""
    with reading(Path(path)), open(path, errors="replace") as stream:
        rows = csv.DictReader(line for line in stream if not line.startswith("#"))
        return FarField({(int(row["degree"]), row.get("family")): float(row["coefficient"])
                         for row in rows})


def from_parities(even: Iterable[Sequence[Any]], odd: Iterable[Sequence[Any]]) -> FarField:
    """From the rows (degree, coefficient) of its parts that are even and odd in z."""
    return FarField({(degree, FAMILIES[(degree + parity) % 2]): value
                     for parity, rows in enumerate((even, odd)) for degree, value in rows
                     if degree and value})


def from_rows(rows: Sequence[Sequence[Any]]) -> FarField:
    """From the rows (degree, even coefficient, odd coefficient)."""
    return from_parities([row[:2] for row in rows], [row[::2] for row in rows])
