"""Evaluates the fields of a certificate by the formulas of docs/format.md."""
from dataclasses import dataclass
from typing import Any

import numpy
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Table = NDArray[numpy.floating[Any]]


@dataclass
class Field:
    """A profile, which has a far field, or an eigenfunction, which has an axial term."""

    kappa: float
    odd: bool
    poloidal: Table
    toroidal: Table
    pressure: Table
    far_field: Table
    axial: float = 0.0


@dataclass
class Sample:
    """Cylindrical components on a polar grid, each of shape (radii, angles)."""

    rho: Table
    z: Table
    phi: Table
    vorticity: Table  # its azimuthal component
    stream: Table  # Stokes's stream function, constant along meridional streamlines

    def plus(self, sigma: float, other: "Sample") -> "Sample":
        return Sample(*(mine + sigma * theirs
                        for mine, theirs in zip(vars(self).values(), vars(other).values())))


def legendre(degrees: NDArray[numpy.int_], theta: Table) -> tuple[Table, Table]:
    """P_l(cos theta) and its derivative in theta, one row a degree."""
    x = numpy.cos(theta)
    value = [numpy.ones_like(x), x]
    slope = [numpy.zeros_like(x), numpy.ones_like(x)]
    for n in range(1, degrees.max(initial=1)):
        value.append(((2 * n + 1) * x * value[n] - n * value[n - 1]) / (n + 1))
        slope.append(slope[n - 1] + (2 * n + 1) * value[n])
    return numpy.array(value)[degrees], -numpy.sin(theta) * numpy.array(slope)[degrees]


def radial_term(table: Table, a: int, b: int, r: Table, kappa: float) -> Table:
    """s^a t^b q(t) and its first two derivatives in r, of shape (3, rows, radii)."""
    if table.size == 0:
        return numpy.zeros((3, len(table), len(r)))
    t = kappa / numpy.hypot(kappa, r)
    s = r * t / kappa
    basis = chebyshev.chebvander(2 * t - 1, table.shape[1] - 1).T
    series = [chebyshev.chebder(table, order, scl=2, axis=1) for order in range(3)]
    q, q_t, q_tt = (each @ basis[:each.shape[1]] for each in series)
    t_r = -s * t**2 / kappa
    t_rr = t**3 * (2 * s**2 - t**2) / kappa**2
    q_r, q_rr = q_t * t_r, q_tt * t_r**2 + q_t * t_rr
    # The prefactor is r^a t^(a + b) / kappa^a, with this logarithmic derivative.
    log_r = a / r + (a + b) * t_r / t
    log_rr = -a / r**2 + (a + b) * (t_rr / t - (t_r / t)**2)
    return s**a * t**b * numpy.array(
        [q, q_r + log_r * q, q_rr + 2 * log_r * q_r + (log_rr + log_r**2) * q])


def add_rows(first: Table, second: Table) -> Table:
    total = numpy.zeros((3, max(first.shape[1], second.shape[1]), first.shape[2]))
    total[:, :first.shape[1]] += first
    total[:, :second.shape[1]] += second
    return total


def potentials(field: Field, r: Table) -> tuple[Table, Table]:
    """f_l and g_l, each with its first two derivatives."""
    def term(table: Table, a: int, b: int) -> Table:
        return radial_term(table, a, b, r, field.kappa)

    if field.odd:
        return (add_rows(term(field.poloidal, 3, 2), term(numpy.array([[field.axial]]), 1, 2)),
                term(field.toroidal, 2, 3))
    far = field.far_field[:, None]
    return (add_rows(term(field.poloidal, 2, 2), term(far[2::2], 2, 0)),
            add_rows(term(field.toroidal, 1, 3), term(far[1::2], 1, 1)) / field.kappa)


def sample(field: Field, r: Table, theta: Table) -> Sample:
    """The field at the radii r > 0 and the angles theta."""
    (f, f_r, f_rr), (g, _, _) = potentials(field, r)
    degrees = 2 * numpy.arange(len(f)) + (1 if field.odd else 2)
    value, slope = legendre(degrees, theta)
    swirl_slope = legendre(2 * numpy.arange(len(g)) + (2 if field.odd else 1), theta)[1]
    casimir = (degrees * (degrees + 1))[:, None]
    radial = (casimir * f / r).T @ value
    polar = (f_r + f / r).T @ slope
    sine, cosine = numpy.sin(theta), numpy.cos(theta)
    return Sample(rho=radial * sine + polar * cosine,
                  z=radial * cosine - polar * sine,
                  phi=g.T @ swirl_slope,
                  vorticity=(f_rr + 2 * f_r / r - casimir * f / r**2).T @ slope,
                  stream=-(r * f).T @ slope * sine)
