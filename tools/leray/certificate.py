"""A certificate of any version as a list of claims, and the fields that a claim holds."""
from dataclasses import dataclass

import h5py
import numpy

from .errors import InputError
from .fields import Blocks, Field, Table
from .hdf5 import read_array, read_attribute, read_integer, read_parts

VERSIONS = (1, 2, 3)
LARGEST_WAVENUMBER = 1024
LONGEST_LIST = 1 << 16
PARITIES = {"even": "far_field", "odd": "far_field_odd"}  # with the dataset of its far field
TABLES = ("poloidal", "toroidal", "pressure")


@dataclass(frozen=True)
class Claim:
    """What one entry of a certificate is about. Only leray-verify says whether it holds."""

    kind: str  # such as "profile", "eigenpair" or "majorant"
    group: str  # where the file holds it
    profile: int | None = None  # the index of the claim of its profile
    rests_on: tuple[int, ...] = ()  # indices of claims; versions 1 and 2 do not list them


def read_version(file: h5py.File) -> int:
    if read_attribute(file, "format") != "leray-certificate":
        raise InputError("not a Leray certificate")
    version = read_attribute(file, "version")
    if version not in VERSIONS:
        raise InputError(f"format version {version} is not supported")
    return int(version)


def read_command(file: h5py.File) -> str:
    return str(read_attribute(file, "command")) if "command" in file.attrs else ""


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
    for kind in "eigenpair", "majorant":
        for index in range(read_integer(file, f"{kind}_count", 0, LONGEST_LIST)):
            group = f"{kind}s/{index}"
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
                            None if profile < 0 else profile, rests_on))
    return claims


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


def read_eigenvalue(file: h5py.File, claim: Claim) -> complex:
    """A float if it is real."""
    group = file[claim.group]
    real = float(read_attribute(group, "lambda"))
    imaginary = 0.0 if read_version(file) == 1 else float(read_attribute(group, "lambda_imaginary"))
    return complex(real, imaginary) if imaginary else real


def field_of_version_1(file: h5py.File, claim: Claim) -> Field:
    poloidal, toroidal, pressure = (read_array(file, f"{claim.group}/{name}", 2) for name in TABLES)
    if claim.kind == "profile":
        return Field(read_kappa(file), False, poloidal, toroidal, pressure,
                     read_array(file, "far_field", 1))
    return Field(read_kappa(file), True, poloidal, toroidal, pressure, numpy.zeros(0),
                 read_array(file, f"{claim.group}/axial", 1).item())


def read_field(file: h5py.File, claim: Claim) -> Blocks:
    """The velocity and the pressure of a profile or an eigenpair."""
    if read_version(file) == 1:
        return field_of_version_1(file, claim)
    group, is_profile = file[claim.group], claim.kind == "profile"
    wavenumber = read_integer(group, "wavenumber", 0, 0 if is_profile else LARGEST_WAVENUMBER)
    blocks = []
    for parity in PARITIES:
        if not read_integer(group, f"has_{parity}", 0, 1):
            continue
        far_field = read_far_field(file, parity) if is_profile else numpy.zeros(0)
        poloidal, toroidal, pressure = (read_parts(group, f"{parity}/{name}", 2) for name in TABLES)
        axial = read_parts(group, f"{parity}/axial", 1)
        blocks.append(Field(read_kappa(file), parity == "odd", poloidal, toroidal, pressure,
                            far_field, axial.item() if axial.size else 0.0, wavenumber, is_profile))
    if not blocks:
        raise InputError(f"{claim.group} has neither parity")
    return blocks if len(blocks) > 1 else blocks[0]


def field_size(file: h5py.File, claim: Claim) -> int:
    """How many numbers read_field would read, without reading them."""
    group = file[claim.group]
    return sum(dataset.size for parity in PARITIES if parity in group
               for dataset in group[parity].values() if isinstance(dataset, h5py.Dataset))
