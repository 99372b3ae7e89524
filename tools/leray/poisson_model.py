"""Reads and evaluates the solution in a certificate of the Poisson model."""
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from .claims import read_claims, read_command
from .drawable import Drawable
from .errors import InputError
from .fields import Table
from .hdf5 import read_array, read_attribute
from .points import as_points


@dataclass
class Poisson(Drawable):
    """The stored w, for -Laplace w + w^2 = source b in the unit cube (docs/poisson.md)."""

    source: float
    coefficients: Table
    command: str

    def value(self, points: ArrayLike) -> Table:
        """w at Cartesian points of shape (..., 3); NaN outside the cube."""
        y = 2 * as_points(points) - 1
        # T_2n(y) = T_n(2 y^2 - 1)
        x = 2 * numpy.minimum(y**2, 1) - 1
        first, second, third = (chebyshev.chebvander(x[..., axis].ravel(), size - 1)
                                for axis, size in enumerate(self.coefficients.shape))
        series = sum(first[:, i] * ((second @ layer) * third).sum(axis=1)
                     for i, layer in enumerate(self.coefficients))
        return numpy.where((abs(y) <= 1).all(axis=-1),
                           (1 - y**2).prod(axis=-1) * numpy.reshape(series, y.shape[:-1]),
                           numpy.nan)


def is_poisson(path: Path) -> bool:
    with h5py.File(path, "r") as file:
        return any(claim.kind == "poisson" for claim in read_claims(file))


def read_poisson(path: Path) -> Poisson:
    with h5py.File(path, "r") as file:
        claim, *others = read_claims(file)
        if others:
            raise InputError("a claim of the Poisson model must be the only one of its file")
        coefficients = read_array(file, f"{claim.group}/solution", 3)
        if coefficients.size == 0:
            raise InputError(f"{claim.group}/solution is empty")
        return Poisson(float(read_attribute(file[claim.group], "source")), coefficients,
                       read_command(file))
