"""Evaluates the fields of a certificate by the formulas of docs/format.md."""
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Table = NDArray[Any]  # real, or complex where a certificate has an imaginary part


@dataclass
class Field:
    """One block of a profile or of an eigenfunction: one wavenumber, and one parity in z."""

    kappa: float
    odd: bool
    poloidal: Table
    toroidal: Table
    pressure: Table
    far_field: Table
    axial: complex = 0.0
    wavenumber: int = 0
    is_profile: bool | None = None  # None: an even field is a profile, and an odd one is not

    def first_degrees(self) -> tuple[int, int, int]:
        """The degree of row 0 in the poloidal, toroidal and pressure tables."""
        return (1, 2, 1) if (self.wavenumber + self.odd) % 2 else (2, 1, 0)


# A field of no parity is the sum of its blocks.
Blocks = Field | Sequence[Field]


def blocks_of(field: Blocks) -> Sequence[Field]:
    return [field] if isinstance(field, Field) else field


@dataclass
class Sample:
    """Cylindrical components on a polar grid, each of shape (radii, angles).

    They are amplitudes: at the azimuth phi the field is exp(i m phi) times these."""

    rho: Table
    z: Table
    phi: Table
    vorticity: Table  # its azimuthal component
    stream: Table  # Stokes's stream function, constant along streamlines; NaN for m >= 1

    def plus(self, sigma: float, other: "Sample") -> "Sample":
        return Sample(*(mine + sigma * theirs
                        for mine, theirs in zip(vars(self).values(), vars(other).values())))

    def real(self) -> "Sample":
        """The real part of the field on the half plane phi = 0."""
        return Sample(*(values.real for values in vars(self).values()))


def legendre(degrees: NDArray[numpy.int_], theta: Table) -> tuple[Table, Table]:
    """P_l(cos theta) and its derivative in theta, one row a degree."""
    x = numpy.cos(theta)
    value = [numpy.ones_like(x), x]
    slope = [numpy.zeros_like(x), numpy.ones_like(x)]
    for n in range(1, degrees.max(initial=1)):
        value.append(((2 * n + 1) * x * value[n] - n * value[n - 1]) / (n + 1))
        slope.append(slope[n - 1] + (2 * n + 1) * value[n])
    return numpy.array(value)[degrees], -numpy.sin(theta) * numpy.array(slope)[degrees]


def harmonics(degrees: NDArray[numpy.int_], m: int, theta: Table) -> tuple[Table, Table, Table]:
    """Y, dY/dtheta and m Y / sin theta, one row a degree. They are zero below the degree m."""
    if m == 0:
        value, slope = legendre(degrees, theta)
        return value, slope, numpy.zeros_like(value)
    x, sine = numpy.cos(theta), numpy.sin(theta)
    count = max(degrees.max(initial=0), m) + 1
    root = numpy.sqrt(numpy.maximum(numpy.arange(count)**2 - m**2, 0))
    ratio = numpy.zeros((count, len(theta)))  # Y / sin theta
    ratio[m] = numpy.sqrt(numpy.prod(1 - 0.5 / numpy.arange(1, m + 1))) * sine**(m - 1)
    for n in range(m, count - 1):
        ratio[n + 1] = ((2 * n + 1) * x * ratio[n] - root[n] * ratio[n - 1]) / root[n + 1]
    slope = degrees[:, None] * x * ratio[degrees] - root[degrees, None] * ratio[degrees - 1]
    return sine * ratio[degrees], slope, m * ratio[degrees]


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
    total = numpy.zeros((3, max(first.shape[1], second.shape[1]), first.shape[2]),
                        numpy.result_type(first, second))
    total[:, :first.shape[1]] += first
    total[:, :second.shape[1]] += second
    return total


def potentials(field: Field, r: Table) -> tuple[Table, Table]:
    """f_l and g_l, each with its first two derivatives."""
    def term(table: Table, a: int, b: int) -> Table:
        return radial_term(table, a, b, r, field.kappa)

    poloidal, toroidal, _ = field.first_degrees()
    f, g = term(field.poloidal, 4 - poloidal, 2), term(field.toroidal, toroidal, 3)
    if poloidal == 1:
        f = add_rows(f, term(numpy.array([[field.axial]]), 1, 2))
    if field.is_profile or (field.is_profile is None and not field.odd):
        far = field.far_field[:, None]
        f = add_rows(f, term(far[poloidal::2], 4 - poloidal, 0))
        g = add_rows(g, term(far[toroidal::2], toroidal, 1)) / field.kappa
    return f, g


def sample_block(field: Field, r: Table, theta: Table) -> Sample:
    (f, f_r, f_rr), (g, g_r, _) = potentials(field, r)
    m = field.wavenumber
    poloidal, toroidal, _ = field.first_degrees()
    degrees = poloidal + 2 * numpy.arange(len(f))
    value, slope, turn = harmonics(degrees, m, theta)
    _, swirl_slope, swirl_turn = harmonics(toroidal + 2 * numpy.arange(len(g)), m, theta)
    casimir = (degrees * (degrees + 1))[:, None]
    radial = (casimir * f / r).T @ value
    polar = (f_r + f / r).T @ slope + g.T @ swirl_turn
    azimuthal = (f_r + f / r).T @ turn + g.T @ swirl_slope
    vorticity = (f_rr + 2 * f_r / r - casimir * f / r**2).T @ slope + (g_r + g / r).T @ swirl_turn
    sine, cosine = numpy.sin(theta), numpy.cos(theta)
    return Sample(rho=radial * sine + polar * cosine,
                  z=radial * cosine - polar * sine,
                  phi=1j * azimuthal if m else azimuthal,
                  vorticity=vorticity,
                  stream=numpy.full(radial.shape, numpy.nan) if m else -(r * f).T @ slope * sine)


def sample(field: Blocks, r: Table, theta: Table) -> Sample:
    """The field at the radii r > 0 and the angles theta."""
    total, *others = (sample_block(block, r, theta) for block in blocks_of(field))
    for other in others:
        total = total.plus(1, other)
    return total
