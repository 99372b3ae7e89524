"""Evaluates a field at scattered Cartesian points."""
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy
from numpy.typing import ArrayLike

from .errors import InputError
from .far_field import FarField, from_parities
from .fields import Blocks, Table, blocks_of, harmonics, radial_term, sample

# Points at a time. Their grid of all radii by all angles then costs no more than the series do.
CHUNK = 256
# The formulas divide by r. This near the origin they give its value to rounding.
LEAST_RADIUS = 1e-20


def as_points(points: ArrayLike) -> Table:
    array = numpy.asarray(points, dtype=float)
    if array.shape[-1:] != (3,):
        raise ValueError(f"points must have the shape (..., 3), not {array.shape}")
    if not numpy.isfinite(array).all():
        raise ValueError("points must be finite")
    return array


@dataclass
class VectorField:
    """A profile, a snapshot or an eigenfunction, in self-similar variables.

    Points are Cartesian, of shape (..., 3). The values of a mode include its factor exp(i m phi),
    and are complex unless it is real and axisymmetric."""

    blocks: Blocks = field(repr=False)
    # For a profile that was read: its file, and its index among that file's profiles.
    saved: tuple[Path, int] | None = field(default=None, kw_only=True, compare=False)

    @property
    def far_field(self) -> FarField:
        """It is zero for a mode."""
        parts = {block.odd: block.far_field for block in blocks_of(self.blocks)}
        return from_parities(enumerate(parts.get(False, [])), enumerate(parts.get(True, [])))

    @property
    def wavenumber(self) -> int:
        return blocks_of(self.blocks)[0].wavenumber

    @property
    def parity(self) -> str:
        """In z: "even", "odd" or "none"."""
        first, *others = blocks_of(self.blocks)
        return "none" if others else "odd" if first.odd else "even"

    def velocity(self, points: ArrayLike) -> Table:
        """The Cartesian components, of shape (..., 3)."""
        def evaluate(r: Table, theta: Table, phi: Table) -> Table:
            grid = sample(self.blocks, r, theta)
            rho, swirl, z = grid.rho.diagonal(), grid.phi.diagonal(), grid.z.diagonal()
            cosine, sine = numpy.cos(phi), numpy.sin(phi)
            return numpy.stack([rho * cosine - swirl * sine, rho * sine + swirl * cosine, z], 1)

        return self._at(points, evaluate)

    def pressure(self, points: ArrayLike) -> Table:
        """Of shape (...). It is an InputError if the file holds none."""
        def evaluate(r: Table, theta: Table, _: Table) -> Table:
            total = numpy.zeros(len(r))
            for block in blocks_of(self.blocks):
                first = block.first_degrees()[2]
                radial = radial_term(block.pressure, first, 2, r, block.kappa)[0]
                angular = harmonics(first + 2 * numpy.arange(len(radial)), self.wavenumber, theta)
                total = total + (radial * angular[0]).sum(axis=0)
            return total[:, None]

        if not any(block.pressure.size for block in blocks_of(self.blocks)):
            raise InputError("the file holds no pressure for this field")
        return self._at(points, evaluate)[..., 0]

    def _at(self, points: ArrayLike, evaluate: Callable[[Table, Table, Table], Table]) -> Table:
        array = as_points(points)
        x, y, z = array.reshape(-1, 3).T
        rho, phi = numpy.hypot(x, y), numpy.arctan2(y, x)
        r, theta = numpy.maximum(numpy.hypot(rho, z), LEAST_RADIUS), numpy.arctan2(rho, z)
        values = numpy.concatenate([
            evaluate(*(each[start:start + CHUNK] for each in (r, theta, phi)))
            for start in range(0, max(len(r), 1), CHUNK)])
        if self.wavenumber:
            values = values * numpy.exp(1j * self.wavenumber * phi)[:, None]
        return values.reshape(*array.shape[:-1], values.shape[1])
