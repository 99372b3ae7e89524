"""A certificate of any version as a list of claims, and the fields that a claim holds."""
from dataclasses import dataclass, replace

import h5py
import numpy
from numpy.polynomial import chebyshev

from .errors import InputError
from .fields import Blocks, Field, Table
from .hdf5 import read_array, read_attribute, read_integer, read_parts

VERSIONS = (1, 2, 3)
# As in docs/format.md#limits
LARGEST_WAVENUMBER, LARGEST_DEGREE, LONGEST_LIST = 256, 24, 20000
PARITIES = {"even": "far_field", "odd": "far_field_odd"}  # with the dataset of its far field
TABLES = ("poloidal", "toroidal", "pressure")


@dataclass(frozen=True)
class Claim:
    """What one entry of a certificate is about. Only leray-verify says whether it holds."""

    kind: str  # such as "profile", "eigenpair" or "majorant"
    group: str  # where the file holds it
    profile: int | None = None  # the index of the claim of its profile
    rests_on: tuple[int, ...] = ()  # indices of claims; versions 1 and 2 do not list them
    piece: tuple[float, float] = (1, 1)  # the factors of the far field that its profile covers


def read_version(file: h5py.File) -> int:
    if read_attribute(file, "format") != "leray-certificate":
        raise InputError("not a Leray certificate")
    version = read_attribute(file, "version")
    if version not in VERSIONS:
        raise InputError(f"format version {version} is not supported")
    return int(version)


def read_command(file: h5py.File) -> str:
    return str(read_attribute(file, "command")) if "command" in file.attrs else ""


def read_factors(group: h5py.Group) -> tuple[float, float]:
    """Of the whole file, or of a profile. Only version 3 has any but 1."""
    low, high = (float(read_attribute(group, end)) if end in group.attrs else 1.0
                 for end in ("from", "to"))
    if not -numpy.inf < low <= high < numpy.inf:
        raise InputError("attributes from and to must be the ends of an interval")
    return low, high


def claims_of_version_1(file: h5py.File) -> list[Claim]:
    claims = [Claim("profile", "profile")]
    if "eigenfunction" in file:
        claims.append(Claim("eigenpair", "eigenfunction", 0))
    if "witness" in file:
        claims.append(Claim("majorant", "witness", 0))
    return claims


def claims_of_version_2(file: h5py.File) -> list[Claim]:
    if "poisson" in file:
        return [Claim("poisson", "poisson")]
    profiles = read_integer(file, "profile_count", 1, LONGEST_LIST)
    claims = [Claim("profile", f"profiles/{index}") for index in range(profiles)]
    pairs = range(read_integer(file, "eigenpair_count", 0, LONGEST_LIST))
    # No field needs a majorant, so a file that was stripped of them still opens.
    for kind, names in ("eigenpair", pairs), ("majorant", range(len(file.get("majorants", [])))):
        for group in (f"{kind}s/{name}" for name in names):
            claims.append(Claim(kind, group, read_integer(file[group], "profile", 0, profiles - 1)))
    return claims


def claims_of_version_3(file: h5py.File) -> list[Claim]:
    count = read_integer(file, "claim_count", 1, LONGEST_LIST)
    claims = []
    for index in range(count):
        name = f"claims/{index}"
        if name not in file:
            raise InputError(f"{name} is missing")
        group = file[name]
        profile = read_integer(group, "profile", -1, count - 1) if "profile" in group.attrs else -1
        rests_on = tuple(int(each) for each in read_parts(group, "rests_on", 1))
        claims.append(Claim(str(read_attribute(group, "kind")), name,
                            None if profile < 0 else profile, rests_on, read_factors(group)))
    return [claim if claim.profile is None else replace(claim, piece=claims[claim.profile].piece)
            for claim in claims]


def read_claims(file: h5py.File) -> list[Claim]:
    """Reads none of their tables. The profile of each eigenpair is the claim of a profile."""
    readers = {1: claims_of_version_1, 2: claims_of_version_2, 3: claims_of_version_3}
    claims = readers[read_version(file)](file)
    for claim in claims:
        if claim.kind != "eigenpair":
            continue
        if claim.profile is None or claims[claim.profile].kind != "profile":
            raise InputError(f"{claim.group} is the eigenpair of no profile")
    return claims


def read_kappa(file: h5py.File) -> float:
    kappa = float(read_attribute(file, "kappa"))
    if not 0 < kappa < numpy.inf:
        raise InputError("attribute kappa must be positive")
    return kappa


def read_far_field(file: h5py.File, parity: str) -> Table:
    return read_parts(file, PARITIES[parity], 1)


def at_factor(series: Table, claim: Claim, factor: float) -> Table:
    """Sums a series in the factor, whose first index counts Chebyshev polynomials on the piece."""
    low, high = claim.piece
    x = (2 * factor - low - high) / (high - low) if low < high else 0.0
    return numpy.tensordot(chebyshev.chebvander(x, max(len(series) - 1, 0))[0, :len(series)],
                           series, 1)


def read_eigenvalue(file: h5py.File, claim: Claim, factor: float) -> complex:
    """A float if it is real."""
    group = file[claim.group]
    real = float(read_attribute(group, "lambda"))
    if read_version(file) == 1:
        return real
    first = complex(real, float(read_attribute(group, "lambda_imaginary")))
    value = complex(at_factor(numpy.append(first, read_parts(group, "drift", 1)), claim, factor))
    return value if value.imag else value.real


def field_of_version_1(file: h5py.File, claim: Claim) -> Field:
    poloidal, toroidal, pressure = (read_array(file, f"{claim.group}/{name}", 2) for name in TABLES)
    if claim.kind == "profile":
        return Field(read_kappa(file), False, poloidal, toroidal, pressure,
                     read_array(file, "far_field", 1))
    return Field(read_kappa(file), True, poloidal, toroidal, pressure, numpy.zeros(0),
                 read_array(file, f"{claim.group}/axial", 1).item())


def read_field(file: h5py.File, claim: Claim, factor: float) -> Blocks:
    """The velocity and the pressure of a profile or an eigenpair, at a factor in its piece."""
    if read_version(file) == 1:
        return field_of_version_1(file, claim)
    group, is_profile = file[claim.group], claim.kind == "profile"
    wavenumber = read_integer(group, "wavenumber", 0, 0 if is_profile else LARGEST_WAVENUMBER)
    degree = read_integer(group, "degree", 0, LARGEST_DEGREE) if "degree" in group.attrs else 0

    def table(name: str) -> Table:
        if degree == 0:
            return read_parts(group, name, 2)
        return at_factor(read_parts(group, name, 3), claim, factor)

    blocks = []
    for parity in PARITIES:
        if not read_integer(group, f"has_{parity}", 0, 1):
            continue
        far_field = factor * read_far_field(file, parity) if is_profile else numpy.zeros(0)
        poloidal, toroidal, pressure = (table(f"{parity}/{name}") for name in TABLES)
        axial = at_factor(read_parts(group, f"{parity}/axial", 1), claim, factor).item()
        blocks.append(Field(read_kappa(file), parity == "odd", poloidal, toroidal, pressure,
                            far_field, axial, wavenumber, is_profile))
    if not blocks:
        raise InputError(f"{claim.group} has neither parity")
    return blocks if len(blocks) > 1 else blocks[0]


def field_size(file: h5py.File, claim: Claim) -> int:
    """How many numbers read_field would read, without reading them."""
    group = file[claim.group]
    return sum(dataset.size for parity in PARITIES if parity in group
               for dataset in group[parity].values() if isinstance(dataset, h5py.Dataset))
